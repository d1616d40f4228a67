const SECRET_KEY = /token|secret|password|credential|key$|auth/i;

/** A function that blanks out, in any text, the secrets of a server's address and of Spark's configuration. */
export function secretHider(remote = '', config: Readonly<Record<string, string>> = {}): (text: string) => string {
  const pairs = [...remote.matchAll(/[;/?&]([^;/?&=]+)=([^;]*)/g)].map(([, key, value]) => [key!, value!] as const);
  const secrets = [...pairs, ...Object.entries(config)]
    .filter(([key, value]) => SECRET_KEY.test(key) && !/^(true|false|)$/i.test(value))
    .flatMap(([, value]) => [value, decoded(value)])
    .concat(/\/\/([^/@]+)@/.exec(remote)?.[1] ?? [])
    .sort((a, b) => b.length - a.length);
  return (text) => secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
}

function decoded(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}
