import { fitValue } from '../read/javascript-value.js';
import { compareExact, parseExact } from '../table/decimal.js';
import { printValue } from '../table/print-value.js';
import { type DataType, isNumeric, typeName, type Value } from '../table/types.js';
import { FramespecError } from '../text/error.js';
import { quote } from '../text/wording.js';

/** A JavaScript value as a value of `type`. Numbers and text may stand for each other where nothing is lost. */
export function convert(given: unknown, type: DataType, zone: string): Value {
  const printable = typeof given === 'number' || typeof given === 'bigint' || typeof given === 'boolean';
  if (printable && type.kind === 'String') return String(given);
  if (typeof given !== 'string' || !isNumeric(type)) return fitValue(given, type, { zone });
  const value = fitValue(given, type, { zone, textForAnyType: true });
  const printed = printValue(value, type);
  const [before, after] = [parseExact(given), parseExact(printed)];
  // A plus sign or a leading zero marks a code, which a number would change.
  if (before && after && compareExact(before, after) === 0 && !/^(\+|-?0\d)/.test(given)) return value;
  throw new FramespecError(
    `${quote(given)} does not fit ${typeName(type)}, which would make it ${printed}. Change the column's type.`,
  );
}
