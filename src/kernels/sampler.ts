// Low-discrepancy numbers as a pure function of pixel, sample, dimension and seed.
// gpu.js has no fast integers on every back end, so Owen-scrambled Sobol points come from a table, and all arithmetic
// here is exact in float32.
import { loadSlot } from '../math/records.ts';
import { fract, wrap } from '../math/scalar.ts';
import { vec4, type Vec4 } from '../math/vector.ts';
import type { World } from './world.ts';

/** The table holds this many independently scrambled four-dimensional sequences, each this long. */
export const SEQUENCE_COUNT = 256;
export const SEQUENCE_LENGTH = 1024;
/** How many slots of plain random numbers there are to hash with. */
export const KEY_COUNT = 4096;

export interface Sampler {
  /** The slot where every sequence's point for this sample is, side by side. */
  readonly points: number;
  /**
   * Dimension d takes sequence `firstSequence + d * stride`. The stride is odd, so no sequence comes twice on a path.
   */
  readonly firstSequence: number;
  readonly stride: number;
  readonly shift: Vec4;
}

const addWrapped = (a: Vec4, b: Vec4): Vec4 =>
  vec4(fract(a.x + b.x), fract(a.y + b.y), fract(a.z + b.z), fract(a.w + b.w));

function hash(world: World, state: Vec4, whole: number): Vec4 {
  const key = wrap(Math.floor(state.x * KEY_COUNT) + whole, KEY_COUNT);
  return addWrapped(
    vec4(state.y, state.z, state.w, state.x),
    loadSlot(world.scene.lookup, world.header.samplerKeys + key),
  );
}

const keyed = (points: number, key: Vec4): Sampler => ({
  points,
  firstSequence: Math.floor(fract(key.x * 1024) * SEQUENCE_COUNT),
  stride: 2 * Math.floor(fract(key.y * 1024) * (SEQUENCE_COUNT / 2)) + 1,
  shift: key,
});

export function samplerFor(world: World, x: number, y: number, sample: number, seed: number): Sampler {
  // Past the end of a sequence, a pixel goes on with fresh ones.
  const round = Math.floor(sample * (1 / SEQUENCE_LENGTH));
  const seeded = hash(world, hash(world, vec4(0, 0, 0, 0), wrap(seed, KEY_COUNT)), Math.floor(seed * (1 / KEY_COUNT)));
  const key = hash(world, hash(world, hash(world, seeded, round), x), y);
  return keyed(world.header.samplerPoints + (sample - round * SEQUENCE_LENGTH) * SEQUENCE_COUNT, key);
}

/** The same sample of other sequences. */
export const reshuffled = (world: World, { points, shift }: Sampler): Sampler => keyed(points, hash(world, shift, 1));

/** Four numbers in [0, 1) just as the table has them, where they are best spread. */
export function tabulatedPoint(world: World, sampler: Sampler, dimension: number): Vec4 {
  return loadSlot(
    world.scene.lookup,
    sampler.points + wrap(sampler.firstSequence + dimension * sampler.stride, SEQUENCE_COUNT),
  );
}

/**
 * The same, shifted by the pixel's own amount (Cranley and Patterson 1976), so that no narrow beam of light can fall
 * between the table's points.
 */
export const shiftedPoint = (world: World, sampler: Sampler, dimension: number): Vec4 =>
  addWrapped(tabulatedPoint(world, sampler, dimension), sampler.shift);

const ALMOST_ONE = 0.99999994;

export interface Choice {
  readonly taken: boolean;
  /** The chance of what happened. */
  readonly chance: number;
  /** What is left of the random number, again even over [0, 1). */
  readonly u: number;
}

/** Decides an event of the given chance, and keeps the random number fit for further use. */
export function choose(u: number, chance: number): Choice {
  const taken = u < chance;
  const outcome = taken ? chance : 1 - chance;
  return { taken, chance: outcome, u: Math.min((taken ? u : u - chance) / outcome, ALMOST_ONE) };
}
