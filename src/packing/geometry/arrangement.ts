// Where every instance stands, and the BVH over them. It is built again only when something moves.
import { EMPTY_BOUNDS, isEmpty, transformBounds, union, type Bounds } from '../../math/bounds.ts';
import { determinant, IDENTITY, multiply, translation, type Affine } from '../../math/matrix.ts';
import { abs, add, max, maxComponent, scale, splat, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import type { PlacedPart } from '../contents.ts';
import { FLOOR_MESH, floorPlacement } from '../floor.ts';
import { BOX_FLOATS, buildBvh, type Bvh } from '../../math/bvh.ts';
import { lowestPoint } from './lowest-point.ts';
import { nearbyOrigin, type MeshTree } from './mesh-tree.ts';

/** The `piece` of the floor's instance. */
export const FLOOR_PIECE = -1;

/**
 * The instances of one piece. There may be millions, so their placements are worked out when asked for, and not kept.
 */
export interface Batch {
  readonly piece: number;
  readonly tree: MeshTree;
  readonly firstInstance: number;
  readonly count: number;
  /** Whether it is the square that a section's cap is trimmed from. */
  readonly isCap?: boolean;
  /** From the tree's coordinates to the packed scene's. */
  placementOf(copy: number): Affine;
}

export interface Arrangement {
  /** PlacedPart by piece, then the floor. None is empty. */
  readonly batches: readonly Batch[];
  readonly instanceCount: number;
  /** Undefined when there are no instances. */
  readonly bvh: Bvh | undefined;
  readonly origin: Vec3;
  /**
   * In the world, without the floor and lamps. Its bottom is exact; its other sides may be loose around turned objects.
   */
  readonly bounds: Bounds;
}

interface Copies extends Pick<PlacedPart, 'copies' | 'placement' | 'swept'>, Pick<Batch, 'piece' | 'tree'> {}

const inWorld = ({ placement, tree }: Copies, copy: Affine): Affine =>
  multiply(multiply(placement, copy), translation(tree.origin));

/** A scale of zero is how files hide things. */
function isShown(placement: Affine): boolean {
  const volume = determinant(placement);
  return volume !== 0 && Number.isFinite(volume + maxComponent(abs(placement.translation)));
}

/** Leaves out the copies that cannot be seen, and measures the rest. */
function survey(all: readonly Copies[]): { shown: Copies[]; bounds: Bounds } {
  const shown: Copies[] = [];
  let loose = EMPTY_BOUNDS;
  let bottom = Infinity;
  for (const group of all) {
    const copies = group.copies.filter((copy) => {
      const placement = inWorld(group, copy);
      if (!isShown(placement)) return false;
      const box = transformBounds(placement, group.tree.bounds);
      loose = union(loose, box);
      if (box.min.y < bottom) bottom = lowestPoint(group.tree, placement, bottom);
      return true;
    });
    if (copies.length > 0) shown.push(copies.length < group.copies.length ? { ...group, copies } : group);
  }
  return { shown, bounds: { min: vec3(loose.min.x, bottom, loose.min.z), max: loose.max } };
}

function buildInstanceBvh(batches: readonly Batch[], instanceCount: number): Bvh {
  const boxes = new Float32Array(instanceCount * BOX_FLOATS);
  for (const batch of batches) {
    for (let copy = 0; copy < batch.count; copy++) {
      // Kernels move rays into the mesh in float32, so the box needs room for that rounding.
      const box = transformBounds(batch.placementOf(copy), batch.tree.bounds);
      const size = max(abs(box.min), abs(box.max));
      const margin = scale(add(size, splat(1e-3 * maxComponent(size))), 4e-7);
      const [low, high] = [sub(box.min, margin), add(box.max, margin)];
      boxes.set([low.x, low.y, low.z, high.x, high.y, high.z], (batch.firstInstance + copy) * BOX_FLOATS);
    }
  }
  return buildBvh(boxes, { maxLeafSize: 1, stepCost: 0 });
}

/** The floor lies under the whole of a clip, so that it does not follow a model that jumps. */
function overFloor(all: readonly Copies[], present: Bounds): Bounds {
  const sweeps = all.flatMap(({ swept }) => swept ?? []);
  if (sweeps.length === 0) return present;
  const still = survey(all.filter(({ tree, swept }) => tree.bvh && !swept)).bounds;
  const bounds = sweeps.reduce(union, still);
  return isEmpty(bounds) ? present : bounds;
}

export function arrange(
  pieces: readonly PlacedPart[],
  withFloor: boolean,
  treeOf: (mesh: Mesh) => MeshTree,
): Arrangement {
  const groups = pieces.map(({ mesh, copies, placement, swept }, piece) => ({
    piece,
    tree: treeOf(mesh),
    copies,
    placement,
    swept,
  }));
  // Lamps and caps take up no room of their own.
  const isExtra = ({ piece }: Copies): boolean => pieces[piece].lamp === true || pieces[piece].cap !== undefined;
  const all = groups.filter((group) => !isExtra(group));
  const { shown: measured, bounds } = survey(all.filter(({ tree }) => tree.bvh));
  const shown = [...measured, ...survey(groups.filter(isExtra)).shown].sort((a, b) => a.piece - b.piece);
  if (shown.length === 0) return { batches: [], instanceCount: 0, bvh: undefined, origin: ZERO, bounds };

  if (withFloor && !isEmpty(bounds))
    shown.push({
      piece: FLOOR_PIECE,
      tree: treeOf(FLOOR_MESH),
      copies: [IDENTITY],
      placement: floorPlacement(overFloor(all, bounds)),
    });
  const origin = nearbyOrigin(bounds);
  let instanceCount = 0;
  const batches = shown.map((group): Batch => {
    const { piece, tree, copies } = group;
    const placementOf = (copy: number): Affine => {
      const placement = inWorld(group, copies[copy]);
      return { ...placement, translation: sub(placement.translation, origin) };
    };
    instanceCount += copies.length;
    return {
      piece,
      tree,
      firstInstance: instanceCount - copies.length,
      count: copies.length,
      isCap: pieces[piece]?.cap !== undefined,
      placementOf,
    };
  });
  return { batches, instanceCount, bvh: buildInstanceBvh(batches, instanceCount), origin, bounds };
}

/** Whether the two would be arranged alike. */
export function sameArrangement(a: readonly PlacedPart[], b: readonly PlacedPart[]): boolean {
  const same = (one: PlacedPart, other: PlacedPart): boolean =>
    one.mesh === other.mesh &&
    one.copies === other.copies &&
    JSON.stringify([one.placement, one.swept]) === JSON.stringify([other.placement, other.swept]);
  return a.length === b.length && a.every((piece, index) => same(piece, b[index]));
}
