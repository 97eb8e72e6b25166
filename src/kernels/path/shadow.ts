// Follows a shadow ray to its light, through any clear glass and any medium on the way.
import { fract } from '../../math/scalar.ts';
import { addScaled, length, maxComponent, mul, negate, ONE, scale, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR, RAY_START, rayFrom, type Ray } from '../geometry/ray.ts';
import { departure } from '../geometry/surface.ts';
import { nextStop, type Search } from '../geometry/visibility.ts';
import { isGlass } from '../materials/appearance.ts';
import { passClear } from '../materials/clear.ts';
import { iorIn, transmittanceAlong } from '../media/medium.ts';
import type { Media } from '../media/nesting.ts';
import type { PathSettings } from '../trace-inputs.ts';
import { instanceAt, type World } from '../world.ts';
import { bending, NO_DETOUR, straightness, travelling, type Detour } from './detour.ts';
import type { Path } from './path.ts';
import { boundaryAt } from './interaction.ts';

export interface Shadow {
  /** The part of the light that gets through. */
  readonly passed: Vec3;
  readonly detour: Detour;
  /** How many surfaces of glass it crossed. */
  readonly crossings: number;
  /** The index of refraction where it ended. */
  readonly ior: number;
}

/**
 * A ray that is bent within a bulb may meet the filament a little off the point that it aims at, so it stops at this
 * share of the way.
 */
const BENT_REACH = 0.9;

/** From `origin` to where `ray` ends. */
export function aimedAnew(ray: Ray, origin: Vec3): Ray {
  if (ray.tMax === FAR) return rayFrom(origin, ray.direction);
  const toEnd = addScaled(sub(ray.origin, origin), ray.direction, ray.tMax);
  const distance = Math.max(length(toEnd), 1e-30);
  return { origin, direction: scale(toEnd, 1 / distance), tMin: 0, tMax: distance };
}

/**
 * The ray refracts within glass, and takes aim again each time it is out. An `unbent` one keeps to its line, however
 * thick the glass.
 */
export function castShadow(
  world: World,
  settings: PathSettings,
  path: Path,
  aim: Ray,
  start: Media,
  unbent: boolean,
  u: number,
): Shadow {
  const search: Search = {
    anyOpaque: true,
    fromCamera: false,
    after: RAY_START,
    camera: settings.camera,
    media: start,
    shadow: true,
    u,
  };
  const startIor = iorIn(world, start, path.channel);
  if (!features.transmission) {
    const { hit, passed } = nextStop(world, aim, search);
    return {
      passed: scale(transmittanceAlong(world, start, aim, 0, aim.tMax), hit.found ? 0 : passed),
      detour: NO_DETOUR,
      crossings: 0,
      ior: startIor,
    };
  }

  const mostCrossings = path.glassBouncesLeft + settings.bounces - path.bounces;
  let shadow: Shadow = { passed: ONE, detour: NO_DETOUR, crossings: 0, ior: startIor };
  let ray = aim;
  let leg = search;
  let going = true;
  while (going) {
    const stop = nextStop(world, ray, leg);
    const end = stop.hit.found ? stop.hit.t : ray.tMax;
    let passed = mul(scale(shadow.passed, stop.passed), transmittanceAlong(world, leg.media, ray, leg.after.t, end));
    going = false;
    if (stop.hit.found) {
      if (shadow.crossings < mostCrossings && isGlass(world.scene, instanceAt(world, stop.hit.instance).material)) {
        const { surface, surround } = boundaryAt(world, ray, stop, path.channel);
        // Unbent, the ray has the angle that the light has outside, so that side's Fresnel factor is the right one.
        const clear = passClear(world.scene, unbent ? { ...surface, front: true } : surface, negate(ray.direction), {
          channel: path.channel,
          surround,
          smoothAlpha: path.smoothAlpha,
        });
        const ior = iorIn(world, stop.beyond, path.channel);
        let detour = travelling(shadow.detour, end - leg.after.t, shadow.ior);
        leg = { ...leg, media: stop.beyond, after: stop.last, u: fract(64 * leg.u) };
        if (features.media && clear.bends) {
          detour = bending(detour, ray.direction, clear.wi);
          if (!unbent) {
            const aimed = aimedAnew(aim, departure(surface, clear.wi, true));
            const isOut = ior === startIor;
            ray = isOut
              ? aimed
              : { ...aimed, direction: clear.wi, tMax: aimed.tMax === FAR ? FAR : BENT_REACH * aimed.tMax };
            leg = { ...leg, anyOpaque: isOut, after: RAY_START };
            if (isOut && straightness(detour, path.mis.tolerance) === 0) passed = ZERO;
          }
        }
        passed = mul(passed, clear.value);
        shadow = { ...shadow, detour, crossings: shadow.crossings + 1, ior };
        going = maxComponent(passed) > 0;
      } else {
        passed = ZERO;
      }
    }
    shadow = { ...shadow, passed };
  }
  return shadow;
}
