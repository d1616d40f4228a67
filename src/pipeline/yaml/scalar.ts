import { type Datum, Typed } from '../data/datum.js';

// PyYAML's reading of YAML 1.1, in which y and n are text, and a float needs its point and its exponent's sign.
const NULL = /^(~|null|Null|NULL|)$/;
const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER = /^[-+]?(0b[01_]*[01]_*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*(:[0-5]?\d)*)$/;
const FLOAT = /^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$|^[-+]?\d[\d_]*(:[0-5]?\d)+\.[\d_]*$/;
const DATE = /^\d{4}-\d\d-\d\d$|^\d{4}-\d\d?-\d\d?([Tt]|[ \t]+)\d\d?:\d\d:\d\d(\.\d*)?([ \t]*(Z|[-+]\d\d?(:\d\d)?))?$/;

/** The value of a scalar that has no quotes. */
export function readPlainScalar(text: string): Datum {
  if (NULL.test(text)) return null;
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  if (DATE.test(text)) return new Typed('Date', text);
  if (/^\.(nan|NaN|NAN)$/.test(text)) return NaN;
  const [isNegative, digits] = [text[0] === '-', text.replace(/^[-+]|_/g, '')];
  if (/^[-+]?\.(inf|Inf|INF)$/.test(text)) return isNegative ? -Infinity : Infinity;
  if (FLOAT.test(text))
    return (isNegative ? -1 : 1) * digits.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  if (!INTEGER.test(text)) return text;
  const parts = digits.replace(/^0(?=\d)/, '0o').split(':');
  return (isNegative ? -1n : 1n) * parts.reduce((sum, part) => sum * 60n + BigInt(part), 0n);
}
