// A glTF's node tree: which nodes are shown, and where each one is.
import { fromColumnMajor, IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { scale, vec3, type Vec3 } from '../../math/vector.ts';
import { InputError } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import { itemAt, type Gltf, type GltfNode } from './schema.ts';

export interface PlacedNode {
  readonly node: GltfNode;
  readonly placement: Affine;
}

export const vec3Of = (values: ArrayLike<number>): Vec3 => vec3(values[0], values[1], values[2]);

/** Scales, turns by a quaternion (xyzw), and moves. A quaternion not of unit length distorts, just as it does in other viewers. */
export function fromTrs(translation: ArrayLike<number>, rotation: ArrayLike<number>, size: ArrayLike<number>): Affine {
  const [x, y, z, w] = Array.from(rotation);
  return {
    x: scale(vec3(1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)), size[0]),
    y: scale(vec3(2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)), size[1]),
    z: scale(vec3(2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)), size[2]),
    translation: vec3Of(translation),
  };
}

const localOf = (node: GltfNode): Affine => (node.matrix ? fromColumnMajor(node.matrix) : fromTrs(node.translation, node.rotation, node.scale));

function parentCounts(nodes: readonly GltfNode[]): number[] {
  const counts = nodes.map(() => 0);
  for (const child of nodes.flatMap((node) => node.children)) counts[child] = itemAt(counts, child, 'node') + 1;
  return counts;
}

/** Every node's place in the world, shown or not, for skins to find their joints by. Refuses a tree that loops. */
export function worldPlacements(nodes: readonly GltfNode[]): Affine[] {
  const placements = nodes.map(localOf);
  const waiting = parentCounts(nodes);
  const ready = [...nodes.keys()].filter((index) => waiting[index] === 0);
  for (const parent of ready) {
    for (const child of nodes[parent].children) {
      if (--waiting[child] > 0) continue;
      placements[child] = multiply(placements[parent], placements[child]);
      ready.push(child);
    }
  }
  if (ready.length < nodes.length) {
    throw new InputError(`the nodes form a cycle, at or above node ${waiting.findIndex((count) => count > 0)}`);
  }
  return placements;
}

/** The default scene's roots; failing that, the first scene's that has any; failing that, every node without a parent. */
function rootsOf({ scene, scenes, nodes }: Gltf): number[] {
  const candidates = scene === undefined || scenes.length === 0 ? scenes : [itemAt(scenes, scene, 'scene'), ...scenes];
  const counts = parentCounts(nodes);
  return candidates.find((candidate) => candidate.nodes.length > 0)?.nodes ?? [...nodes.keys()].filter((index) => counts[index] === 0);
}

/** The visible nodes, depth first. The tree must have passed `worldPlacements`. */
export function shownNodes(gltf: Gltf): PlacedNode[] {
  const shown: PlacedNode[] = [];
  const pending = rootsOf(gltf).map((index) => ({ index, parent: IDENTITY })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = itemAt(gltf.nodes, next.index, 'node');
    if (!node.extensions.KHR_node_visibility.visible) continue;
    const placement = multiply(next.parent, localOf(node));
    checkLimit('instances', shown.push({ node, placement }));
    for (const index of node.children.toReversed()) pending.push({ index, parent: placement });
  }
  return shown;
}
