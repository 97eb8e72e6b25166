// A kernel that shoots one given ray for each pixel, and says whether it hit anything.
import { intersect, NEAREST } from '../../../src/kernels/geometry/intersect.ts';
import { rayFrom } from '../../../src/kernels/geometry/ray.ts';
import type { SceneBuffers } from '../../../src/kernels/scene.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { loadPixel, type Pixels } from '../../../src/math/records.ts';
import { normalize, sub, vec4, xyz, type Vec3, type Vec4 } from '../../../src/math/vector.ts';

export interface LeakInputs {
  readonly scene: SceneBuffers;
  readonly origin: Vec3;
  readonly targets: Pixels;
}

export function leakKernel(x: number, y: number, { scene, origin, targets }: LeakInputs): Vec4 {
  const hit = intersect(
    openWorld(scene),
    rayFrom(origin, normalize(sub(xyz(loadPixel(targets, x, y)), origin))),
    NEAREST,
  );
  return vec4(hit.found ? 0 : 1, 0, 0, 0);
}
