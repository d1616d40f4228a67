import type { DataFrame } from 'danfojs-node';

const areNumbers = (meters: DataFrame): boolean[] =>
  (meters.column('reading').values as string[]).map((reading) => /^\d+$/.test(reading));

export function readable(meters: DataFrame): DataFrame {
  return meters.query(areNumbers(meters));
}

export function triage(meters: DataFrame): Record<string, DataFrame> {
  return { good: readable(meters), bad: meters.query(areNumbers(meters).map((isNumber) => !isNumber)) };
}

export function demandNumbers(meters: DataFrame): DataFrame {
  const bad = areNumbers(meters).indexOf(false);
  if (bad >= 0) throw new Error(`Meter ${meters.column('id').iat(bad)} has no number`);
  return meters;
}

export const readableOfAll = ({ meters }: { meters: DataFrame }): DataFrame => readable(meters);
export const triageAll = ({ meters }: { meters: DataFrame }): Record<string, DataFrame> => triage(meters);
export const demandNumbersOfAll = ({ meters }: { meters: DataFrame }): DataFrame => demandNumbers(meters);
