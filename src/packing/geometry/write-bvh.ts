// Writes a BVH as kernels walk it: with a link from each node to the next, for each octant of ray directions.
import { BVH_END, BVH_NODE, BVH_NODE_SLOTS } from '../../kernels/layouts.ts';
import type { Slots } from '../../math/records.ts';
import { BOX_FLOATS, type Bvh } from './build-bvh.ts';

const OCTANTS = 8;

export const bvhSlots = (bvh: Bvh): number => bvh.nodeCount * BVH_NODE_SLOTS;

/** `leafItem` turns a leaf's first place in the tree's order into the index that kernels are to find there. */
export function writeBvh(bvh: Bvh, buffer: Slots, root: number, leafItem: (place: number) => number = (place) => place): void {
  const { boxes, first, count } = bvh;
  const { offsets } = BVH_NODE;
  const floatOf = (node: number): number => 4 * (root + node * BVH_NODE_SLOTS);
  const linksOf = (node: number): number => floatOf(node) + 4 * BVH_NODE.slots;
  const center = (node: number, axis: number): number => boxes[node * BOX_FLOATS + axis] + boxes[node * BOX_FLOATS + axis + 3];
  buffer.fill(BVH_END, linksOf(0), linksOf(0) + OCTANTS);

  // Parents come before their children, so a node's own links are known by the time it hands them down.
  for (let node = 0; node < bvh.nodeCount; node++) {
    const at = floatOf(node);
    for (let axis = 0; axis < 3; axis++) {
      buffer[at + offsets.min + axis] = boxes[node * BOX_FLOATS + axis];
      buffer[at + offsets.max + axis] = boxes[node * BOX_FLOATS + axis + 3];
    }
    buffer[at + offsets.count] = count[node];
    buffer[at + offsets.first] = count[node] > 0 ? leafItem(first[node]) : first[node] * BVH_NODE_SLOTS;
    if (count[node] > 0) continue;

    const child = first[node];
    const x = center(child + 1, 0) - center(child, 0);
    const y = center(child + 1, 1) - center(child, 1);
    const z = center(child + 1, 2) - center(child, 2);
    for (let octant = 0; octant < OCTANTS; octant++) {
      const secondIsNearer = (octant & 1 ? -x : x) + (octant & 2 ? -y : y) + (octant & 4 ? -z : z) < 0;
      const near = secondIsNearer ? child + 1 : child;
      const far = secondIsNearer ? child : child + 1;
      const link = buffer[linksOf(node) + octant];
      buffer[linksOf(near) + octant] = far * BVH_NODE_SLOTS;
      buffer[linksOf(far) + octant] = link;
      if (secondIsNearer) buffer[linksOf(node) + octant] = -link;
    }
  }
}
