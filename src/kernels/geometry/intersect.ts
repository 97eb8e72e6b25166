// What a ray hits: a walk through the tree of instances, and from each of its leaves through that mesh's own tree.
import { callDevice } from '../../math/device-call.ts';
import { readItem } from '../../math/records.ts';
import { abs, combine, maxComponent, sub, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { BACK_FACE_BIAS, BVH_END, NONE, SEEN_BY, TRIANGLE } from '../layouts.ts';
import { instanceAt, type Instance, type World } from '../world.ts';
import { nextLeaf, startWalk } from './bvh.ts';
import { NO_HIT, RAY_START, type Hit, type Place, type Ray } from './ray.ts';
import { FOUND, SEARCH } from './search-layouts.ts';
import { isCutAway } from './section.ts';
import { intersectTriangle, shearRay, type Triangle } from './triangle.ts';

export interface Query {
  /** For shadow rays: the first hit found on an opaque instance will do. */
  readonly anyOpaque: boolean;
  /** Camera rays pass through the backs of single-sided surfaces, as in glTF. */
  readonly fromCamera: boolean;
  /** Only hits that come after this one count. */
  readonly after: Place;
}

export const NEAREST: Query = { anyOpaque: false, fromCamera: false, after: RAY_START };

type Search = { -readonly [Field in keyof Hit]: Hit[Field] };

export const triangleAt = (world: World, instance: Instance, index: number): Triangle =>
  readItem(TRIANGLE, world.scene.geometry, instance.triangles, index);

/** Rounding in t grows with this. */
export const magnitudeAt = (ray: Ray, t: number): number => t + maxComponent(abs(ray.origin));

const vectorToMesh = (instance: Instance, v: Vec3): Vec3 =>
  combine(instance.inverseX, instance.inverseY, instance.inverseZ, v);

const comesAfter = (a: Place, b: Place): boolean =>
  a.depth > b.depth || (a.depth === b.depth && a.instance > b.instance);

/** Brings `nearest` up to date with one instance. Returns true if the search may stop. */
function searchInstance(
  world: World,
  index: number,
  ray: Ray,
  { anyOpaque, fromCamera, after }: Query,
  nearest: Search,
): boolean {
  // The direction is not normalised again, so t means the same in the mesh as in the world.
  const instance = instanceAt(world, index);
  const local = shearRay(
    vectorToMesh(instance, sub(ray.origin, instance.position)),
    vectorToMesh(instance, ray.direction),
  );
  const walk = startWalk(instance.tree, local.origin, local.direction);
  if (features.partlySeen && instance.seenBy === (fromCamera ? SEEN_BY.allButCamera : SEEN_BY.cameraOnly))
    walk.node = BVH_END;
  const anyHitWillDo = anyOpaque && instance.opaque === 1;
  const singleSided = features.singleSided && instance.doubleSided === 0;
  const resumes = features.alpha || features.transmission || features.media || features.shells;
  let done = false;
  while (walk.node !== BVH_END && !done) {
    const leaf = nextLeaf(world.scene.geometry, walk, Math.min(nearest.depth, ray.tMax));
    for (let triangle = leaf.first; triangle < leaf.first + leaf.count; triangle++) {
      const corners = triangleAt(world, instance, triangle);
      const { t, weights, front } = intersectTriangle(local, corners);
      if (t > ray.tMin && t < ray.tMax && !isCutAway(world, instance, corners, weights)) {
        const behind = singleSided && !front;
        const place = {
          t,
          depth: t + magnitudeAt(ray, t) * (behind ? BACK_FACE_BIAS : instance.depthBias),
          instance: index,
        };
        if (
          !(behind && fromCamera) &&
          (resumes ? comesAfter(place, after) && comesAfter(nearest, place) : place.depth < nearest.depth)
        ) {
          nearest.t = t;
          nearest.depth = place.depth;
          nearest.instance = index;
          nearest.triangle = triangle;
          nearest.weights = weights;
          nearest.front = front;
          done = anyHitWillDo;
        }
      }
    }
    nearest.cost += leaf.boxesTested + leaf.count;
  }
  return done;
}

function searchTrees(world: World, ray: Ray, query: Query): Hit {
  const nearest: Search = { ...NO_HIT };
  const walk = startWalk(world.header.instanceTree, ray.origin, ray.direction);
  if (world.header.instanceTree === NONE) walk.node = BVH_END;
  while (walk.node !== BVH_END) {
    const leaf = nextLeaf(world.scene.tables, walk, Math.min(nearest.depth, ray.tMax));
    nearest.cost += leaf.boxesTested;
    if (leaf.count > 0) {
      const done = searchInstance(world, leaf.first, ray, query, nearest);
      if (done) walk.node = BVH_END;
    }
  }
  return { ...nearest, found: nearest.instance !== NONE };
}

function searchOnDevice({ scene }: World, ray: Ray, { anyOpaque, fromCamera, after }: Query): Hit {
  // The device meets hits in an order that depends on other rays. Behind glass that bends, or behind a shell, that would show.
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
