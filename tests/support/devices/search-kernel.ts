// A kernel that puts one given question to `intersect` for each pixel.
import { intersect } from '../../../src/kernels/geometry/intersect.ts';
import { RAY_START } from '../../../src/kernels/geometry/ray.ts';
import type { SceneBuffers } from '../../../src/kernels/scene.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { loadPixel, type Pixels } from '../../../src/math/records.ts';
import { vec4, xyz, type Vec4 } from '../../../src/math/vector.ts';

export interface SearchInputs {
  readonly scene: SceneBuffers;
  /**
   * Three rows: each ray's origin and tMin; its direction and tMax; and whether it is a shadow ray, a camera ray, or
   * asks for the second hit.
   */
  readonly rays: Pixels;
}

/** Row 0 gets which triangle was hit, and row 1 where. */
export function searchKernel(x: number, y: number, { scene, rays }: SearchInputs): Vec4 {
  const world = openWorld(scene);
  const from = loadPixel(rays, x, 0);
  const to = loadPixel(rays, x, 1);
  const kind = loadPixel(rays, x, 2);
  const ray = { origin: xyz(from), direction: xyz(to), tMin: from.w, tMax: to.w };
  const query = { anyOpaque: kind.x === 1, fromCamera: kind.y === 1, after: RAY_START };
  let hit = intersect(world, ray, query);
  if (kind.z === 1 && hit.found) hit = intersect(world, ray, { ...query, after: hit });
  if (!hit.found) return vec4(-1, 0, 0, 0);
  if (query.anyOpaque) return vec4(0, 0, 0, 0);
  return y === 0
    ? vec4(hit.instance, hit.triangle, hit.front ? 1 : 0, hit.depth)
    : vec4(hit.weights.x, hit.weights.y, hit.weights.z, hit.t);
}
