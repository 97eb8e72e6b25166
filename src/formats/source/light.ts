// Lights as files give them. In many programs light need not fade with the square of the distance, as real light does.
import type { Affine } from '../../math/matrix.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { LightProfile } from '../../scene/lighting/light-profile.ts';
import type { LightShape, PunctualLight } from '../../scene/model.ts';

export interface NamedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface SourceDome {
  /** Radiance, which multiplies the panorama's. */
  readonly color: Vec3;
  readonly panorama?: NamedFile;
  /** The panorama's top row lies along its +Y, and its middle along +Z. */
  readonly placement: Affine;
}

export interface SourceLight {
  readonly light: PunctualLight;
  readonly shape?: LightShape;
  readonly profile?: LightProfile;
  /**
   * The share of its intensity that the file has arrive at a distance in metres. Without this, the light is physical
   * already.
   */
  readonly falloff?: (metres: number) => number;
}

/** Those programs scale light so that 1 shows a white surface as white, which takes an irradiance of π. */
export const IRRADIANCE_OF_WHITE = Math.PI;

/** Blender gives a lamp's power, spread over the whole sphere even for a spot, and a sun's irradiance. */
export const blenderIntensity = (type: PunctualLight['type'], strength: number): number =>
  type === 'directional' ? strength : strength / (4 * Math.PI);

export const validIntensity = (intensity: number): number => (intensity > 0 && intensity < Infinity ? intensity : 0);
