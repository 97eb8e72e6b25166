// Writes a histogram of directions as kernels sample it.
import { BINS, lastNodeOf, onOctahedron, SIDE } from '../../kernels/guiding/directions.ts';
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

const [across, densities] = [new Float32Array(BINS), new Float32Array(BINS)];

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
  for (let bin = 0; bin < BINS; bin++) densities[bin] = (learnt > 0 ? learnt * weights[bin] : 0) + rest * COSINE[bin];
  const scale = BINS / total(densities);

  let free = 4;
  function writeNode(node: number, column: number, row: number, side: number): number {
    const half = side / 2;
    const children = side === 4 ? lastNodeOf(column, row) : side > 4 ? (free += 4) - 4 : 0;
    const part = (right: number, down: number): number =>
      side === 2
        ? densities[(row + down) * SIDE + column + right]
        : writeNode(children + right + 2 * down, column + right * half, row + down * half, half);
    const [topLeft, topRight] = [part(0, 0), part(1, 0)];
    const [left, right] = [topLeft + part(0, 1), topRight + part(1, 1)];
    const at = 4 * (address + node);
    lookup[at + QUAD.offsets.left] = left / (left + right);
    lookup[at + QUAD.offsets.topIfLeft] = topLeft / left;
    lookup[at + QUAD.offsets.topIfRight] = topRight / right;
    lookup[at + QUAD.offsets.children] = side === 2 ? scale * (left + right) : address + children;
    return left + right;
  }
  writeNode(0, 0, 0, SIDE);
}
