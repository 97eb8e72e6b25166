// How large a mesh is, and whether it is closed.
import { determinant, type Affine } from '../../math/matrix.ts';
import { centerOf } from '../../math/bounds.ts';
import { add, addScaled, combine, cross, dot, length, scale, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { MeshTree } from './mesh-tree.ts';

export interface Measures {
  readonly area: number;
  /** The sum of the faces' areas times their normals. It is zero for a closed mesh. */
  readonly facing: Vec3;
  /** Negative if the faces point inwards. It means little unless the mesh is closed. */
  readonly volume: number;
}

const known = new WeakMap<MeshTree, Measures>();

/** The volume is measured from the middle of the mesh's box. */
function measureTree(tree: MeshTree): Measures {
  const { positions, indices } = tree.mesh;
  const middle = add(centerOf(tree.bounds), tree.origin);
  const corner = (at: number): Vec3 =>
    sub(vec3(positions[3 * indices[at]], positions[3 * indices[at] + 1], positions[3 * indices[at] + 2]), middle);
  let [area, volume, facing] = [0, 0, ZERO];
  for (const triangle of tree.bvh!.order) {
    const a = corner(3 * triangle);
    const doubled = cross(sub(corner(3 * triangle + 1), a), sub(corner(3 * triangle + 2), a));
    area += length(doubled) / 2;
    volume += dot(a, doubled) / 6;
    facing = addScaled(facing, doubled, 0.5);
  }
  return { area, facing, volume };
}

/** Once placed. The area is exact for a flat mesh and under an even scale. */
export function measuresOf(tree: MeshTree, placement: Affine): Measures {
  if (!known.has(tree)) known.set(tree, measureTree(tree));
  const own = known.get(tree)!;
  const { x, y, z } = placement;
  const growth = determinant(placement);
  const facing = scale(combine(cross(y, z), cross(z, x), cross(x, y), own.facing), Math.sign(growth));
  const curved = Math.max(own.area - length(own.facing), 0);
  return { area: length(facing) + curved * Math.abs(growth) ** (2 / 3), facing, volume: own.volume * Math.abs(growth) };
}
