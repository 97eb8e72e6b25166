// A mesh made ready for tracing: cleaned of triangles that cannot be hit, brought near the origin, and sorted into a
// BVH.
import { EMPTY_BOUNDS, type Bounds } from '../../math/bounds.ts';
import { lerp, saturate } from '../../math/scalar.ts';
import { vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { BOX_FLOATS, buildBvh, type Bvh } from '../../math/bvh.ts';

export interface MeshTree {
  readonly mesh: Mesh;
  /** Undefined when no triangle is left. Its `order` holds the mesh's own triangle numbers. */
  readonly bvh: Bvh | undefined;
  /** Taken off every vertex. The boxes of `bvh`, and `bounds`, have had it taken off. */
  readonly origin: Vec3;
  readonly bounds: Bounds;
  readonly flatTriangles: number;
  readonly brokenTriangles: number;
  readonly zeroNormals: number;
}

/** In a scene of more triangles than this, all leaves are as full as a large mesh's, so that trees take less memory. */
const HUGE_SCENE = 1_000_000;

/**
 * In triangle tests. A tree that outgrows the caches makes each step wait for memory, while a leaf's triangles lie
 * together.
 */
const STEP_COST = { cached: 1.5, uncached: 4 };

/** Rises evenly with the tree's depth, from ten thousand triangles to a million. */
const stepCostFor = (triangles: number): number =>
  lerp(STEP_COST.cached, STEP_COST.uncached, saturate(Math.log10(triangles / 10_000) / 2));

/**
 * The box's centre, along each axis where the box lies well away from zero. Taking that off a float32 inside the box is
 * exact.
 */
export function nearbyOrigin({ min, max }: Bounds): Vec3 {
  const middle = (low: number, high: number): number =>
    Math.abs(low + high) > 4 * (high - low) ? Math.fround((low + high) / 2) : 0;
  return vec3(middle(min.x, max.x), middle(min.y, max.y), middle(min.z, max.z));
}

/** The square of twice the triangle's area; not finite if a corner is not. The arguments are offsets into `p`. */
export function areaMeasure(p: Float32Array, a: number, b: number, c: number): number {
  const ux = p[b] - p[a];
  const uy = p[b + 1] - p[a + 1];
  const uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a];
  const vy = p[c + 1] - p[a + 1];
  const vz = p[c + 2] - p[a + 2];
  return (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2;
}

function countZeroNormals(normals: Float32Array = new Float32Array()): number {
  let count = 0;
  for (let at = 0; at < normals.length; at += 3) {
    const size = Math.abs(normals[at]) + Math.abs(normals[at + 1]) + Math.abs(normals[at + 2]);
    if (!(size > 0 && size < Infinity)) count++;
  }
  return count;
}

const rootBounds = ({ boxes }: Bvh): Bounds => ({
  min: vec3(boxes[0], boxes[1], boxes[2]),
  max: vec3(boxes[3], boxes[4], boxes[5]),
});

/** Shifts the boxes in place. */
export function aroundOrigin(bvh: Bvh): Pick<MeshTree, 'bvh' | 'origin' | 'bounds'> {
  const origin = nearbyOrigin(rootBounds(bvh));
  const shift = [origin.x, origin.y, origin.z];
  for (let i = 0; i < bvh.boxes.length; i++) bvh.boxes[i] -= shift[i % 3];
  return { bvh, origin, bounds: rootBounds(bvh) };
}

export function buildMeshTree(mesh: Mesh, sceneTriangles: number): MeshTree {
  const { positions, indices } = mesh;
  const total = Math.floor(indices.length / 3);
  const boxes = new Float32Array(total * BOX_FLOATS);
  const kept = new Uint32Array(total);
  let count = 0;
  let flatTriangles = 0;
  for (let triangle = 0; triangle < total; triangle++) {
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    const area = areaMeasure(positions, a, b, c);
    if (area === 0) flatTriangles++;
    if (!(area > 0 && area < Infinity)) continue;
    for (let axis = 0; axis < 3; axis++) {
      boxes[count * BOX_FLOATS + axis] = Math.min(positions[a + axis], positions[b + axis], positions[c + axis]);
      boxes[count * BOX_FLOATS + axis + 3] = Math.max(positions[a + axis], positions[b + axis], positions[c + axis]);
    }
    kept[count++] = triangle;
  }
  const faults = {
    flatTriangles,
    brokenTriangles: total - count - flatTriangles,
    zeroNormals: countZeroNormals(mesh.normals),
  };
  if (count === 0) return { mesh, bvh: undefined, origin: ZERO, bounds: EMPTY_BOUNDS, ...faults };

  const stepCost = sceneTriangles > HUGE_SCENE ? STEP_COST.uncached : stepCostFor(count);
  const bvh = buildBvh(boxes.subarray(0, count * BOX_FLOATS), { maxLeafSize: 8, stepCost });
  for (let place = 0; place < count; place++) bvh.order[place] = kept[bvh.order[place]];
  return { mesh, ...aroundOrigin(bvh), ...faults };
}
