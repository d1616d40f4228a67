import { type DataType, isInteger, isNumeric, isTemporal } from '../../table/types.js';
import { FramespecError } from '../../text/error.js';
import { quote } from '../../text/wording.js';
import { isoDate, orderOf } from './dates.js';
import { markOf, plainNumber, readsTwoWays } from './numbers.js';

/** A value in a sentence has no neighbours to decide its spelling. */
export function respellAlone(cell: string, type: DataType): string {
  if (isTemporal(type)) return isoDate(cell, orderOf(cell)) ?? cell;
  if (!isNumeric(type) || /^[\d.-]*$/.test(cell)) return cell;
  if (!readsTwoWays(cell) || isInteger(type)) return plainNumber(cell, markOf(cell) ?? '.') ?? cell;
  throw new FramespecError(
    `${quote(cell)} may mean ${plainNumber(cell, '.')} or ${plainNumber(cell, ',')}. Write one of those.`,
  );
}
