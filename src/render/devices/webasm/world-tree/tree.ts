// One tree over the triangles of all instances. The parts of a room overlap so much that a ray would enter several of
// their own trees.
import type { World } from '../../../../kernels/world.ts';
import { BOX_FLOATS, childrenOf, growBvh, type Bvh } from '../../../../math/bvh.ts';
import type { Slots } from '../../../../math/records.ts';
import { LANES } from '../shuffle.ts';
import { WORLD_LEAF, WORLD_NODE } from './layouts.ts';
import { leavesOf, type Leaves } from './leaves.ts';

const SLOT_BYTES = 16;
const NODE_SLOTS = LANES.length * WORLD_NODE.slots;

function writeTree(bvh: Bvh, { records }: Leaves): Slots {
  const nodes = [bvh.count[0] > 0 ? [0] : childrenOf(bvh, 0, LANES.length)];
  const places = new Int32Array(bvh.nodeCount);
  for (const pending = [...nodes[0]]; pending.length > 0;) {
    const node = pending.pop()!;
    if (bvh.count[node] > 0) continue;
    places[node] = nodes.push(childrenOf(bvh, node, LANES.length)) - 1;
    pending.push(...nodes.at(-1)!);
  }

  const firstLeaf = nodes.length * NODE_SLOTS;
  // No ray meets the box of a child that is not there.
  const floats = new Float32Array(4 * firstLeaf + records.length).fill(Infinity);
  const integers = new Int32Array(floats.buffer);
  integers.set(records, 4 * firstLeaf);
  const { min, max, link } = WORLD_NODE.offsets;
  nodes.forEach((children, place) => {
    const start = 4 * place * NODE_SLOTS;
    integers.fill(-SLOT_BYTES * firstLeaf, start + 4 * link, start + 4 * link + 4);
    children.forEach((child, lane) => {
      for (let axis = 0; axis < 3; axis++) {
        floats[start + 4 * (min + axis) + lane] = bvh.boxes[child * BOX_FLOATS + axis];
        floats[start + 4 * (max + axis) + lane] = bvh.boxes[child * BOX_FLOATS + axis + 3];
      }
      const slot =
        bvh.count[child] > 0
          ? -(firstLeaf + WORLD_LEAF.slots * bvh.order[bvh.first[child]])
          : places[child] * NODE_SLOTS;
      integers[start + 4 * link + lane] = SLOT_BYTES * slot;
    });
  });
  return floats;
}

/** In steps, between which the caller may do other things. The world must have an instance. */
export function* growWorldTree(world: World): Generator<void, Slots> {
  const leaves = yield* leavesOf(world);
  const bvh = yield* growBvh(leaves.boxes, { maxLeafSize: 1, stepCost: 0 });
  return writeTree(bvh, leaves);
}
