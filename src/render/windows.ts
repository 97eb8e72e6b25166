// Casts rays round the camera, to tell whether it stands in a room and where that room's windows are.
import { cameraRays } from '../camera/viewport.ts';
import type { Camera } from '../camera/camera.ts';
import { intersect, NEAREST } from '../kernels/geometry/intersect.ts';
import { RAY_START, rayFrom } from '../kernels/geometry/ray.ts';
import { nextStop, type Search } from '../kernels/geometry/visibility.ts';
import { isGlass } from '../kernels/materials/appearance.ts';
import { OUTDOORS } from '../kernels/media/nesting.ts';
import { instanceAt, openWorld, type World } from '../kernels/world.ts';
import { fract, GOLDEN } from '../math/scalar.ts';
import { add, addScaled, sub, vec2, ZERO, type Vec3 } from '../math/vector.ts';
import { squareToCap } from '../math/warp.ts';
import type { PackedScene } from '../packing/packed-scene.ts';

export interface Windows {
  /** Of all directions, from places about the room. */
  readonly share: number;
  /** The sum of the directions in which they lie. */
  readonly towards: Vec3;
}

/** Of all directions from the eye. Artists often leave out the wall behind the camera. */
const MOST_OPEN = 0.4;
const PLACES = 48;
const RAYS_A_PLACE = 16;
const MOST_PANES = 8;

/** Spread evenly over the sphere. */
const directions = (count: number): Vec3[] =>
  Array.from({ length: count }, (_, ray) => squareToCap(vec2((ray + 0.5) / count, fract(ray * GOLDEN)), 2));

function reachesSky(world: World, from: Vec3, direction: Vec3, search: Search): boolean {
  let { after } = search;
  for (let panes = 0; panes <= MOST_PANES; panes++) {
    const { hit, last } = nextStop(world, rayFrom(from, direction), { ...search, after });
    if (!hit.found) return true;
    if (!isGlass(world.scene, instanceAt(world, hit.instance).material)) return false;
    after = last;
  }
  return false;
}

/** Undefined if the camera is not walled in. */
export function windowsAround(scene: PackedScene, camera: Camera): Windows | undefined {
  const world = openWorld(scene.buffers);
  const eye = sub(camera.eye, scene.origin);
  const places = directions(PLACES).flatMap((direction) => {
    const hit = intersect(world, rayFrom(eye, direction), NEAREST);
    return hit.found ? [addScaled(eye, direction, hit.t / 2)] : [];
  });
  if (places.length < (1 - MOST_OPEN) * PLACES) return undefined;

  const rays = cameraRays(camera, 1, 1, scene.origin);
  const search = { ...NEAREST, after: RAY_START, camera: rays, media: OUTDOORS, shadow: false, u: 0.5 };
  const all = directions(places.length * RAYS_A_PLACE);
  const open = all.filter((direction, ray) => reachesSky(world, places[ray % places.length], direction, search));
  return { share: open.length / all.length, towards: open.reduce(add, ZERO) };
}
