import { createRequire } from 'node:module';
import type { Faker, FakerOptions } from '@faker-js/faker';
import { FramespecError, messageOf } from '../text/error.js';
import { didYouMean, foldName, sameName } from '../text/names.js';
import { list, quote } from '../text/wording.js';
import { Random } from './random.js';

export type FakerMethod = (random: Random) => unknown;

/** What `date.past` and its kin take for now. */
const REFERENCE_DATE = '2025-01-01T00:00:00Z';
const NOT_GENERATORS = ['fakerCore', 'helpers'];
const NEED_ARGUMENTS = 'needs arguments, which FAKE cannot give.';
const REFUSED = new Map([
  ['date.between', `${NEED_ARGUMENTS} Use a range such as RAND(2024-01-01..2024-12-31).`],
  ['date.betweens', `${NEED_ARGUMENTS} Use a range such as RAND(2024-01-01..2024-12-31).`],
  ['string.fromCharacters', `${NEED_ARGUMENTS} Use ONEOF(a, b).`],
  ['image.urlLoremFlickr', 'is deprecated. Use FAKE(image.url).'],
]);

let methods: ReadonlyMap<string, FakerMethod> | undefined;

/** Faker's generators that need no arguments, by `module.method`. */
export function fakerMethods(): ReadonlyMap<string, FakerMethod> {
  return (methods ??= loadMethods());
}

/** The method of that name, in any letter case. */
export function findFakerMethod(written: string): FakerMethod {
  const name = written.replace(/^faker\.|\(\s*\)$/gi, '');
  const names = [...fakerMethods().keys()];
  const known = [...names, ...REFUSED.keys()].find((candidate) => sameName(candidate, name));
  if (known === undefined) throw unknownMethod(name, names);
  if (REFUSED.has(known)) throw new FramespecError(`Faker's ${known} ${REFUSED.get(known)}`);
  return fakerMethods().get(known)!;
}

function loadMethods(): Map<string, FakerMethod> {
  const { faker: shared } = createRequire(import.meta.url)('@faker-js/faker/locale/en') as { faker: Faker };
  let current = new Random();
  // An instance of our own, since users' steps may seed the shared one. Its class's own module would load every locale.
  const faker = new (shared.constructor as new (options: FakerOptions) => Faker)({
    locale: shared.rawDefinitions,
    randomizer: { next: () => current.fraction(), seed: () => undefined },
  });
  faker.setDefaultRefDate(REFERENCE_DATE);
  const found = new Map<string, FakerMethod>();
  for (const [moduleName, module] of Object.entries(faker) as [string, Record<string, unknown>][]) {
    if (NOT_GENERATORS.includes(moduleName)) continue;
    for (const [methodName, method] of Object.entries(module)) {
      const name = `${moduleName}.${methodName}`;
      if (typeof method !== 'function' || methodName === 'constructor' || REFUSED.has(name)) continue;
      found.set(name, (random) => {
        current = random;
        return call(name, method as () => unknown);
      });
    }
  }
  return found;
}

function call(name: string, method: () => unknown): unknown {
  try {
    return method();
  } catch (error) {
    throw new FramespecError(`Faker's ${name} failed without arguments (${messageOf(error)}). Use another method.`);
  }
}

function unknownMethod(name: string, names: readonly string[]): FramespecError {
  if (name.includes('(')) {
    return new FramespecError(
      `FAKE cannot give arguments to a method, as ${quote(name)} does. Remove them, or use RAND(1..9) or ONEOF(a, b).`,
    );
  }
  const parts = foldName(name).split('.');
  const inAnotherModule = names.filter((known) => foldName(known).endsWith(`.${parts.at(-1)}`));
  const hint = didYouMean(name, inAnotherModule) || didYouMean(inAnotherModule[0] ?? name, names);
  const siblings = names.filter((known) => foldName(known).startsWith(`${parts[0]}.`));
  const existing = siblings.length
    ? `That module has ${list(siblings.map((known) => known.split('.')[1]!))}.`
    : `Write module.method; the modules are ${[...new Set(names.map((known) => known.split('.')[0]))].sort().join(', ')}.`;
  return new FramespecError(`Faker has no generator ${quote(name)}.${hint} ${existing}`);
}
