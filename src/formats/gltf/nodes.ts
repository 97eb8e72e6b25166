// Which of a glTF's nodes are shown, and where each one is.
import type { Affine } from '../../math/matrix.ts';
import { vec3, vec4, type Vec3 } from '../../math/vector.ts';
import { fromQuaternion } from '../../scene/motion/nodes.ts';
import { TOP } from '../../scene/paths.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Frame } from '../source/rig.ts';
import { SourceScene } from '../source/scene.ts';
import { parentCounts, type Hierarchy } from './hierarchy.ts';
import { itemAt, type Gltf, type GltfNode } from './schema.ts';

export interface PlacedNode {
  readonly node: GltfNode;
  /** Its index in the file. */
  readonly source: number;
  /** In the scene's tree. */
  readonly named: number;
  /** If it is hidden at rest, a clip may show it. */
  readonly frame: Frame;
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
export function shownNodes(
  gltf: Gltf,
  hierarchy: Hierarchy,
  blinking: ReadonlySet<number>,
  scene: SourceScene,
): PlacedNode[] {
  const shown: PlacedNode[] = [];
  const pending = rootsOf(gltf)
    .map((source) => ({ source, parent: undefined as number | undefined, above: TOP }))
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { source, parent, above } = next;
    const node = itemAt(gltf.nodes, source, 'node');
    const { visible } = node.extensions.KHR_node_visibility;
    if (!visible && !blinking.has(source)) continue;
    const index = hierarchy.place(source, parent);
    const named = scene.addNode(node.name || gltf.meshes[node.mesh ?? -1]?.name || '', above);
    const frame = scene.rig.frameOf(index);
    const placed = { node, source, named, frame: gltf.animations.length > 0 ? frame : { placement: frame.placement } };
    checkLimit('instances', shown.push(placed));
    for (const child of node.children.toReversed()) pending.push({ source: child, parent: index, above: named });
  }
  return shown.sort((a, b) => Number(a.frame.isHidden === true) - Number(b.frame.isHidden === true));
}
