// A quick likeness of a scene: one ray a pixel, base colours, and light from the viewer and from above. It compiles far
// sooner than a path tracer.
import type { CameraRays } from '../camera/viewport.ts';
import { saturate } from '../math/scalar.ts';
import { srgbOf } from '../math/srgb.ts';
import { dot, max, scale, splat, vec2, vec4, type Vec3, type Vec4 } from '../math/vector.ts';
import { cameraRay } from './camera.ts';
import { features } from './features.ts';
import { facetAt } from './geometry/facet.ts';
import { intersect, NEAREST } from './geometry/intersect.ts';
import { surfaceAt } from './geometry/surface.ts';
import { parametersAt } from './materials/parameters.ts';
import type { SceneBuffers } from './scene.ts';
import { openWorld } from './world.ts';

export interface SketchInputs {
  readonly scene: SceneBuffers;
  readonly camera: CameraRays;
  readonly backdrop: Vec3;
}

/** Keeps the form of a black object visible. */
const LEAST_COLOR = 0.04;

/** Display values, so that neither exposure nor tone map plays a part. */
export function sketchKernel(x: number, y: number, { scene, camera, backdrop }: SketchInputs): Vec4 {
  const world = openWorld(scene);
  const ray = cameraRay(camera, x, y, vec2(0, 0), vec2(0.5, 0.5));
  const hit = intersect(world, ray, { ...NEAREST, fromCamera: true });
  let color = backdrop;
  if (hit.found) {
    const facet = facetAt(world, hit);
    const surface = surfaceAt(world, facet, ray.direction);
    const { baseColor } = parametersAt(scene, surface);
    const light = 0.35 + 0.4 * Math.abs(dot(surface.normal, ray.direction)) + 0.2 * surface.normal.y;
    if (!features.shadowCatcher || facet.instance.shadowCatcher === 0)
      color = scale(max(baseColor, splat(LEAST_COLOR)), light);
  }
  return vec4(srgbOf(saturate(color.x)), srgbOf(saturate(color.y)), srgbOf(saturate(color.z)), 1);
}
