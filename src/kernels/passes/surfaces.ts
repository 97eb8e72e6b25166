// What the very rays that make the picture meet first. Fog and a shadow-catching floor are not there to be met.
import { add4, addScaled, dot, negate, sub, vec4, withW, type Vec4 } from '../../math/vector.ts';
import { nextStop } from '../geometry/visibility.ts';
import { NONE } from '../layouts.ts';
import { prepareBsdf } from '../materials/bsdf.ts';
import { boundaryAt } from '../path/interaction.ts';
import { drawSamples, GREEN, startPath } from '../path/path.ts';
import type { PathSettings } from '../trace-inputs.ts';
import { instanceAt, openWorld } from '../world.ts';

/** A pixel has room for the instances of so many. */
export const SURFACE_SAMPLES_A_RUN = 4;

export interface SurfaceInputs {
  readonly settings: PathSettings;
  readonly left: number;
  readonly bottom: number;
  readonly firstSample: number;
  readonly sampleCount: number;
}

/** Sums over the samples that met something. */
export interface SurfacePixels {
  /** With the number of those samples. */
  readonly albedo: Vec4;
  /** With the depth along the view's axis; in a panorama, the distance. */
  readonly normal: Vec4;
  readonly position: Vec4;
  /** That of each sample, or NONE. */
  readonly instances: Vec4;
}

const NOTHING = vec4(0, 0, 0, 0);

export function surfacesKernel(x: number, y: number, inputs: SurfaceInputs): SurfacePixels {
  const { settings, firstSample, sampleCount } = inputs;
  const { camera } = settings;
  const world = openWorld(settings.scene);
  const sums = { albedo: NOTHING, normal: NOTHING, position: NOTHING, instances: vec4(NONE, NONE, NONE, NONE) };
  for (let sample = firstSample; sample < firstSample + sampleCount; sample++) {
    const path = startPath(world, settings, inputs.left + x, inputs.bottom + y, sample);
    const { ray, media, passed: after } = path;
    const u = drawSamples(world, path).travel.w;
    const stop = nextStop(world, ray, { anyOpaque: false, fromCamera: true, after, camera, media, shadow: false, u });
    if (!stop.hit.found) continue;
    if (instanceAt(world, stop.hit.instance).shadowCatcher === 1) continue;

    const { surface, surround } = boundaryAt(world, ray, stop, GREEN);
    const bsdf = prepareBsdf(world.scene, surface, negate(ray.direction), { channel: GREEN, surround, smoothAlpha: 0 });
    const fromEye = addScaled(sub(ray.origin, camera.eye), ray.direction, stop.hit.t);
    const depth = camera.panoramic ? stop.hit.t : dot(fromEye, camera.tn);
    sums.albedo = add4(sums.albedo, withW(bsdf.albedo, 1));
    sums.normal = add4(sums.normal, withW(bsdf.normal, depth));
    sums.position = add4(sums.position, withW(surface.position, 0));
    sums.instances = vec4(stop.hit.instance, sums.instances.x, sums.instances.y, sums.instances.z);
  }
  return sums;
}
