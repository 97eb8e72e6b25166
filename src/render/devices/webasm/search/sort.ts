// Puts a node's four children in the order in which they go on a stack, with no branch.
import type { Entry } from '../../../../kernels/geometry/bvh.ts';
import { LANES } from '../shuffle.ts';
import type { Assembler, Lanes, Whole } from './assembler.ts';
import type { InLanes } from './inline.ts';

/** For a miss all bits are set: that is NaN, the largest unsigned integer, and -1. */
export const orMissed = (code: Assembler, { met, enter }: InLanes<Entry>): Lanes =>
  code.or(enter, code.lanes('v128Not', met));

/** A sorting network. In each round a lane meets its partner, and the earlier of the two keeps the larger. */
function largestFirst(code: Assembler, keys: Lanes): Lanes {
  return [
    [1, 0, 3, 2],
    [2, 3, 0, 1],
    [0, 2, 1, 3],
  ].reduce((sorting, partners) => {
    const others = code.pick(sorting, sorting, partners);
    const picks = partners.map((partner, lane) => (partner < lane ? 4 + lane : lane));
    return code.pick(code.lanes('i32x4MaxS', sorting, others), code.lanes('i32x4MinS', sorting, others), picks);
  }, keys);
}

export interface Sorted {
  /**
   * Each child's distance, with four times its number in place of the lowest byte. Those that were met come first, and
   * `count` is how many they are.
   */
  readonly keys: Lanes;
  readonly count: Whole;
}

export const LOWEST_BYTE = 0xff;

export function farthestFirst(code: Assembler, distances: Lanes): Sorted {
  const keys = code.or(code.and(distances, code.integers(~LOWEST_BYTE)), code.integers(0, 4, 8, 12));
  const count = code.whole('i32Sub', code.integer(LANES.length), code.whole('i32Popcnt', code.any(distances)));
  return { keys: largestFirst(code, keys), count };
}
