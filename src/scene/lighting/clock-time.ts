// Times as the clocks of some place show them.

export interface ClockTime {
  /** Such as 2026-06-21. */
  readonly date: string;
  /** Since midnight, by the clock. */
  readonly minutes: number;
  /** The minutes by which the clock is ahead of UTC. */
  readonly offset: number;
}

const MINUTE = 60_000;
const PATTERN =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:(Z)|([+-])([01]\d)(?::?([0-5]\d))?)?$/i;

/** In milliseconds since 1970. */
export const instantOf = ({ date, minutes, offset }: ClockTime): number =>
  Date.parse(`${date}T00:00Z`) + (minutes - offset) * MINUTE;

/** Throws a RangeError if there is no such zone. */
function offsetAt(instant: number, timeZone: string): number {
  const name = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }).format(instant);
  const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d+):(\d+)/.exec(name) ?? [];
  return (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes)) || 0;
}

/** With the offset that the zone has then, summer time included. A zone that is not known leaves it as it is. */
export function inZone(time: ClockTime, zone: string): ClockTime {
  try {
    // The first guess can be on the wrong side of a change of the clocks.
    const guess = offsetAt(instantOf({ ...time, offset: 0 }), zone);
    return { ...time, offset: offsetAt(instantOf({ ...time, offset: guess }), zone) };
  } catch {
    return time;
  }
}

/** ISO 8601. It must have an offset, unless a `zone` is given. */
export function readTime(text: string, zone?: string): ClockTime | undefined {
  const [, date, hours, minutes, seconds = 0, utc, sign, offsetHours, offsetMinutes = 0] = PATTERN.exec(text) ?? [];
  const day = new Date(`${date}T00:00Z`);
  if (Number.isNaN(day.getTime()) || !day.toISOString().startsWith(date) || Number(hours) > 23) return undefined;
  const offset = utc ? 0 : (sign === '-' ? -1 : 1) * (60 * Number(offsetHours) + Number(offsetMinutes));
  const time = { date, minutes: 60 * Number(hours) + Number(minutes) + Number(seconds) / 60, offset };
  const placed = Number.isNaN(offset) && zone !== undefined ? inZone(time, zone) : time;
  return Number.isNaN(placed.offset) ? undefined : placed;
}

/** Such as 09:30. */
export const clockFace = (minutes: number): string =>
  [minutes / 60, minutes % 60].map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');

/** To the minute. */
export const writeTime = ({ date, minutes, offset }: ClockTime): string =>
  `${date}T${clockFace(minutes)}${offset < 0 ? '-' : '+'}${clockFace(Math.abs(offset))}`;
