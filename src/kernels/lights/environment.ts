// Light from infinitely far away: an equirectangular panorama (HDRI), filtered bilinearly.
import { loadSlot, read, type RecordOf } from '../../math/records.ts';
import { clamp, fract, lerp } from '../../math/scalar.ts';
import { luminance, mix, scale, vec2, vec3, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import { ENVIRONMENT_TEXEL } from '../layouts.ts';
import { pickCell } from '../quadtree.ts';
import type { World } from '../world.ts';
import { MOST_PLAIN_TEXELS, TEXEL_WEIGHTING, unpackRadiance } from './compact-texel.ts';
import { ENVIRONMENT_GROUP, ENVIRONMENT_LIGHT, type LightSample } from './light.ts';

export interface SkyLight {
  readonly radiance: Vec3;
  /** Of `sampleEnvironment` giving this direction. */
  readonly pdf: number;
}

const isCompact = ({ header }: World): boolean =>
  features.largeEnvironment && header.environmentWidth * header.environmentHeight > MOST_PLAIN_TEXELS;

/** The first slot after the texels. */
function endOfTexels(world: World): number {
  const count = world.header.environmentWidth * world.header.environmentHeight;
  return isCompact(world) ? Math.ceil(count * 0.5) : count;
}

function texelAt(world: World, column: number, row: number): RecordOf<typeof ENVIRONMENT_TEXEL> {
  const index = row * world.header.environmentWidth + column;
  if (!isCompact(world)) return read(ENVIRONMENT_TEXEL, world.scene.environment, index);
  const slot = Math.floor(index * 0.5);
  const pair = loadSlot(world.scene.environment, slot);
  const radiance = unpackRadiance(index === 2 * slot ? vec2(pair.x, pair.y) : vec2(pair.z, pair.w));
  const { threshold, chance } = read(TEXEL_WEIGHTING, world.scene.environment, endOfTexels(world));
  const sinTheta = Math.sin((Math.PI * (row + 0.5)) / world.header.environmentHeight);
  return { radiance, chance: chance * sinTheta * Math.max(luminance(radiance) - threshold, 0) };
}

/** `uv.x` wraps, and `uv.y` runs down from the zenith. `sinTheta` is how much the map is squeezed there. */
function lookUp(world: World, uv: Vec2, sinTheta: number): SkyLight {
  const { environmentWidth: width, environmentHeight: height, environmentStrength } = world.header;
  const x = fract(uv.x) * width - 0.5;
  const y = clamp(uv.y * height - 0.5, 0, height - 1);
  const column = Math.floor(x);
  const row = Math.floor(y);
  const left = column < 0 ? width - 1 : column;
  const right = column + 1 < width ? column + 1 : 0;
  const below = Math.min(row + 1, height - 1);
  const topLeft = texelAt(world, left, row);
  const topRight = texelAt(world, right, row);
  const bottomLeft = texelAt(world, left, below);
  const bottomRight = texelAt(world, right, below);

  const across = x - column;
  const down = y - row;
  const radiance = mix(
    mix(topLeft.radiance, topRight.radiance, across),
    mix(bottomLeft.radiance, bottomRight.radiance, across),
    down,
  );
  const chance = lerp(
    lerp(topLeft.chance, topRight.chance, across),
    lerp(bottomLeft.chance, bottomRight.chance, across),
    down,
  );
  return {
    radiance: scale(radiance, environmentStrength),
    pdf: (chance * width * height) / (2 * Math.PI * Math.PI * Math.max(sinTheta, 1e-6)),
  };
}

export function environmentToward(world: World, direction: Vec3): SkyLight {
  if (!features.environment || world.header.environmentWidth === 0) return { radiance: ZERO, pdf: 0 };
  const sinTheta = Math.sqrt(direction.x * direction.x + direction.z * direction.z);
  const azimuth = sinTheta > 0 ? Math.atan2(direction.z, direction.x) : 0;
  const uv = vec2(
    azimuth / (2 * Math.PI) + 0.5 + world.header.environmentRotation,
    Math.atan2(sinTheta, direction.y) / Math.PI,
  );
  return lookUp(world, uv, sinTheta);
}

/** A sun in a panorama is sharp, and the sky around it is not. */
export function sharpnessOfSky(world: World, radiance: Vec3): number {
  return features.caustics
    ? Math.max(luminance(radiance) - world.header.sharpRadiance, 0) / Math.max(luminance(radiance), 1e-30)
    : 0;
}

/** Turns an even number in [0, 1) into one in [-1, 1] whose density is a tent. */
const tent = (u: number): number => (u < 0.5 ? Math.sqrt(2 * u) - 1 : 1 - Math.sqrt(2 - 2 * u));

export function sampleEnvironment(world: World, random: Vec2): LightSample {
  const { environmentWidth: width, environmentHeight: height, environmentLevels, environmentRotation } = world.header;

  const root = endOfTexels(world) + (isCompact(world) ? TEXEL_WEIGHTING.slots : 0);
  const { cell: texel, u } = pickCell(world.scene.environment, root, environmentLevels, random);

  // Bilinear filtering spreads a texel's light in a tent, so spreading the samples alike makes even a one-texel sun
  // free of noise.
  const v = Math.abs(texel.y + 0.5 + tent(u.y)) / height;
  const uv = vec2((texel.x + 0.5 + tent(u.x)) / width, Math.min(v, 2 - v));
  const azimuth = 2 * Math.PI * (fract(uv.x - environmentRotation) - 0.5);
  const sinTheta = Math.sin(Math.PI * uv.y);
  const wi = vec3(sinTheta * Math.cos(azimuth), Math.cos(Math.PI * uv.y), sinTheta * Math.sin(azimuth));
  const sky = lookUp(world, uv, sinTheta);
  const sharpness = sharpnessOfSky(world, sky.radiance);
  return { ...sky, kind: ENVIRONMENT_LIGHT, group: ENVIRONMENT_GROUP, wi, distance: FAR, sharpness };
}
