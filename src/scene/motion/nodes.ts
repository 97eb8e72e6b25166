// Where the nodes of a hierarchy are.
import { compose, IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { ONE, scale, vec3, vec4, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import type { MotionNode, Mount } from './motion.ts';

export const NO_ROTATION = vec4(0, 0, 0, 1);

/**
 * Scales, turns by a quaternion, and moves. A quaternion not of unit length distorts, just as it does in other viewers.
 */
export function fromQuaternion(translation: Vec3, { x, y, z, w }: Vec4, size: Vec3): Affine {
  return {
    x: scale(vec3(1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)), size.x),
    y: scale(vec3(2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)), size.y),
    z: scale(vec3(2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)), size.z),
    translation,
  };
}

export function localPlacement({
  matrix,
  translation = ZERO,
  rotation = NO_ROTATION,
  euler,
  scale: size = ONE,
}: MotionNode): Affine {
  if (matrix) return matrix;
  return euler
    ? multiply(fromQuaternion(translation, rotation, ONE), compose(ZERO, euler, size))
    : fromQuaternion(translation, rotation, size);
}

/** From each node's coordinates to the model's. */
export function nodePlacements(nodes: readonly MotionNode[]): Affine[] {
  const placements: Affine[] = [];
  for (const node of nodes)
    placements.push(
      node.parent === undefined ? localPlacement(node) : multiply(placements[node.parent], localPlacement(node)),
    );
  return placements;
}

/** For each node, whether it or any above it passes the test. */
export function inherited(nodes: readonly MotionNode[], test: (node: MotionNode, index: number) => boolean): boolean[] {
  const passed: boolean[] = [];
  nodes.forEach((node, index) => passed.push(test(node, index) || (node.parent !== undefined && passed[node.parent])));
  return passed;
}

export const mountPlacement = ({ node, offset = IDENTITY }: Mount, placements: readonly Affine[]): Affine =>
  multiply(placements[node], offset);
