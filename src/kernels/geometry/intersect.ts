// What a ray hits: a walk through the tree of instances, and from each of its leaves through that mesh's own tree.
import { readItem } from '../../math/records.ts';
import { combine, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { BVH_END, NONE, TRIANGLE } from '../layouts.ts';
import { instanceAt, type Instance, type World } from '../world.ts';
import { nextLeaf, startWalk } from './bvh.ts';
import type { Hit, Ray } from './ray.ts';
import { isCutAway } from './section.ts';
import { intersectTriangle, shearRay, type Triangle } from './triangle.ts';

type Search = { -readonly [Field in keyof Hit]: Hit[Field] };

export const triangleAt = (world: World, instance: Instance, index: number): Triangle =>
  readItem(TRIANGLE, world.scene.geometry, instance.triangles, index);

const vectorToMesh = (instance: Instance, v: Vec3): Vec3 => combine(instance.inverseX, instance.inverseY, instance.inverseZ, v);

/** Brings `nearest` up to date with one instance. Returns true if the search may stop. */
function searchInstance(world: World, index: number, ray: Ray, anyOpaque: boolean, nearest: Search): boolean {
  // The direction is not normalised again, so t means the same in the mesh as in the world.
  const instance = instanceAt(world, index);
  const local = shearRay(vectorToMesh(instance, sub(ray.origin, instance.position)), vectorToMesh(instance, ray.direction));
  const walk = startWalk(instance.tree, local.origin, local.direction);
  const anyHitWillDo = anyOpaque && instance.opaque === 1;
  let done = false;
  while (walk.node !== BVH_END && !done) {
    const leaf = nextLeaf(world.scene.geometry, walk, nearest.t);
    for (let triangle = leaf.first; triangle < leaf.first + leaf.count; triangle++) {
      const corners = triangleAt(world, instance, triangle);
      const hit = intersectTriangle(local, corners);
      if (hit.t > ray.tMin && hit.t < nearest.t && !isCutAway(world, instance, corners, hit.weights)) {
        nearest.t = hit.t;
        nearest.instance = index;
        nearest.triangle = triangle;
        nearest.weights = hit.weights;
        done = anyHitWillDo;
      }
    }
    nearest.cost += leaf.boxesTested + leaf.count;
  }
  return done;
}

/** The nearest hit; or with `anyOpaque`, for shadow rays, the first one found on an opaque instance. */
export function intersect(world: World, ray: Ray, anyOpaque: boolean): Hit {
  const nearest: Search = { found: false, t: ray.tMax, instance: NONE, triangle: 0, weights: ZERO, cost: 0 };
  const walk = startWalk(world.header.instanceTree, ray.origin, ray.direction);
  if (world.header.instanceTree === NONE) walk.node = BVH_END;
  while (walk.node !== BVH_END) {
    const leaf = nextLeaf(world.scene.tables, walk, nearest.t);
    nearest.cost += leaf.boxesTested;
    if (leaf.count > 0) {
      const done = searchInstance(world, leaf.first, ray, anyOpaque, nearest);
      if (done) walk.node = BVH_END;
    }
  }
  return { ...nearest, found: nearest.instance !== NONE };
}
