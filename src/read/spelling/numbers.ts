import { FramespecError } from '../../text/error.js';
import { quote } from '../../text/wording.js';

export type DecimalMark = '.' | ',';

const SIGNED = /^([+-]?) ?(\p{Sc}?) ?([+-]?)([.,]?\d[\d.,_'’ ]*?)([eE][+-]?\d+)? ?(\p{Sc}?)(-?)$/u;
const GROUPED = /^[1-9]\d{0,2}([.,_'’ ])\d{3}(\1\d{3})*$|^[1-9]\d?(,\d\d)+,\d{3}$/;
// Most numbers. With three decimals it might be a group of thousands.
const PLAIN_FRACTION = /^-?\d+[.,](?!\d{3}$)\d+$/;
const LONGEST = 200;

/** The cell in plain digits, if it is a number that is written with this decimal mark. */
export function plainNumber(cell: string, mark: DecimalMark): string | undefined {
  if (cell.length > LONGEST) return undefined;
  if (/^-?\d+$/.test(cell)) return cell;
  if (PLAIN_FRACTION.test(cell)) return cell.includes(mark) ? cell.replace(',', '.') : undefined;
  const text = cell
    .replace(/[\uFF01-\uFF19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replace(/[−–]/, '-')
    .replace(/^\((.*)\)$/, '-$1');
  const [, before = '', , after = '', body, exponent = '', , trailing = ''] = SIGNED.exec(text) ?? [];
  const sign = before + after + trailing;
  const [whole = '', fraction, extra] = body?.split(mark) ?? [];
  if (body === undefined || sign.length > 1 || extra !== undefined || /\D/.test(fraction ?? '')) return undefined;
  if (/\D/.test(whole) && !GROUPED.test(whole)) return undefined;
  return `${sign}${whole.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}${exponent}`;
}

export function isWrittenNumber(cell: string): boolean {
  return (plainNumber(cell, '.') ?? plainNumber(cell, ',')) !== undefined;
}

/** The only mark with which the cell can be read: `2,5` and `1,234.5` have one, and `12` and `1,234` have none. */
export function markOf(cell: string): DecimalMark | undefined {
  const [withPoint, withComma] = [plainNumber(cell, '.'), plainNumber(cell, ',')];
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? ',' : '.';
}

export function readsTwoWays(cell: string): boolean {
  return markOf(cell) === undefined && plainNumber(cell, '.') !== plainNumber(cell, ',');
}

export function unclearNumber(cell: string, name: string): FramespecError {
  return new FramespecError(
    `${quote(cell)} may mean ${plainNumber(cell, '.')} or ${plainNumber(cell, ',')}. Give the format at the end of the header: ` +
      `"${name} decimal point" for the first, or "${name} decimal comma" for the second.`,
  );
}
