import { FramespecError } from '../../text/error.js';

/** As much of Python's datetime as a template needs to stamp a name, in UTC. */
export function datetimeModule(): object {
  const iso = new Date().toISOString();
  const places = {
    Y: [0, 4],
    y: [2, 4],
    m: [5, 7],
    d: [8, 10],
    H: [11, 13],
    M: [14, 16],
    S: [17, 19],
    F: [0, 10],
    T: [11, 19],
  };
  const strftime = (format: string): string =>
    format.replace(/%(.)/g, (code, letter: string) => {
      const place = places[letter as keyof typeof places] as number[] | undefined;
      if (place || letter === '%') return place ? iso.slice(...place) : '%';
      throw new FramespecError(`strftime has no ${code} here. Pass the date as a Jinja variable.`);
    });
  const moment = (text: string) => (): object => ({
    ...{ strftime, isoformat: () => text },
    ...{ year: Number(strftime('%Y')), month: Number(strftime('%m')), day: Number(strftime('%d')) },
  });
  const now = moment(iso.slice(0, 19));
  return { datetime: { now, utcnow: now, today: now }, date: { today: moment(iso.slice(0, 10)) } };
}
