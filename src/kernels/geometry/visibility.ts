// Rays through a world where some surfaces are not there: cut-outs, shells that the camera looks through, and the sides
// of a solid that lie within another.
import type { CameraRays } from '../../camera/viewport.ts';
import { features } from '../features.ts';
import { NONE, SEEN_BY } from '../layouts.ts';
import { isGlass, opacityAt } from '../materials/appearance.ts';
import { crossing, entering, isIn, type Media } from '../media/nesting.ts';
import { choose } from '../sampler.ts';
import { instanceAt, type Instance, type World } from '../world.ts';
import { facetAt } from './facet.ts';
import { magnitudeAt } from './hit-order.ts';
import { intersect, type Query } from './intersect.ts';
import { NO_HIT, placeOf, type Hit, type Place, type Ray } from './ray.ts';
import { isSeenThrough } from './shells.ts';

export interface Search extends Query {
  readonly camera: CameraRays;
  readonly media: Media;
  /**
   * A shadow ray goes on through half-transparent surfaces, the weaker for them. Any other stops or passes as `u`
   * decides.
   */
  readonly shadow: boolean;
  readonly u: number;
}

/** The first surface that is really there. */
export interface Stop {
  readonly hit: Hit;
  /** What a shadow ray kept of its light on the way. */
  readonly passed: number;
  /** What lies on the ray's side of the surface, and on the other. */
  readonly here: Media;
  readonly beyond: Media;
  /** The hit; or, where another solid touches there, that one's face. */
  readonly last: Place;
}

/** Faces of two solids that are this close, relative to `magnitudeAt`, make one boundary. */
const TOUCHING = 2e-5;

/** The chance that a ray stops at the point it hit. */
function solidity(world: World, search: Search, hit: Hit): number {
  const facet = facetAt(world, hit);
  const { instance } = facet;
  if (
    features.shells &&
    instance.seenBy === SEEN_BY.shell &&
    !search.fromCamera &&
    isSeenThrough(world, search.camera, facet)
  )
    return 0;
  return features.alpha && instance.opaque === 0 ? opacityAt(world.scene, instance.material, facet.coordinates) : 1;
}

export const goesInwards = (instance: Instance, hit: Hit): boolean => hit.front === (instance.insideOut === 0);

export function nextStop(world: World, ray: Ray, search: Search): Stop {
  const { media } = search;
  if (!(features.alpha || features.media || features.shells)) {
    const hit = intersect(world, ray, search);
    return { hit, passed: 1, here: media, beyond: media, last: placeOf(hit) };
  }

  let stop: Stop = { hit: NO_HIT, passed: 1, here: media, beyond: media, last: search.after };
  let random = search.u;
  let cost = 0;
  let searching = true;
  while (searching) {
    // Once a solid's face is found, the search goes on just far enough to find any that touch it.
    const found = features.nestedMedia && stop.hit.found;
    const tMax = found ? Math.min(ray.tMax, stop.hit.t + TOUCHING * magnitudeAt(ray, stop.hit.t)) : ray.tMax;
    const hit = intersect(
      world,
      { ...ray, tMax },
      { ...search, anyOpaque: search.anyOpaque && !found, after: stop.last },
    );
    cost += hit.cost;
    searching = false;
    if (hit.found) {
      const instance = instanceAt(world, hit.instance);
      const bounds = features.media && instance.medium !== NONE;
      const inwards = goesInwards(instance, hit);
      if (found) {
        searching = bounds && hit.instance !== stop.hit.instance;
        if (searching) stop = { ...stop, beyond: crossing(stop.beyond, instance.medium, inwards), last: placeOf(hit) };
      } else {
        const solid = features.alpha || features.shells ? solidity(world, search, hit) : 1;
        const weighs = search.shadow && solid < 1 && !isGlass(world.scene, instance.material);
        const chance = choose(random, weighs ? 0 : solid);
        random = chance.u;

        // A ray that leaves a solid which it never entered was inside all along.
        const crosses = bounds && chance.taken;
        const here =
          crosses && !inwards && !isIn(stop.here, instance.medium) ? entering(stop.here, instance.medium) : stop.here;
        const beyond = crosses ? crossing(here, instance.medium, inwards) : here;
        const stops = chance.taken && !(crosses && beyond.x === here.x);
        stop = {
          hit: stops ? hit : NO_HIT,
          passed: weighs ? stop.passed * (1 - solid) : stop.passed,
          here: stops ? here : beyond,
          beyond,
          last: placeOf(hit),
        };
        searching = !stops || (features.nestedMedia && bounds);
      }
    }
  }
  return { ...stop, hit: { ...stop.hit, cost } };
}
