// Rays through a world where some surfaces are partly not there.
import { dot, ZERO } from '../../math/vector.ts';
import { features } from '../features.ts';
import { opacityAt } from '../materials/appearance.ts';
import { choose } from '../sampler.ts';
import { instanceAt, type World } from '../world.ts';
import { facetAt } from './facet.ts';
import { intersect } from './intersect.ts';
import { FAR, type Hit, type Ray } from './ray.ts';

/** The chance that a ray stops at the point it hit. Camera rays pass through the backs of single-sided surfaces, as in glTF. */
function solidity(world: World, ray: Ray, hit: Hit, fromCamera: boolean): number {
  const { instance, normal, coordinates } = facetAt(world, hit);
  if (features.singleSided && fromCamera && instance.doubleSided === 0 && dot(normal, ray.direction) > 0) return 0;
  return features.alpha && instance.opaque === 0 ? opacityAt(world.scene, instance.material, coordinates) : 1;
}

/** The first surface that stops the ray. The random number `u` decides at half-transparent ones. */
export function firstHit(world: World, ray: Ray, fromCamera: boolean, u: number): Hit {
  if (!features.alpha && !features.singleSided) return intersect(world, ray, false);
  let hit: Hit = { found: false, t: ray.tMin, instance: 0, triangle: 0, weights: ZERO, cost: 0 };
  let random = u;
  let searching = true;
  while (searching) {
    const next = intersect(world, { ...ray, tMin: hit.t }, false);
    hit = { ...next, cost: hit.cost + next.cost };
    searching = false;
    if (hit.found && (features.alpha || fromCamera)) {
      const stop = choose(random, solidity(world, ray, hit, fromCamera));
      random = stop.u;
      searching = !stop.taken;
    }
  }
  return hit;
}

/** The part of the light that gets from one end of the ray to the other. */
export function visibility(world: World, ray: Ray): number {
  if (!features.alpha) return intersect(world, ray, true).found ? 0 : 1;
  let passed = 1;
  let tMin = ray.tMin;
  while (passed > 0 && tMin < FAR) {
    const hit = intersect(world, { ...ray, tMin }, true);
    tMin = hit.found ? hit.t : FAR;
    if (hit.found) passed *= instanceAt(world, hit.instance).opaque === 1 ? 0 : 1 - solidity(world, ray, hit, false);
  }
  return passed;
}
