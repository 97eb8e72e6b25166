// The light field: what has been learnt of where a room's light comes from (path guiding, after Müller et al. 2017).
// Surfaces are divided into regions, by place and by the axis that they face. The field only steers sampling, and every
// direction and light keeps some chance, so a poor one adds noise but never error.
import { layout, loadFloat, read, type RecordOf } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import { mul, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { NONE } from '../layouts.ts';
import { KEY_COUNT } from '../sampler.ts';
import type { World } from '../world.ts';
import { faceOf, HISTOGRAM_SLOTS } from './directions.ts';

/** It ends the scene's `lookup`, where it is all 0. A field's tables follow it. */
export const FIELD = layout({
  /** A grid of cells over the room. What lies outside belongs to the nearest. */
  low: 'vec3',
  /** Floats: for each cell and face, the address of its region. 0 when there is no field. */
  cells: 'float',
  cellsPerUnit: 'vec3',
  /** Floats: for each source, the address of its cluster in the light tree. */
  clusters: 'float',
  size: 'vec3',
  /** Floats: for each local light, its source. */
  sources: 'float',
});

export const fieldAddress = ({ samplerKeys }: { readonly samplerKeys: number }): number => samplerKeys + KEY_COUNT;
export const fieldOf = (world: World): RecordOf<typeof FIELD> =>
  read(FIELD, world.scene.lookup, fieldAddress(world.header));

/**
 * What a region may sample light from: the distant lights as usual, the sky where it is seen, or a cluster of lamps.
 */
export const DISTANT_SOURCE = 0;
export const SKY_SOURCE = 1;
export const FIRST_LOCAL_SOURCE = 2;
export const SOURCE_COUNT = 16;

/** Its light is what a white surface would reflect. */
export const REGION = layout({
  light: 'float',
  /** The root mean square of what a light sample brings, and of what a scattered ray does. */
  direct: 'float',
  indirect: 'float',
  face: 'float',
  /** The chance of each four sources. */
  quarters: 'vec4',
});

/** After a region come the chance of each source, and histograms of the light that has bounced and of the sky's. */
export const SOURCE_CHANCES = REGION.slots;
export const BOUNCED_HISTOGRAM = 4 * Math.ceil((SOURCE_CHANCES + SOURCE_COUNT / 4) / 4);
export const SKY_HISTOGRAM = BOUNCED_HISTOGRAM + HISTOGRAM_SLOTS;
export const REGION_SLOTS = SKY_HISTOGRAM + HISTOGRAM_SLOTS;

export const regionAt = (world: World, address: number): RecordOf<typeof REGION> =>
  read(REGION, world.scene.lookup, address);

export const isGuided = (region: number): boolean => features.guiding && region !== NONE;

/** The cells that a flat wall passes through lie together, so that few cache lines serve a room. */
export function cellIndex(size: Vec3, { x, y, z }: Vec3, face: number): number {
  const inFace =
    face < 2 ? y + size.y * (z + size.z * x) : face < 4 ? x + size.x * (z + size.z * y) : x + size.x * (y + size.y * z);
  return inFace + face * size.x * size.y * size.z;
}

/** The address of the region, or NONE. */
export function findRegion(world: World, position: Vec3, normal: Vec3): number {
  const { low, cells, cellsPerUnit, size } = fieldOf(world);
  if (cells === 0) return NONE;
  const place = mul(sub(position, low), cellsPerUnit);
  const x = clamp(Math.floor(place.x), 0, size.x - 1);
  const y = clamp(Math.floor(place.y), 0, size.y - 1);
  const z = clamp(Math.floor(place.z), 0, size.z - 1);
  return loadFloat(world.scene.lookup, cells, cellIndex(size, vec3(x, y, z), faceOf(normal)));
}
