// Light sampling by what a region has been seen to receive, shadows and all.
import { loadFloat, loadSlot } from '../../math/records.ts';
import type { Vec2, Vec3, Vec4 } from '../../math/vector.ts';
import type { World } from '../world.ts';
import { histogramDensity, sampleHistogram } from './directions.ts';
import { fieldOf, regionAt, SKY_HISTOGRAM, SKY_SOURCE, SOURCE_CHANCES } from './field.ts';

export interface PickedSource {
  readonly index: number;
  readonly chance: number;
  /** What is left of the random number. */
  readonly u: number;
}

const ALMOST_ONE = 0.9999995;

/** `u` lies below the sum of the chances, and what is left of it below the chance of the one picked. */
function pickOfFour({ x, y, z, w }: Vec4, u: number): PickedSource {
  if (u < x || y + z + w === 0) return { index: 0, chance: x, u };
  if (u < x + y || z + w === 0) return { index: 1, chance: y, u: u - x };
  return u < x + y + z || w === 0
    ? { index: 2, chance: z, u: u - (x + y) }
    : { index: 3, chance: w, u: u - (x + y + z) };
}

export function pickSource(world: World, region: number, u: number): PickedSource {
  const quarter = pickOfFour(regionAt(world, region).quarters, u);
  const pick = pickOfFour(loadSlot(world.scene.lookup, region + SOURCE_CHANCES + quarter.index), quarter.u);
  return {
    index: 4 * quarter.index + pick.index,
    chance: pick.chance,
    u: Math.min(pick.u / Math.max(pick.chance, 1e-20), ALMOST_ONE),
  };
}

export const chanceOfSource = (world: World, region: number, source: number): number =>
  loadFloat(world.scene.lookup, region + SOURCE_CHANCES, source);

export const clusterOfSource = (world: World, source: number): number =>
  loadFloat(world.scene.lookup, fieldOf(world).clusters, source);

export const sourceOfLight = (world: World, light: number): number =>
  loadFloat(world.scene.lookup, fieldOf(world).sources, light);

/** Mostly through a window, which so serves as a portal without being marked as one. */
export const towardSeenSky = (world: World, region: number, u: Vec2): Vec3 =>
  sampleHistogram(world.scene.lookup, region + SKY_HISTOGRAM, regionAt(world, region).face, u);

/** Of picking that source, and of its giving this direction. */
export const seenSkyDensity = (world: World, region: number, direction: Vec3): number =>
  chanceOfSource(world, region, SKY_SOURCE) *
  histogramDensity(world.scene.lookup, region + SKY_HISTOGRAM, regionAt(world, region).face, direction);
