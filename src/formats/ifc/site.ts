// Where on Earth an IFC project stands, and which way it faces.
import { degrees } from '../../math/scalar.ts';
import type { GeoLocation } from '../../scene/model.ts';
import type { Entities } from './entities.ts';

/** Degrees, minutes, seconds and millionths. All should have the sign, but some programs give it to the first alone. */
function angleOf(parts: readonly number[]): number {
  const size = [1, 60, 3600, 3.6e9].reduce((sum, share, i) => sum + Math.abs(parts[i] ?? 0) / share, 0);
  return parts.length === 0 ? NaN : parts.some((part) => part < 0) ? -size : size;
}

/** In degrees from the project's +Y towards its +X. A conversion to map coordinates comes before the stated north. */
function northOf(entities: Entities): number {
  const [conversion] = entities.all('IfcMapConversion', 'IfcMapConversionScaled');
  const [east, north] = [5, 6].flatMap((place) => entities.numbers(conversion, place));
  if (north || east < 0) return degrees(Math.atan2(north, east));
  const [direction] = entities
    .all('IfcGeometricRepresentationContext')
    .flatMap((context) => entities.numbers(context, 5));
  const [x = 0, y = 1] = entities.numbers(direction, 0);
  return degrees(Math.atan2(x, y));
}

export function locationOf(entities: Entities): GeoLocation | undefined {
  for (const site of entities.all('IfcSite')) {
    const [latitude, longitude] = [9, 10].map((place) => angleOf(entities.numbers(site, place)));
    const isGiven = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && (latitude !== 0 || longitude !== 0);
    if (isGiven) return { latitude, longitude, north: northOf(entities) };
  }
  return undefined;
}
