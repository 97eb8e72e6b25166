// Where every instance stands, and the BVH over them. It is built again only when something moves.
import { EMPTY_BOUNDS, isEmpty, transformBounds, union, type Bounds } from '../../math/bounds.ts';
import { determinant, multiply, translation, type Affine } from '../../math/matrix.ts';
import { abs, add, max, maxComponent, negate, scale, splat, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import type { Piece } from '../contents.ts';
import { FLOOR_MESH, floorPlacement } from '../floor.ts';
import { BOX_FLOATS, buildBvh, type Bvh } from './build-bvh.ts';
import { nearbyOrigin, type MeshTree } from './mesh-tree.ts';

/** The `piece` of the floor's instance. */
export const FLOOR_PIECE = -1;

export interface PlacedMesh {
  readonly piece: number;
  readonly tree: MeshTree;
  /** From the tree's coordinates to the packed scene's. */
  readonly placement: Affine;
}

export interface Arrangement {
  /** Piece by piece, then the floor. */
  readonly instances: readonly PlacedMesh[];
  /** Undefined when there are none. */
  readonly bvh: Bvh | undefined;
  readonly origin: Vec3;
  /** In the world, without the floor. Its bottom is exact; its other sides may be loose around turned objects. */
  readonly bounds: Bounds;
}

/** The height of the instance's lowest vertex, or `ceiling` if none is lower. */
function lowestPoint({ tree, placement }: PlacedMesh, box: Bounds, ceiling: number): number {
  const { x, y, z, translation: offset } = placement;
  if (box.min.y >= ceiling || [x.y, y.y, z.y].filter((part) => part !== 0).length === 1) return Math.min(box.min.y, ceiling);
  const { mesh: { positions, indices }, origin } = tree;
  let lowest = ceiling;
  for (const triangle of tree.bvh!.order) {
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * indices[3 * triangle + corner];
      lowest = Math.min(lowest, (positions[at] - origin.x) * x.y + (positions[at + 1] - origin.y) * y.y + (positions[at + 2] - origin.z) * z.y + offset.y);
    }
  }
  return lowest;
}

function boundsOf(instances: readonly PlacedMesh[]): Bounds {
  const boxed = instances.map((instance) => ({ instance, box: transformBounds(instance.placement, instance.tree.bounds) }));
  const all = boxed.reduce((bounds, { box }) => union(bounds, box), EMPTY_BOUNDS);
  const lowestFirst = boxed.toSorted((a, b) => a.box.min.y - b.box.min.y);
  const bottom = lowestFirst.reduce((lowest, { instance, box }) => lowestPoint(instance, box, lowest), Infinity);
  return { min: vec3(all.min.x, bottom, all.min.z), max: all.max };
}

function buildInstanceBvh(instances: readonly PlacedMesh[]): Bvh {
  const boxes = new Float32Array(instances.length * BOX_FLOATS);
  instances.forEach(({ tree, placement }, index) => {
    // Kernels move rays into the mesh in float32, so the box needs room for that rounding.
    const box = transformBounds(placement, tree.bounds);
    const size = max(abs(box.min), abs(box.max));
    const margin = scale(add(size, splat(1e-3 * maxComponent(size))), 4e-7);
    const [low, high] = [sub(box.min, margin), add(box.max, margin)];
    boxes.set([low.x, low.y, low.z, high.x, high.y, high.z], index * BOX_FLOATS);
  });
  return buildBvh(boxes, { maxLeafSize: 1, stepCost: 0 });
}

export function arrange(pieces: readonly Piece[], withFloor: boolean, treeOf: (mesh: Mesh) => MeshTree): Arrangement {
  const inWorld: PlacedMesh[] = [];
  pieces.forEach(({ mesh, copies, placement: ofObject }, piece) => {
    const tree = treeOf(mesh);
    for (const copy of tree.bvh ? copies : []) {
      const placement = multiply(multiply(ofObject, copy), translation(tree.origin));
      // A scale of zero is how files hide things.
      const volume = determinant(placement);
      if (volume !== 0 && Number.isFinite(volume + maxComponent(abs(placement.translation)))) inWorld.push({ piece, tree, placement });
    }
  });
  const bounds = boundsOf(inWorld);
  if (isEmpty(bounds)) return { instances: [], bvh: undefined, origin: ZERO, bounds };

  if (withFloor) inWorld.push({ piece: FLOOR_PIECE, tree: treeOf(FLOOR_MESH), placement: floorPlacement(bounds) });
  const origin = nearbyOrigin(bounds);
  const instances = inWorld.map((instance) => ({ ...instance, placement: multiply(translation(negate(origin)), instance.placement) }));
  return { instances, bvh: buildInstanceBvh(instances), origin, bounds };
}

/** Whether the two would be arranged alike. */
export function sameArrangement(a: readonly Piece[], b: readonly Piece[]): boolean {
  const same = (one: Piece, other: Piece): boolean =>
    one.mesh === other.mesh && one.copies === other.copies && JSON.stringify(one.placement) === JSON.stringify(other.placement);
  return a.length === b.length && a.every((piece, index) => same(piece, b[index]));
}
