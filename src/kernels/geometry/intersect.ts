// What a ray hits: a walk through the tree of instances, and from each of its leaves through that mesh's own tree.
import { callDevice } from '../../math/device-call.ts';
import { readItem, type RecordOf } from '../../math/records.ts';
import { combine, sub, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { BVH_END, NONE, TRIANGLE } from '../layouts.ts';
import { instanceAt, type Instance, type World } from '../world.ts';
import { nextLeaf, startTraversal } from './bvh.ts';
import { isHidden, judge, type Rules } from './hit-order.ts';
import { NO_HIT, RAY_START, type Hit, type Place, type Ray } from './ray.ts';
import { FOUND, SEARCH } from './search-layouts.ts';
import { isCutAway } from './section.ts';
import { measureHit, pierce, shearOf } from './triangle.ts';

export interface Query extends Rules {
  readonly after: Place;
}

/** As in `INSTANCE`. */
export interface Placement {
  readonly inverseX: Vec3;
  readonly inverseY: Vec3;
  readonly inverseZ: Vec3;
  readonly position: Vec3;
}

export const NEAREST: Query = { anyOpaque: false, fromCamera: false, after: RAY_START };

type Search = { -readonly [Field in keyof Hit]: Hit[Field] };

export const triangleAt = (world: World, instance: Instance, index: number): RecordOf<typeof TRIANGLE> =>
  readItem(TRIANGLE, world.scene.geometry, instance.triangles, index);

export const vectorToMesh = (instance: Placement, v: Vec3): Vec3 =>
  combine(instance.inverseX, instance.inverseY, instance.inverseZ, v);
export const pointToMesh = (instance: Placement, point: Vec3): Vec3 =>
  vectorToMesh(instance, sub(point, instance.position));

/** Brings `nearest` up to date with one instance. Returns true if the search may stop. */
function searchInstance(world: World, index: number, ray: Ray, query: Query, nearest: Search): boolean {
  // The direction is not normalised again, so t means the same in the mesh as in the world.
  const instance = instanceAt(world, index);
  const direction = vectorToMesh(instance, ray.direction);
  const local = { origin: pointToMesh(instance, ray.origin), direction, ...shearOf(direction) };
  const traversal = startTraversal(instance.tree, local.origin, direction);
  if (isHidden(instance, query.fromCamera)) traversal.node = BVH_END;
  let done = false;
  while (traversal.node !== BVH_END && !done) {
    const leaf = nextLeaf(world.scene.geometry, traversal, Math.min(nearest.depth, ray.tMax));
    for (let triangle = leaf.first; triangle < leaf.first + leaf.count; triangle++) {
      const corners = triangleAt(world, instance, triangle);
      const { inside, areas } = pierce(local, corners);
      if (inside) {
        const hit = { ...measureHit(local, corners, areas), instance: index, triangle };
        const { leads, depth, suffices } = judge(ray, query, instance, hit, nearest);
        if (leads && !isCutAway(world, instance, corners, hit.weights)) {
          nearest.t = hit.t;
          nearest.depth = depth;
          nearest.instance = index;
          nearest.triangle = triangle;
          nearest.weights = hit.weights;
          nearest.front = hit.front;
          done = suffices;
        }
      }
    }
    nearest.cost += leaf.boxesTested + leaf.count;
  }
  return done;
}

function searchTrees(world: World, ray: Ray, query: Query): Hit {
  const nearest: Search = { ...NO_HIT };
  const traversal = startTraversal(world.header.instanceTree, ray.origin, ray.direction);
  if (world.header.instanceTree === NONE) traversal.node = BVH_END;
  while (traversal.node !== BVH_END) {
    const leaf = nextLeaf(world.scene.tables, traversal, Math.min(nearest.depth, ray.tMax));
    nearest.cost += leaf.boxesTested;
    if (leaf.count > 0) {
      const done = searchInstance(world, leaf.first, ray, query, nearest);
      if (done) traversal.node = BVH_END;
    }
  }
  return { ...nearest, found: nearest.instance !== NONE };
}

function searchOnDevice({ scene }: World, ray: Ray, { anyOpaque, fromCamera, after }: Query): Hit {
  // The device meets hits in an order that depends on other rays. Behind glass that bends, or behind a shell, that
  // would show.
  const mayStop = anyOpaque && !features.media && !features.shells;
  const question = {
    ...ray,
    anyOpaque: mayStop ? 1 : 0,
    fromCamera: fromCamera ? 1 : 0,
    afterDepth: after.depth,
    afterInstance: after.instance,
  };
  const hit = callDevice(SEARCH, FOUND, question, scene.tables, scene.geometry);
  return { ...hit, front: hit.front === 1, found: hit.instance !== NONE };
}

export const intersect = (world: World, ray: Ray, query: Query): Hit =>
  features.deviceSearch && !features.sections ? searchOnDevice(world, ray, query) : searchTrees(world, ray, query);
