// What the eye is inside, for a camera under water.
import type { CameraRays } from '../../camera/viewport.ts';
import { intersect, NEAREST } from '../../kernels/geometry/intersect.ts';
import { rayFrom, type Hit } from '../../kernels/geometry/ray.ts';
import { goesInwards } from '../../kernels/geometry/visibility.ts';
import { NONE } from '../../kernels/layouts.ts';
import { crossing, OUTDOORS, type Media } from '../../kernels/media/nesting.ts';
import { instanceAt, openWorld } from '../../kernels/world.ts';
import { addScaled, normalize, vec3 } from '../../math/vector.ts';
import type { PackedScene } from '../../packing/packed-scene.ts';

/** Upwards, since water may be no more than its top; and aslant, to miss the edges of boxes. */
const WAY_OUT = normalize(vec3(0.0137, 1, 0.0291));
const MOST_SURFACES = 256;

/** Finds every surface between the eye and the sky, and then comes back in through them. */
export function eyeMedia(scene: PackedScene, { eye, tn, near }: CameraRays): Media {
  if (!scene.features.includes('media')) return OUTDOORS;
  const world = openWorld(scene.buffers);
  const ray = rayFrom(addScaled(eye, tn, near), WAY_OUT);
  const hits: Hit[] = [];
  for (
    let hit = intersect(world, ray, NEAREST);
    hit.found && hits.length < MOST_SURFACES;
    hit = intersect(world, ray, { ...NEAREST, after: hit })
  )
    hits.push(hit);
  return hits.reduceRight((media, hit) => {
    const instance = instanceAt(world, hit.instance);
    return instance.medium === NONE ? media : crossing(media, instance.medium, !goesInwards(instance, hit));
  }, OUTDOORS);
}
