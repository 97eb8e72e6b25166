// One sample of one pixel, vertex by vertex. The kernel and the ray inspector both take it through these steps.
import { luminance, scale, vec4, withW, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import { NONE } from '../layouts.ts';
import { environmentToward } from '../lights/environment.ts';
import type { PathSettings } from '../trace-inputs.ts';
import { instanceAt, type World } from '../world.ts';
import { lightFromSky } from './gather.ts';
import { extendPath } from './integrator.ts';
import { blankVertex, type Path, type Vertex } from './path.ts';

/** A shadow-catching floor shows what is behind it, dimmed by the part of its light that the objects take away. */
export interface ShadowCatch {
  caught: boolean;
  /** The luminance that the path would have found with no objects there. */
  unshadowed: number;
  behind: Vec3;
}

/** Light that objects throw onto the floor may brighten it, but only so far. */
const MOST_BRIGHTENING = 4;

export const noShadowCatch = (): ShadowCatch => ({ caught: false, unshadowed: 0, behind: ZERO });

export function nextVertex(world: World, settings: PathSettings, path: Path, floor: ShadowCatch, guiding: boolean): Vertex {
  const fromCamera = path.bounces === 0;
  const { direction } = path.ray;
  const vertex = blankVertex();
  extendPath(world, settings, path, vertex, guiding);
  if (features.shadowCatcher && fromCamera && vertex.instance !== NONE && instanceAt(world, vertex.instance).shadowCatcher === 1) {
    floor.caught = true;
    floor.behind = environmentToward(world, direction).radiance;
    floor.unshadowed = luminance(vertex.unshadowed) + (path.alive ? luminance(lightFromSky(world, path)) : 0);
  }
  return vertex;
}

/** A finished path's premultiplied radiance and alpha. */
export function sampleValue(settings: PathSettings, path: Path, floor: ShadowCatch): Vec4 {
  // One NaN would spoil the pixel for good. It fails every comparison, and so ends up here.
  const total = path.radiance.x + path.radiance.y + path.radiance.z;
  if (!(total >= 0 && total < FAR)) return vec4(0, 0, 0, path.alpha);
  if (!floor.caught) return withW(path.radiance, path.alpha);

  const lit = floor.unshadowed > 0 ? Math.min(luminance(path.radiance) / floor.unshadowed, MOST_BRIGHTENING) : 1;
  return settings.showEnvironment ? withW(scale(floor.behind, lit), 1) : vec4(0, 0, 0, 1 - lit);
}
