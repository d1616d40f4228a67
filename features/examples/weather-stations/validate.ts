interface Reading {
  station: string | null;
  celsius: number | null;
  humidity: number | null;
}

type Rejected = Reading & { reason: string };

function faultOf({ station, celsius, humidity }: Reading): string | undefined {
  if (!station?.trim()) return 'no station';
  if (celsius === null) return 'no temperature';
  if (!(celsius >= -90 && celsius <= 60)) return 'impossible temperature';
  if (humidity !== null && (humidity < 0 || humidity > 100)) return 'impossible humidity';
  return undefined;
}

/** Every reading ends up in exactly one of the two tables. */
export function validate(readings: Reading[]): { accepted: Reading[]; rejected: Rejected[] } {
  if (readings.length === 0) throw new Error('The upload has no readings');
  const judged = readings.map((reading) => ({ reading, reason: faultOf(reading) }));
  return {
    accepted: judged.flatMap(({ reading, reason }) => (reason ? [] : [reading])),
    rejected: judged.flatMap(({ reading, reason }) => (reason ? [{ ...reading, reason }] : [])),
  };
}
