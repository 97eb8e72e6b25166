// Writes a BVH as kernels walk it: with a link from each node to the next, for each octant of ray directions.
import {
  BVH_END,
  BVH_LINK_SLOTS,
  BVH_MOST_CHILDREN as MOST_CHILDREN,
  BVH_NODE,
  linksOfNode,
} from '../../kernels/layouts.ts';
import type { Slots } from '../../math/records.ts';
import type { SlotPlan } from '../slot-plan.ts';
import { BOX_FLOATS, childrenOf, type Bvh } from '../../math/bvh.ts';

const OCTANTS = 8;

/**
 * Gives each node that is kept its address, parents first and siblings side by side. Returns the slots that they take.
 */
function layOut(
  bvh: Bvh,
  visit: (node: number, address: number, children: readonly number[], firstChild: number) => void,
): number {
  let free = BVH_NODE.slots;
  // Each pending entry is two numbers: a node and its address.
  const pending = [0, 0];
  while (pending.length > 0) {
    const address = pending.pop()!;
    const node = pending.pop()!;
    const children = bvh.count[node] === 0 ? childrenOf(bvh, node, MOST_CHILDREN) : [];
    visit(node, address, children, free);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i], free + i * BVH_NODE.slots);
    free += children.length * BVH_NODE.slots;
  }
  return free;
}

/** Returns the address of its root. */
export function reserveBvh(bvh: Bvh, plan: SlotPlan): number {
  const slots = layOut(bvh, () => {});
  plan.reserve((slots / BVH_NODE.slots) * BVH_LINK_SLOTS);
  return plan.reserve(slots);
}

const linkTo = (address: number): number => (address / BVH_NODE.slots) * MOST_CHILDREN;

const depths = new Float64Array(MOST_CHILDREN);
const farthestFirst = new Uint8Array(MOST_CHILDREN);

/** Fills `farthestFirst` with the children's numbers, as a ray of this octant finds their centres. */
function sortChildren(boxes: Float32Array, children: readonly number[], octant: number): void {
  for (let child = 0; child < children.length; child++) {
    const at = children[child] * BOX_FLOATS;
    let depth = 0;
    for (let axis = 0; axis < 3; axis++)
      depth += (boxes[at + axis] + boxes[at + axis + 3]) * (octant & (1 << axis) ? -1 : 1);
    depths[child] = depth;
    let place = child;
    for (; place > 0 && depths[farthestFirst[place - 1]] <= depth; place--)
      farthestFirst[place] = farthestFirst[place - 1];
    farthestFirst[place] = child;
  }
}

/** `leafItem` turns a leaf's first place in the tree's order into the index that kernels are to find there. */
export function writeBvh(
  bvh: Bvh,
  buffer: Slots,
  root: number,
  leafItem: (place: number) => number = (place) => place,
): void {
  const { boxes, first, count } = bvh;
  const { offsets } = BVH_NODE;
  const linksOf = (address: number): number => 4 * linksOfNode(root, address);
  buffer.fill(linkTo(BVH_END), linksOf(0), linksOf(0) + OCTANTS);

  // A node's own links are known by the time it hands them down.
  layOut(bvh, (node, address, children, firstChild) => {
    const at = 4 * (root + address);
    for (let axis = 0; axis < 3; axis++) {
      buffer[at + offsets.min + axis] = boxes[node * BOX_FLOATS + axis];
      buffer[at + offsets.max + axis] = boxes[node * BOX_FLOATS + axis + 3];
    }
    buffer[at + offsets.count] = count[node] > 0 ? count[node] : -children.length;
    buffer[at + offsets.first] = count[node] > 0 ? leafItem(first[node]) : firstChild;
    if (count[node] > 0) return;

    for (let octant = 0; octant < OCTANTS; octant++) {
      sortChildren(boxes, children, octant);
      let next = buffer[linksOf(address) + octant];
      for (let place = 0; place < children.length; place++) {
        const child = firstChild + farthestFirst[place] * BVH_NODE.slots;
        buffer[linksOf(child) + octant] = next;
        next = linkTo(child);
      }
      buffer[linksOf(address) + octant] += farthestFirst[children.length - 1];
    }
  });
}
