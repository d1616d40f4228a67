import { readTemporal } from '../../read/temporal.js';
import { UTC } from '../../table/zone.js';
import { type Datum, pythonType, Typed } from '../data/datum.js';
import { raise } from '../data/raised.js';
import { readFunction, readLanguage } from '../functions/user-function.js';
import { ERROR_HANDLING, mapElements, type TransformType } from './transform.js';

export const assignTimestamps: TransformType = {
  keys: ['timestamp', 'language', ERROR_HANDLING],
  inputs: 'one',
  prepare(config, run) {
    const timestamp = readFunction(config.require('timestamp'), readLanguage(config, false, run), run);
    return {
      apply: async (input) =>
        mapElements(input, await timestamp.call(input), (element, value) => [
          { ...element, timestamp: microsOf(value) },
        ]),
    };
  },
};

function microsOf(value: Datum): bigint {
  if (typeof value === 'bigint') return value * 1_000_000n;
  if (typeof value === 'number' && Number.isFinite(value)) return BigInt(Math.trunc(value * 1e6));
  if (value instanceof Typed && value.kind.startsWith('Timestamp'))
    return readTemporal(value.text, { kind: 'TimestampTz' }, UTC) as bigint;
  return raise('TypeError', `a timestamp is a number of seconds since 1970, and this is a ${pythonType(value)}`);
}
