// What all lights have in common.
import { ZERO, type Vec3 } from '../../math/vector.ts';
import { FAR } from '../geometry/ray.ts';

/** A rough highlight, which takes most of its light from one side. */
export interface Gloss {
  /** Its part of all that the surface scatters. */
  readonly share: number;
  readonly alpha: number;
  readonly toViewer: Vec3;
}

export const NO_GLOSS: Gloss = { share: 0, alpha: 1, toViewer: ZERO };

/** The point that light is wanted for. */
export interface Receiver {
  readonly position: Vec3;
  /** Zero for a point that takes light from all sides alike. */
  readonly normal: Vec3;
  /** Whether light from behind it counts too. */
  readonly transmits: boolean;
  readonly gloss: Gloss;
  /** Its region of the light field, or NONE. */
  readonly region: number;
}

const NO_LIGHT = 0;
export const ENVIRONMENT_LIGHT = 1;
export const DIRECTIONAL = 2;
export const POINT_LIGHT = 3;
export const AREA_LIGHT = 4;

/** Light groups are numbered from this one up. */
export const ENVIRONMENT_GROUP = 0;
export const MOST_GROUPS = 2048;

export interface LightSample {
  readonly kind: number;
  readonly group: number;
  /** From the receiver towards the light. */
  readonly wi: Vec3;
  /** FAR for the environment and directional lights. */
  readonly distance: number;
  /** What arrives if nothing is in the way. For a light with no size it is irradiance. */
  readonly radiance: Vec3;
  /** Per steradian; for a light with no size, a plain chance. 0 when there is no sample. */
  readonly pdf: number;
  /**
   * The part of it that comes from so small a source that a scattered ray would seldom find it. Its caustics are left
   * to photons.
   */
  readonly sharpness: number;
}

export const NO_SAMPLE: LightSample = {
  kind: NO_LIGHT,
  group: ENVIRONMENT_GROUP,
  wi: ZERO,
  distance: FAR,
  radiance: ZERO,
  pdf: 0,
  sharpness: 0,
};

/** Whether a scattered ray could never find this light by chance. */
export const hasNoSize = (sample: LightSample): boolean => sample.kind === DIRECTIONAL || sample.kind === POINT_LIGHT;

/** The sample, once the chance of having picked its light is counted in. */
export const pickedWith = (sample: LightSample, chance: number): LightSample => ({
  ...sample,
  pdf: sample.pdf * chance,
});
