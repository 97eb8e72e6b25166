// Where the sun stands at a place and time, without refraction. The formula is the Astronomical Almanac's short one,
// good to a hundredth of a degree from 1950 to 2050.
import { degrees, radians, modulo } from '../../math/scalar.ts';
import type { SunPlace } from '../document.ts';
import { changeSettings, type Edit } from '../editing/edits.ts';
import type { GeoLocation } from '../model.ts';
import { instantOf, readTime, writeTime, type ClockTime } from './clock-time.ts';

const DAY = 86_400_000;
const J2000 = Date.UTC(2000, 0, 1, 12);
const CLEAR_DAY = 2.5;
export const MINUTES_IN_A_DAY = 24 * 60;

/** In degrees: above the horizon, and from north towards east. */
export function sunAt(
  { latitude, longitude }: Pick<SunPlace, 'latitude' | 'longitude'>,
  time: ClockTime,
): { elevation: number; bearing: number } {
  const { sin, cos, asin, atan2 } = Math;
  const days = (instantOf(time) - J2000) / DAY;
  const anomaly = radians(357.528 + 0.9856003 * days);
  const ecliptic = radians(280.46 + 0.9856474 * days + 1.915 * sin(anomaly) + 0.02 * sin(2 * anomaly));
  const obliquity = radians(23.439 - 4e-7 * days);
  const declination = asin(sin(obliquity) * sin(ecliptic));
  const rightAscension = atan2(cos(obliquity) * sin(ecliptic), cos(ecliptic));
  const hourAngle = radians(280.46061837 + 360.98564736629 * days + longitude) - rightAscension;

  const tilt = radians(latitude);
  const east = -cos(declination) * sin(hourAngle);
  const north = sin(declination) * cos(tilt) - cos(declination) * cos(hourAngle) * sin(tilt);
  const up = sin(declination) * sin(tilt) + cos(declination) * cos(hourAngle) * cos(tilt);
  return { elevation: degrees(atan2(up, Math.hypot(east, north))), bearing: modulo(degrees(atan2(east, north)), 360) };
}

/** A document's place always has a time that can be read. */
export const timeOf = (place: SunPlace): ClockTime => readTime(place.time)!;

/** A sky keeps its haze. `minutes` is a finer time of day than the place's own, which may also run past midnight. */
export const sunlitBy =
  (place: SunPlace, minutes = timeOf(place).minutes): Edit =>
  (document) => {
    const { source } = document.environment;
    const { elevation, bearing } = sunAt(place, { ...timeOf(place), minutes });
    const turbidity = source.kind === 'sky' ? source.turbidity : CLEAR_DAY;
    const azimuth = modulo(bearing - 90 + place.north, 360);
    return changeSettings('environment', {
      source: { kind: 'sky', elevation, azimuth, turbidity, place },
      rotation: 0,
    })(document);
  };

/** Early on a midsummer afternoon, by a clock that keeps near the sun. */
export const summerAt = (location: GeoLocation): SunPlace => ({
  ...location,
  time: writeTime({
    date: location.latitude < 0 ? '2026-12-21' : '2026-06-21',
    minutes: 14 * 60,
    offset: 60 * Math.round(location.longitude / 15),
  }),
});

export const atTime = (place: SunPlace, time: ClockTime): SunPlace => ({ ...place, time: writeTime(time) });

/** Sunrise and sunset, in minutes by the clock. Where the sun does neither, the twelve hours either side of noon. */
export function daylightOf(place: SunPlace): [number, number] {
  const time = timeOf(place);
  const height = (minutes: number): number => sunAt(place, { ...time, minutes }).elevation;
  const noon = modulo(720 + time.offset - 4 * place.longitude, MINUTES_IN_A_DAY);
  const end = (way: number): number => {
    let minutes = 0;
    while (minutes < 720 && (height(noon + way * (minutes + 1)) > 0 || height(noon) <= 0)) minutes++;
    return noon + way * minutes;
  };
  return [end(-1), end(1)];
}
