// All that decides the value of a sample, apart from the scene.
import { cameraRays } from '../../camera/viewport.ts';
import type { PathSettings } from '../../kernels/trace-inputs.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import { splat, vec2, ZERO } from '../../math/vector.ts';
import type { Size } from '../../math/size.ts';
import type { PackedScene } from '../../packing/packed-scene.ts';
import { planPhotons, type PhotonPlan } from '../caustics/plan.ts';
import type { View } from '../stills/types.ts';
import { eyeMedia } from './eye-media.ts';

/** Well above any lit diffuse surface, and well below the sun. */
const FIREFLY_LIMIT = 10;

export interface RoomShot {
  /** Of the whole picture. */
  readonly size: Size;
  readonly photonPlan: PhotonPlan | undefined;
}

export interface Shot extends Omit<PathSettings, 'scene' | 'photons'> {
  /** Undefined when the picture has no caustics. */
  readonly photonPlan: PhotonPlan | undefined;
  /** For the samples that are guided, if the view is of a room. Undefined if there is no time to learn anything. */
  readonly room: RoomShot | undefined;
}

/** For a whole picture of this size. */
export function shotFor(
  { camera, background, display, sampling }: View,
  width: number,
  height: number,
  scene: PackedScene,
): Shot {
  const rays = cameraRays(camera, width, height, scene.origin);
  const showEnvironment = background.kind === 'environment';
  // A backplate is not exposed, so the light that stands for it must undo the exposure.
  const backdrop = scene.features.includes('backplate') ? splat(2 ** -display.exposure) : background.color;
  const size = { width, height };
  const photonPlan = (inRoom: boolean): PhotonPlan | undefined =>
    sampling.caustics ? planPhotons(scene, camera, size, inRoom) : undefined;
  return {
    camera: rays,
    frame: vec2(width, height),
    media: eyeMedia(scene, rays),
    bounces: sampling.bounces,
    glassBounces: sampling.glassBounces,
    seed: sampling.seed % MAX_COUNT,
    showEnvironment,
    // Without glass its colour changes no sample, and so restarts nothing.
    backdrop: !showEnvironment && scene.features.includes('transmission') ? backdrop : ZERO,
    fireflyLimit: sampling.suppressFireflies ? FIREFLY_LIMIT : 0,
    photonPlan: photonPlan(false),
    room: { size, photonPlan: photonPlan(true) },
  };
}
