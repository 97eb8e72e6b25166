// The sun by place and time, against the geometry of the seasons.
import { expect, test } from 'vitest';
import { EMPTY_DOCUMENT, type SunPlace } from '../../../src/scene/document.ts';
import { readTime, writeTime } from '../../../src/scene/lighting/clock-time.ts';
import { skyPanorama, type SkySource } from '../../../src/scene/lighting/sky.ts';
import { daylightOf, sunAt, sunlitBy } from '../../../src/scene/lighting/sun.ts';
import { frameDocument } from '../../../src/scene/motion/video-frames.ts';

const GREENWICH: SunPlace = { latitude: 51.4779, longitude: 0, north: 0, time: '2026-06-21T13:02+01:00' };
const skyOf = (place: SunPlace): SkySource => sunlitBy(place)(EMPTY_DOCUMENT).environment.source as SkySource;

test.each([
  [51.4779, 0, '2026-06-21T12:02Z', 90 - 51.4779 + 23.44, 180],
  [51.4779, 0, '2026-12-21T11:58Z', 90 - 51.4779 - 23.44, 180],
  [-33.87, 151.21, '2026-06-21T11:57+10:00', 90 - 33.87 - 23.44, 0],
  [51.4779, 0, '2026-06-21T00:02Z', 51.4779 + 23.44 - 90, 0],
])('at %f, %f on %s it crosses the meridian', (latitude, longitude, time, elevation, bearing) => {
  const sun = sunAt({ latitude, longitude }, readTime(time)!);
  expect(sun.elevation).toBeCloseTo(elevation, 1);
  expect(Math.cos(((sun.bearing - bearing) * Math.PI) / 180)).toBeGreaterThan(0.9999);
});

test('a zone gives summer time in both hemispheres, and what is no time is refused', () => {
  const offset = (time: string, zone: string): string => writeTime(readTime(time, zone)!).slice(-6);
  expect(
    ['2026-01-10T12:00', '2026-07-10T12:00'].flatMap((time) =>
      ['Europe/London', 'Australia/Sydney', 'America/St_Johns'].map((zone) => offset(time, zone)),
    ),
  ).toEqual(['+00:00', '+11:00', '-03:30', '+01:00', '+10:00', '-02:30']);
  expect(offset('2026-10-04T01:00', 'Australia/Sydney')).toBe('+10:00');
  for (const time of ['2026-02-30T12:00Z', '2026-06-21T25:00Z', '2026-06-21T12:00', 'noon'])
    expect(readTime(time)).toBeUndefined();
  expect(readTime('2026-06-21T12:00', 'Nowhere/Land')).toBeUndefined();
});

test('south is +Z until north is turned, and the night is dark and finite', () => {
  expect([skyOf(GREENWICH).azimuth, skyOf({ ...GREENWICH, north: 90 }).azimuth].map(Math.round)).toEqual([90, 180]);
  const { data } = skyPanorama(skyOf({ ...GREENWICH, time: '2026-12-21T00:00Z' }));
  expect(data.every((value) => value >= 0 && value < 0.01)).toBe(true);
});

test('twilight is blue and fades, and a sun that is set by its angles has none', () => {
  const overhead = (source: SkySource): number[] => [...skyPanorama(source).data.subarray(0, 3)];
  const { place, ...byAngles } = skyOf(GREENWICH);
  const [dusk, later] = [-4, -8].map((elevation) => overhead({ ...byAngles, place, elevation }));
  for (const [red, , blue] of [dusk, later]) expect(blue).toBeGreaterThan(Math.max(3 * red, 0.01));
  expect(later[2]).toBeLessThan(dusk[2] / 2);
  expect(overhead({ ...byAngles, elevation: -4 })).toEqual(
    [0.024, 0.022, 0.017].map((value) => expect.closeTo(value, 2.5)),
  );
});

test('a day runs from sunrise to sunset, and round the clock under the midnight sun', () => {
  const first = sunlitBy(GREENWICH)(EMPTY_DOCUMENT);
  const plan = { frames: 3, fps: 1, turntable: false, plays: false, day: true };
  const suns = [0, 1, 2].map(
    (frame) => frameDocument(first, plan, frame, () => ({ cameras: [] })).environment.source as SkySource,
  );
  expect(suns.map(({ elevation }) => Math.round(elevation))).toEqual([0, 62, 0]);
  expect(suns.map(({ azimuth }) => Math.round(Math.cos((azimuth * Math.PI) / 180)))).toEqual([
    1,
    expect.closeTo(0),
    -1,
  ]);
  const [rise, set] = daylightOf({ ...GREENWICH, latitude: 80 });
  expect(set - rise).toBe(24 * 60);
});
