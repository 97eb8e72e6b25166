// Writes a histogram of directions as kernels sample it.
import { BINS, onOctahedron, QUADTREE, SIDE } from '../../kernels/guiding/directions.ts';
import { QUAD } from '../../kernels/quadtree.ts';
import type { Slots } from '../../math/records.ts';
import { length, vec2 } from '../../math/vector.ts';

/** What each bin gives to each neighbour. */
const BLUR = 0.25;

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}

const POINTS = Array.from({ length: BINS }, (_, bin) =>
  onOctahedron(vec2(((bin % SIDE) + 0.5) / SIDE, (Math.floor(bin / SIDE) + 0.5) / SIDE)),
);
export const SOLID_ANGLES = Float32Array.from(POINTS, (point) => 2 / (BINS * length(point) ** 3));
const COSINE = SOLID_ANGLES.map(
  (angle, bin) => (angle * Math.max(POINTS[bin].z, 0.03)) / (Math.PI * length(POINTS[bin])),
);

const across = new Float32Array(BINS);

/** In place. */
export function blur(bins: Float32Array): Float32Array {
  for (let bin = 0; bin < BINS; bin++) {
    const column = bin % SIDE;
    across[bin] =
      bins[bin] + BLUR * (bins[column > 0 ? bin - 1 : bin] + bins[column < SIDE - 1 ? bin + 1 : bin] - 2 * bins[bin]);
  }
  for (let bin = 0; bin < BINS; bin++)
    bins[bin] =
      across[bin] +
      BLUR * (across[bin >= SIDE ? bin - SIDE : bin] + across[bin < BINS - SIDE ? bin + SIDE : bin] - 2 * across[bin]);
  return bins;
}

/** `even` is the share that goes by the cosine alone. */
export function writeHistogram(weights: Float32Array, even: number, lookup: Slots, address: number): void {
  const sum = total(weights);
  const [learnt, rest] = sum > 0 && sum < Infinity ? [(1 - even) / sum, even] : [0, 1];
  const densities = lookup.subarray(4 * address, 4 * address + BINS);
  for (let bin = 0; bin < BINS; bin++) densities[bin] = (learnt > 0 ? learnt * weights[bin] : 0) + rest * COSINE[bin];

  // Node n has the children 4 n + 1 to 4 n + 4.
  const root = address + QUADTREE;
  function writeNode(node: number, corner: number, side: number): number {
    if (side === 1) return densities[corner];
    const half = side / 2;
    const topLeft = writeNode(4 * node + 1, corner, half);
    const topRight = writeNode(4 * node + 2, corner + half, half);
    const left = topLeft + writeNode(4 * node + 3, corner + half * SIDE, half);
    const right = topRight + writeNode(4 * node + 4, corner + half * SIDE + half, half);
    const at = 4 * (root + node);
    lookup[at + QUAD.offsets.left] = left / (left + right);
    lookup[at + QUAD.offsets.topIfLeft] = topLeft / left;
    lookup[at + QUAD.offsets.topIfRight] = topRight / right;
    lookup[at + QUAD.offsets.children] = root + 4 * node + 1;
    return left + right;
  }
  const scale = BINS / writeNode(0, 0, SIDE);
  for (let bin = 0; bin < BINS; bin++) densities[bin] *= scale;
}
