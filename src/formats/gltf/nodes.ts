// Which of a glTF's nodes are shown, and where each one is.
import type { Affine } from '../../math/matrix.ts';
import { vec3, vec4, type Vec3 } from '../../math/vector.ts';
import type { Mount } from '../../scene/motion/motion.ts';
import { fromQuaternion } from '../../scene/motion/nodes.ts';
import { checkLimit } from '../reading/limits.ts';
import { parentCounts, type Hierarchy } from './hierarchy.ts';
import { itemAt, type Gltf, type GltfNode } from './schema.ts';

export interface PlacedNode {
  readonly node: GltfNode;
  /** Its index in the file. */
  readonly source: number;
  readonly placement: Affine;
  /** Undefined if the file has no clips. */
  readonly mount: Mount | undefined;
  /** At rest. A clip may show it. */
  readonly hidden: boolean;
}

export const vec3Of = (values: ArrayLike<number>): Vec3 => vec3(values[0], values[1], values[2]);

export const fromTrs = (translation: ArrayLike<number>, rotation: ArrayLike<number>, size: ArrayLike<number>): Affine =>
  fromQuaternion(vec3Of(translation), vec4(rotation[0], rotation[1], rotation[2], rotation[3]), vec3Of(size));

/**
 * The default scene's roots; failing that, the first scene's that has any; failing that, every node without a parent.
 */
function rootsOf({ scene, scenes, nodes }: Gltf): number[] {
  const candidates = scene === undefined || scenes.length === 0 ? scenes : [itemAt(scenes, scene, 'scene'), ...scenes];
  const counts = parentCounts(nodes);
  return (
    candidates.find((candidate) => candidate.nodes.length > 0)?.nodes ??
    [...nodes.keys()].filter((index) => counts[index] === 0)
  );
}

/**
 * The visible nodes, depth first, and then those that are hidden by a node which is `blinking`: shown and hidden by a
 * clip.
 */
export function shownNodes(gltf: Gltf, hierarchy: Hierarchy, blinking: ReadonlySet<number>): PlacedNode[] {
  const shown: PlacedNode[] = [];
  const pending = rootsOf(gltf)
    .map((source) => ({ source, parent: undefined as number | undefined, underHidden: false }))
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { source, parent, underHidden } = next;
    const node = itemAt(gltf.nodes, source, 'node');
    const { visible } = node.extensions.KHR_node_visibility;
    if (!visible && !blinking.has(source)) continue;
    const index = hierarchy.place(source, parent);
    const hidden = underHidden || !visible;
    const mount = gltf.animations.length > 0 ? { node: index } : undefined;
    checkLimit('instances', shown.push({ node, source, placement: hierarchy.placements[index], mount, hidden }));
    for (const child of node.children.toReversed()) pending.push({ source: child, parent: index, underHidden: hidden });
  }
  return shown.sort((a, b) => Number(a.hidden) - Number(b.hidden));
}
