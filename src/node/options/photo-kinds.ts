// The values of the options that place the camera and the sun.
import { vec2, type Vec2 } from '../../math/vector.ts';
import type { SunPlace } from '../../scene/document.ts';
import { readTime, writeTime } from '../../scene/lighting/clock-time.ts';
import type { Angle } from '../../scene/views/framing.ts';
import { numberList, type ValueKind } from './value-kinds.ts';

export const ANGLE: ValueKind<Angle> = {
  placeholder: 'AZ,EL',
  expected: 'an azimuth, and an elevation from -90 to 90, such as 30,20',
  parse(value) {
    const [azimuth, elevation] = numberList(value.replaceAll('°', ''), 2) ?? [NaN, NaN];
    return Math.abs(elevation) <= 90 ? { azimuth, elevation } : undefined;
  },
};

export const SHIFT: ValueKind<Vec2> = {
  placeholder: 'X,Y',
  expected: 'two shares of the picture from -10 to 10, such as 0,0.25',
  parse(value) {
    const [x, y] = numberList(value, 2) ?? [NaN, NaN];
    return Math.max(Math.abs(x), Math.abs(y)) <= 10 ? vec2(x, y) : undefined;
  },
};

/** A time alone is for the place that the scene or the building has. */
export const SUN: ValueKind<Partial<SunPlace> & Pick<SunPlace, 'time'>> = {
  placeholder: '[LAT,LON,]TIME',
  expected:
    'a latitude, a longitude and a time with its offset or zone, such as 51.5,-0.1,2026-06-21T15:00+01:00 or 51.5,-0.1,2026-06-21T15:00[Europe/London]',
  parse(value) {
    const [, where = '', when = '', zone] = /^(?:(.*?)[\s,;]+)?(\d{4}-[^[]*)(?:\[(.+)\])?$/.exec(value.trim()) ?? [];
    const [latitude, longitude] = numberList(where.replaceAll('°', ''), 2) ?? [NaN, NaN];
    const time = readTime(when.trim(), zone);
    if (time && where === '') return { time: writeTime(time), ...(zone && { zone }) };
    return time && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180
      ? { latitude, longitude, north: 0, time: writeTime(time), ...(zone && { zone }) }
      : undefined;
  },
};
