// A sun and sky as a panorama, exposed as a camera would be.
import { radians, saturate, square } from '../../math/scalar.ts';
import { add, addScaled, distance, dot, luminance, mix, mul, scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { Atmosphere, miePhase, rayleighPhase, type Inscatter } from './atmosphere.ts';
import type { EnvironmentSource } from '../document.ts';
import { azimuthOfColumn, directionAt, elevationOfRow, paintPanorama, texelSolidAngle } from './equirectangular.ts';
import type { Panorama } from '../model.ts';

export type SkySource = Extract<EnvironmentSource, { kind: 'sky' }>;

const HEIGHT = 256;
const WIDTH = 2 * HEIGHT;
const GROUND_ALBEDO = vec3(0.33, 0.3, 0.26);

/** In degrees. Wider than the real sun, so that it always covers several texels and stays round. */
const SUN_RADIUS = 1.3;

const mixInscatter = (a: Inscatter, b: Inscatter, t: number): Inscatter => ({
  air: mix(a.air, b.air, t),
  haze: mix(a.haze, b.haze, t),
  ambient: mix(a.ambient, b.ambient, t),
});

/**
 * Without its phase functions, scattered light changes slowly with azimuth. So each row is marched only towards the sun
 * and away from it, and blended between. Rows below the horizon repeat the horizon.
 */
function skyRadiance(
  atmosphere: Atmosphere,
  source: SkySource,
): (direction: Vec3, row: number, column: number) => Vec3 {
  const sun = directionAt(source.azimuth, source.elevation);
  const march = (turn: number): Inscatter[] =>
    Array.from({ length: HEIGHT / 2 }, (_, row) =>
      atmosphere.inscatter(directionAt(source.azimuth + turn, elevationOfRow(row, HEIGHT)), sun),
    );
  const [towards, away] = [march(0), march(180)];
  const turned = Array.from(
    { length: WIDTH },
    (_, column) => (1 - Math.cos(radians(azimuthOfColumn(column, WIDTH) - source.azimuth))) / 2,
  );
  return (direction, row, column) => {
    const skyRow = Math.min(row, HEIGHT / 2 - 1);
    const { air, haze, ambient } = mixInscatter(towards[skyRow], away[skyRow], turned[column]);
    const cosine = dot(direction, sun);
    return addScaled(addScaled(ambient, air, rayleighPhase(cosine)), haze, miePhase(cosine));
  };
}

/** On level ground, from every eighth row and column. */
function skyIrradiance(radianceAt: ReturnType<typeof skyRadiance>): Vec3 {
  let sum = ZERO;
  for (let row = 4; row < HEIGHT / 2; row += 8) {
    for (let column = 4; column < WIDTH; column += 8) {
      const direction = directionAt(azimuthOfColumn(column, WIDTH), elevationOfRow(row, HEIGHT));
      sum = addScaled(sum, radianceAt(direction, row, column), 64 * direction.y * texelSolidAngle(row, HEIGHT));
    }
  }
  return sum;
}

/**
 * Spreads the sun over the texels around it so that together they give exactly `irradiance`, wherever it falls among
 * them.
 */
function addSun({ data }: Panorama, source: SkySource, irradiance: Vec3): void {
  const sun = directionAt(source.azimuth, source.elevation);
  const disc: { texel: number; weight: number }[] = [];
  let total = 0;
  for (let row = 0; row < HEIGHT; row++) {
    const elevation = elevationOfRow(row, HEIGHT);
    if (Math.abs(elevation - source.elevation) > SUN_RADIUS) continue;
    for (let column = 0; column < WIDTH; column++) {
      const offset = distance(directionAt(azimuthOfColumn(column, WIDTH), elevation), sun) / radians(SUN_RADIUS);
      if (offset >= 1) continue;
      const weight = square(1 - square(offset));
      disc.push({ texel: row * WIDTH + column, weight });
      total += weight * texelSolidAngle(row, HEIGHT);
    }
  }
  for (const { texel, weight } of disc) {
    data[3 * texel] += (irradiance.x * weight) / total;
    data[3 * texel + 1] += (irradiance.y * weight) / total;
    data[3 * texel + 2] += (irradiance.z * weight) / total;
  }
}

export function skyPanorama(source: SkySource): Panorama {
  // Stored scenes whose sun is set by its angles must keep their picture, which has no twilight.
  const atmosphere = new Atmosphere(source.turbidity, source.place !== undefined);
  const radianceAt = skyRadiance(atmosphere, source);
  const sun = directionAt(source.azimuth, source.elevation);
  const sunlight = scale(atmosphere.sunlight(sun), saturate(0.5 + source.elevation / SUN_RADIUS));
  const skylight = skyIrradiance(radianceAt);

  // White stays near 1 from noon to sunset. The constant lets night fall.
  const exposure = Math.PI / (0.9 * luminance(sunlight) + 1.5 * luminance(skylight) + 0.02);
  const ground = scale(mul(GROUND_ALBEDO, add(scale(sunlight, Math.max(sun.y, 0)), skylight)), 1 / Math.PI);
  const haze = Array.from({ length: HEIGHT }, (_, row) => Math.exp(Math.min(elevationOfRow(row, HEIGHT), 0) / 5));

  const panorama = paintPanorama(HEIGHT, (direction, row, column) =>
    scale(mix(ground, radianceAt(direction, row, column), haze[row]), exposure),
  );
  addSun(panorama, source, scale(sunlight, exposure));
  return panorama;
}
