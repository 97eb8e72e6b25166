// Walks a bounding volume hierarchy without a stack, which gpu.js cannot give: each node links to the next, near child first.
import { loadFloat, read, type Slots } from '../../math/records.ts';
import { max, maxComponent, min, mul, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { BVH_END, BVH_MOST_CHILDREN, BVH_NODE, linksOfNode } from '../layouts.ts';

/** A ray on its way through one tree. */
export interface Walk {
  readonly root: number;
  readonly origin: Vec3;
  readonly inverseDirection: Vec3;
  readonly octant: number;
  /** The next node to test, or BVH_END. */
  node: number;
}

export interface Leaf {
  readonly first: number;
  /** 0 when the walk ended without meeting another leaf. */
  readonly count: number;
  readonly boxesTested: number;
}

/** Makes a box a few roundings deeper, so that a ray which touches a triangle never misses its box (Ize 2013). */
export const BOX_SLACK = 1.000002;

/** Stands in for a part of a direction that is too small to divide by. */
export const LEAST_SLOPE = 1e-20;

const reciprocal = (x: number): number => 1 / (Math.abs(x) > LEAST_SLOPE ? x : LEAST_SLOPE);

export function startWalk(root: number, origin: Vec3, direction: Vec3): Walk {
  return {
    root,
    origin,
    inverseDirection: vec3(reciprocal(direction.x), reciprocal(direction.y), reciprocal(direction.z)),
    octant: (direction.x < 0 ? 1 : 0) + (direction.y < 0 ? 2 : 0) + (direction.z < 0 ? 4 : 0),
    node: 0,
  };
}

function meetsBox(walk: Walk, low: Vec3, high: Vec3, tMax: number): boolean {
  const toLow = mul(sub(low, walk.origin), walk.inverseDirection);
  const toHigh = mul(sub(high, walk.origin), walk.inverseDirection);
  const exits = max(toLow, toHigh);
  const enter = Math.max(maxComponent(min(toLow, toHigh)), 0);
  const exit = Math.min(Math.min(exits.x, exits.y), Math.min(exits.z, tMax));
  return enter <= exit * BOX_SLACK;
}

/** Moves on to the next leaf whose box the ray meets before `tMax`. */
export function nextLeaf(buffer: Slots, walk: Walk, tMax: number): Leaf {
  let first = 0;
  let count = 0;
  let boxesTested = 0;
  while (count <= 0 && walk.node !== BVH_END) {
    const node = read(BVH_NODE, buffer, walk.root + walk.node);
    const link = loadFloat(buffer, linksOfNode(walk.root, walk.node), walk.octant);
    const met = meetsBox(walk, node.min, node.max, tMax);
    const next = Math.floor(link * (1 / BVH_MOST_CHILDREN));
    const nearChild = node.first + (link - next * BVH_MOST_CHILDREN) * BVH_NODE.slots;
    walk.node = met && node.count < 0 ? nearChild : next * BVH_NODE.slots;
    first = node.first;
    count = met ? node.count : 0;
    boxesTested++;
  }
  return { first, count: Math.max(count, 0), boxesTested };
}
