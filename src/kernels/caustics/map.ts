// The photon map: where light that glass and mirrors have focused came down, sorted into a hashed grid.
// Photons that land far from the middle of the view are sparser and look smaller, so the grid is coarser there, level
// by level.
import { layout } from '../../math/records.ts';
import { fract, wrap } from '../../math/scalar.ts';
import { distance, ZERO, type Vec3 } from '../../math/vector.ts';
import { MOST_GROUPS } from '../lights/light.ts';

/** A kernel can bind no more buffers, so the map follows the tables in `lookup`. */
export interface PhotonMap {
  /** Floats: the index of each bucket's first photon. The last bucket repeats the first, and one more float ends it. */
  readonly buckets: number;
  /** A power of two. */
  readonly bucketCount: number;
  readonly list: number;
  /** How far from a point photons count, at level 0. It is 0 when there is no map. */
  readonly radius: number;
  /** Level 0 lies within `reach` of `center`, and each further level reaches about twice as far. */
  readonly center: Vec3;
  readonly reach: number;
  /** Whether photons pass on from glossy metal too. */
  readonly glossy: boolean;
  /** Whether no light counts as sharp, so that scattered rays find all caustics. */
  readonly allBroad: boolean;
}

export const NO_PHOTONS: PhotonMap = {
  buckets: 0,
  bucketCount: 0,
  list: 0,
  radius: 0,
  center: ZERO,
  reach: 0,
  glossy: false,
  allBroad: false,
};

export const ALL_BROAD: PhotonMap = { ...NO_PHOTONS, allBroad: true };

export const PHOTON = layout({
  position: 'vec3',
  level: 'float',
  power: 'vec3',
  /** Its scattering events: those at glass, and the others. */
  glassBounces: 'float',
  /** Back the way that it came. */
  wi: 'vec3',
  /** Its fraction holds the light group, which spares every photon a fourth slot: see `withGroup`. */
  bounces: 'float',
});

export const withGroup = (bounces: number, group: number): number => bounces + (group + 1) * (0.5 / MOST_GROUPS);
export const groupIn = (bounces: number): number => fract(bounces) * (2 * MOST_GROUPS) - 1;

export const levelAt = (map: PhotonMap, point: Vec3): number =>
  Math.floor(Math.log2(1 + Math.min(distance(point, map.center) / map.reach, 1e6)));

export const radiusAt = (map: PhotonMap, level: number): number => map.radius * Math.pow(2, level);

/**
 * Cells are two radii wide, so a search covers two along each axis. Neighbours along x get neighbouring buckets. All
 * terms are exact in float32.
 */
export function bucketOf({ bucketCount }: PhotonMap, x: number, y: number, z: number, level: number): number {
  return wrap(wrap(x, bucketCount) + 709 * wrap(y, 1024) + 12007 * wrap(z, 1024) + 37781 * level, bucketCount);
}
