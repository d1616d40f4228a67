interface Meter {
  id: number;
  reading: string;
}

const isNumber = ({ reading }: Meter): boolean => /^\d+$/.test(reading);

export function readable(meters: Meter[]): Meter[] {
  return meters.filter(isNumber);
}

export async function triage(meters: Meter[]): Promise<Record<string, Meter[]>> {
  return { good: readable(meters), bad: meters.filter((meter) => !isNumber(meter)) };
}

export function demandNumbers(meters: Meter[]): Meter[] {
  const bad = meters.find((meter) => !isNumber(meter));
  if (bad) throw new Error(`Meter ${bad.id} has no number`);
  return meters;
}

export const readableOfAll = ({ meters }: { meters: Meter[] }): Meter[] => readable(meters);
export const triageAll = ({ meters }: { meters: Meter[] }): Promise<Record<string, Meter[]>> => triage(meters);
export const demandNumbersOfAll = ({ meters }: { meters: Meter[] }): Meter[] => demandNumbers(meters);
