// What the kernels that trace paths are given.
import type { CameraRays } from '../camera/viewport.ts';
import type { Pixels } from '../math/records.ts';
import type { Vec2, Vec3, Vec4 } from '../math/vector.ts';
import type { PhotonMap } from './caustics/map.ts';
import type { SceneBuffers } from './scene.ts';

/** All that decides one sample's value, besides its pixel and index. */
export interface PathSettings {
  readonly scene: SceneBuffers;
  readonly camera: CameraRays;
  /** The whole picture's width and height. */
  readonly frame: Vec2;
  /** What the eye is inside: see `media/nesting.ts`. */
  readonly media: Vec4;
  readonly bounces: number;
  /** So many events at glass do not count as bounces. */
  readonly glassBounces: number;
  /** A whole number below 2^24. */
  readonly seed: number;
  /** When false, a camera ray that leaves the scene is black with alpha 0, for a background to show through. */
  readonly showEnvironment: boolean;
  /** That background's colour, for tinted glass to tint; or what a backplate's colours are multiplied by. */
  readonly backdrop: Vec3;
  /** The most that light found after the first bounce may add to a sample's brightest channel; 0 is no limit. */
  readonly fireflyLimit: number;
  /** It follows from all the above and the sample's index. */
  readonly photons: PhotonMap;
}

export interface TraceInputs {
  readonly settings: PathSettings;
  /** The place of the target's bottom left pixel in the whole picture, for rendering in tiles. */
  readonly left: number;
  readonly bottom: number;
  readonly firstSample: number;
  readonly sampleCount: number;
  /** When `masked`, a pixel whose w in `mask` is not 0 takes no samples. */
  readonly masked: boolean;
  readonly mask: Pixels;
}
