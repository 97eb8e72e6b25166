// One sample of one pixel, site by site. The kernel and the ray inspector both take it through these steps.
import { add, luminance, mul, scale, splat, sub, vec4, withW, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import { NONE } from '../layouts.ts';
import { environmentToward } from '../lights/environment.ts';
import type { PathSettings } from '../trace-inputs.ts';
import { instanceAt, type World } from '../world.ts';
import { lightFromSky } from './gather.ts';
import { extendPath } from './integrator.ts';
import { blankVertex, carried, type Path, type Vertex } from './path.ts';

/** A shadow-catching floor shows what is behind it, dimmed by the part of its light that the objects take away. */
export interface ShadowCatch {
  caught: boolean;
  /** The luminance that the path would have found with no objects there. */
  unshadowed: number;
  behind: Vec3;
  /** The part of the floor that shows through any glass in front of it, and the light that the path had found by then. */
  seen: Vec3;
  before: Vec3;
}

/** Light that objects throw onto the floor may brighten it, but only so far. */
const MOST_BRIGHTENING = 4;

export const noShadowCatch = (): ShadowCatch => ({ caught: false, unshadowed: 0, behind: ZERO, seen: ZERO, before: ZERO });

export function nextVertex(world: World, settings: PathSettings, path: Path, floor: ShadowCatch): Vertex {
  const { fromCamera, ray, radiance, dispersed } = path;
  const vertex = blankVertex();
  extendPath(world, settings, path, vertex);
  if (features.shadowCatcher && fromCamera && vertex.instance !== NONE && instanceAt(world, vertex.instance).shadowCatcher === 1) {
    const arriving = { ...path, dispersed };
    floor.caught = true;
    floor.seen = vertex.throughput;
    floor.before = radiance;
    floor.behind = carried(arriving, environmentToward(world, ray.direction).radiance);
    floor.unshadowed = luminance(carried(arriving, path.alive ? add(vertex.unshadowed, lightFromSky(world, settings, path)) : vertex.unshadowed));
  }
  return vertex;
}

/** What shows of the backdrop in all three colours is left to alpha. What tinted glass shows beyond that has to be light. */
function overBackdrop(settings: PathSettings, radiance: Vec3, backdrop: Vec3): Vec4 {
  if (!features.transmission) return withW(radiance, 1 - backdrop.x);
  const clear = Math.min(backdrop.x, backdrop.y, backdrop.z);
  return withW(add(radiance, mul(sub(backdrop, splat(clear)), settings.backdrop)), 1 - clear);
}

/** A finished path's premultiplied radiance and alpha. */
export function sampleValue(settings: PathSettings, path: Path, floor: ShadowCatch): Vec4 {
  // Light beyond all reason would spoil the pixel for good.
  const total = path.radiance.x + path.radiance.y + path.radiance.z;
  if (!(total >= 0 && total < FAR)) return vec4(0, 0, 0, 1);
  if (!floor.caught) return overBackdrop(settings, path.radiance, path.backdrop);

  const found = Math.max(luminance(sub(path.radiance, floor.before)), 0);
  const shown = scale(floor.seen, floor.unshadowed > 0 ? Math.min(found / floor.unshadowed, MOST_BRIGHTENING) : 1);
  return settings.showEnvironment ? withW(add(floor.before, mul(floor.behind, shown)), 1) : overBackdrop(settings, floor.before, shown);
}
