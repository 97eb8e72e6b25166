// Walks a bounding volume hierarchy without a stack, which gpu.js cannot give: each node links to the next, near child
// first.
import type { Bounds } from '../../math/bounds.ts';
import { loadFloat, read, type Slots } from '../../math/records.ts';
import { max, maxComponent, min, mul, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { BVH_END, BVH_MOST_CHILDREN, BVH_NODE, linksOfNode } from '../layouts.ts';

/** A ray on its way through one tree. */
export interface Traversal {
  readonly root: number;
  readonly origin: Vec3;
  readonly inverseDirection: Vec3;
  readonly octant: number;
  /** The next node to test, or BVH_END. */
  node: number;
}

export interface Entry {
  readonly met: boolean;
  /** Never negative, not even -0. */
  readonly enter: number;
}

export interface Leaf {
  readonly first: number;
  /** 0 when the walk ended without meeting another leaf. */
  readonly count: number;
  readonly boxesTested: number;
}

/** Makes a box a few roundings deeper, so that a ray which touches a triangle never misses its box (Ize 2013). */
const BOX_SLACK = 1.000002;

const reciprocal = (x: number): number => 1 / (Math.abs(x) > 1e-20 ? x : 1e-20);
export const inverseOf = (direction: Vec3): Vec3 =>
  vec3(reciprocal(direction.x), reciprocal(direction.y), reciprocal(direction.z));

export function startTraversal(root: number, origin: Vec3, direction: Vec3): Traversal {
  return {
    root,
    origin,
    inverseDirection: inverseOf(direction),
    octant: (direction.x < 0 ? 1 : 0) + (direction.y < 0 ? 2 : 0) + (direction.z < 0 ? 4 : 0),
    node: 0,
  };
}

export const isWithin = (enter: number, exit: number): boolean => enter <= exit * BOX_SLACK;

export const enterBox = (origin: Vec3, inverseDirection: Vec3, box: Bounds, tMax: number): Entry =>
  enterBoxFrom({ min: origin, max: origin }, inverseDirection, box, tMax);

/** For a ray that starts somewhere within `origin`. */
export function enterBoxFrom(origin: Bounds, inverseDirection: Vec3, box: Bounds, tMax: number): Entry {
  const toLow = mul(sub(box.min, origin.max), inverseDirection);
  const toHigh = mul(sub(box.max, origin.min), inverseDirection);
  const exits = max(toLow, toHigh);
  const enter = Math.max(0, maxComponent(min(toLow, toHigh)));
  const exit = Math.min(Math.min(exits.x, exits.y), Math.min(exits.z, tMax));
  return { met: isWithin(enter, exit), enter };
}

/** Moves on to the next leaf whose box the ray meets before `tMax`. */
export function nextLeaf(buffer: Slots, traversal: Traversal, tMax: number): Leaf {
  let first = 0;
  let count = 0;
  let boxesTested = 0;
  while (count <= 0 && traversal.node !== BVH_END) {
    const node = read(BVH_NODE, buffer, traversal.root + traversal.node);
    const link = loadFloat(buffer, linksOfNode(traversal.root, traversal.node), traversal.octant);
    const { met } = enterBox(traversal.origin, traversal.inverseDirection, node, tMax);
    const next = Math.floor(link * (1 / BVH_MOST_CHILDREN));
    const nearChild = node.first + (link - next * BVH_MOST_CHILDREN) * BVH_NODE.slots;
    traversal.node = met && node.count < 0 ? nearChild : next * BVH_NODE.slots;
    first = node.first;
    count = met ? node.count : 0;
    boxesTested++;
  }
  return { first, count: Math.max(count, 0), boxesTested };
}
