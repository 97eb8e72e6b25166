// Reads a packed scene's trees for what the world tree is made of: runs of triangles that lie close together.
import { BVH_NODE, NONE } from '../../../../kernels/layouts.ts';
import type { World } from '../../../../kernels/world.ts';
import type { Slots } from '../../../../math/records.ts';
import { LANES } from '../shuffle.ts';

/**
 * The items under a node are neighbours: this returns the first and their count. `starts` gets the first of each of the
 * largest subtrees that have at most `most`, and of each so many in a larger leaf.
 */
function gather(buffer: Slots, root: number, node: number, most: number, starts: number[]): [number, number] {
  const at = 4 * (root + node);
  const [first, count] = [buffer[at + BVH_NODE.offsets.first], buffer[at + BVH_NODE.offsets.count]];
  if (count > 0) {
    for (let start = first; start < first + count; start += most) starts.push(start);
    return [first, count];
  }
  const before = starts.length;
  let [least, total] = [Infinity, 0];
  for (let child = 0; child < -count; child++) {
    const [from, size] = gather(buffer, root, first + child * BVH_NODE.slots, most, starts);
    least = Math.min(least, from);
    total += size;
  }
  if (total <= most) starts.splice(before, Infinity, least);
  return [least, total];
}

export const instanceCountOf = ({ scene, header }: World): number =>
  header.instanceTree === NONE ? 0 : gather(scene.tables, header.instanceTree, 0, Infinity, [])[1];

/** Where each run of a mesh's triangles begins, and then where the last ends. A run has a lane for each. */
export function runsOf(geometry: Slots, root: number): Uint32Array {
  const starts: number[] = [];
  const [, count] = gather(geometry, root, 0, LANES.length, starts);
  return Uint32Array.from([...starts, count]).sort();
}
