const LONGEST_QUOTE = 80;
const LONGEST_LIST = 20;

/** `1 row`, `1,200 rows`. */
export function count(amount: number, noun: string): string {
  return `${groupDigits(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

export function groupDigits(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A user's text inside a sentence, on one line and of bounded length. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${short.replaceAll('\n', '\\n')}"`;
}

/** `a, b and c`; a long list ends in `and 7 more`. */
export function list(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  if (items.length > LONGEST_LIST) {
    return `${items.slice(0, LONGEST_LIST).join(', ')} ${conjunction} ${items.length - LONGEST_LIST} more`;
  }
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function indent(text: string, margin = '  '): string {
  return text.replace(/^(?=.)/gm, margin);
}
