/** Colour is for a person at a terminal, or for whoever asks with FORCE_COLOR. */
export function wantsColour(): boolean {
  const { FORCE_COLOR: forced, NO_COLOR: refused, TERM: terminal } = process.env;
  if (forced !== undefined) return forced !== '0' && forced !== 'false';
  return !refused && terminal !== 'dumb' && process.stdout.isTTY === true;
}
