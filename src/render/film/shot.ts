// All that decides the value of a sample, apart from the scene.
import { cameraRays } from '../../camera/viewport.ts';
import type { PathSettings } from '../../kernels/trace-inputs.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { View } from '../stills/types.ts';

/** Well above any lit diffuse surface, and well below the sun. */
const FIREFLY_LIMIT = 10;

export type Shot = Omit<PathSettings, 'scene'>;

/** For a whole picture of this size. `origin` is the packed scene's. */
export function shotFor({ camera, background, sampling }: View, width: number, height: number, origin: Vec3): Shot {
  return {
    camera: cameraRays(camera, width, height, origin),
    bounces: sampling.bounces,
    seed: sampling.seed % MAX_COUNT,
    showEnvironment: background.kind === 'environment',
    fireflyLimit: sampling.suppressFireflies ? FIREFLY_LIMIT : 0,
  };
}
