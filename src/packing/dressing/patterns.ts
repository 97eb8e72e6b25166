// Packs procedural patterns, and the table of random numbers that they share.
import type { Feature } from '../../kernels/features.ts';
import { PATTERN_KIND, type PatternRecord } from '../../kernels/patterns/layout.ts';
import { NOISE_SLOTS, NOISE_STEP } from '../../kernels/patterns/noise.ts';
import { compose } from '../../math/matrix.ts';
import type { Slots } from '../../math/records.ts';
import { ONE, splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Pattern, PatternKind } from '../../scene/materials/pattern.ts';

type Sum = readonly [frequency: Vec3, octaves: number];
const NONE: Sum = [ONE, 0];

/** The coarse and the fine noise that each kind draws on. */
const NOISES: Record<PatternKind, readonly [Sum, Sum]> = {
  noise: [NONE, [ONE, 2]],
  brushed: [NONE, [vec3(0.006, 1, 1), 3]],
  stone: [
    [ONE, 3],
    [splat(16), 2],
  ],
  speckle: [
    [ONE, 2],
    [splat(1.7), 2],
  ],
  wood: [
    [vec3(0.35, 1.5, 1.5), 2],
    [vec3(1.6, 55, 55), 2],
  ],
  marble: [
    [splat(0.9), 4],
    [splat(1.7), 3],
  ],
  layers: [NONE, [vec3(0.02, 0.8, 0.02), 1]],
  flakes: [NONE, NONE],
  pebbles: [NONE, NONE],
  dimples: [NONE, NONE],
  chips: [NONE, NONE],
  weave: [NONE, [splat(0.4), 2]],
  twill: [NONE, [splat(0.4), 2]],
  tiles: [NONE, [splat(3), 1]],
  bricks: [NONE, [splat(14), 2]],
  knurl: [NONE, NONE],
};

/** `noise` is the address of the table. */
export function patternRecord(
  { kind, size, rotation, color, roughness, relief }: Pattern,
  noise: number,
): PatternRecord {
  const { x: axisX, y: axisY, z: axisZ } = compose(ZERO, rotation, ONE);
  const [[coarse, coarseOctaves], [fine, fineOctaves]] = NOISES[kind];
  const noises = { coarse, coarseOctaves, fine, fineOctaves, noise };
  return { axisX, axisY, axisZ, kind: PATTERN_KIND[kind], perMeter: 1 / size, relief, color, roughness, ...noises };
}

export function patternFeatures({ kind }: Pattern): Feature[] {
  if (PATTERN_KIND[kind] >= PATTERN_KIND.weave) return ['patterns', 'flatPatterns'];
  return PATTERN_KIND[kind] > PATTERN_KIND.flakes ? ['patterns', 'cellPatterns'] : ['patterns'];
}

/** Saved scenes depend on these numbers. */
function randomOf(entry: number): number {
  let word = Math.imul((entry % NOISE_SLOTS) + 1, 0x9e3779b1);
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return (word ^ (word >>> 16)) / 2 ** 31;
}

const CORNERS = [0, 1, NOISE_STEP.y, NOISE_STEP.y + 1];
let table: Slots | undefined;

export const noiseTable = (): Slots =>
  (table ??= Float32Array.from({ length: 4 * NOISE_SLOTS }, (_, i) => randomOf((i >> 2) + CORNERS[i & 3])));
