// What the trace kernel is given and what it can return.
import type { CameraRays } from '../camera/viewport.ts';
import type { Pixels } from '../math/records.ts';
import type { SceneBuffers } from './scene.ts';

/** The sum over the samples of linear radiance (premultiplied) and of alpha. */
export const RADIANCE_PASS = 0;
/** The mean over the samples of what guides the denoiser: see `guides.ts`. */
export const GUIDE_PASS = 1;

/** All that decides one sample's value, besides its pixel and index. */
export interface PathSettings {
  readonly scene: SceneBuffers;
  readonly camera: CameraRays;
  readonly bounces: number;
  /** A whole number below 2^24. */
  readonly seed: number;
  /** When false, a camera ray that leaves the scene is black with alpha 0, for a background to show through. */
  readonly showEnvironment: boolean;
  /** The most that light found after the first bounce may add to a sample's brightest channel; 0 is no limit. */
  readonly fireflyLimit: number;
}

export interface TraceInputs {
  readonly settings: PathSettings;
  readonly pass: number;
  /** The place of the target's bottom left pixel in the whole picture, for rendering in tiles. */
  readonly left: number;
  readonly bottom: number;
  readonly firstSample: number;
  readonly sampleCount: number;
  /** When `masked`, a pixel whose w in `mask` is not 0 takes no samples and returns zeros. */
  readonly masked: boolean;
  readonly mask: Pixels;
}
