// Lights from programs whose light need not fade with the square of the distance, as real light does.
import type { PunctualLight } from '../../scene/model.ts';

export interface SourceLight {
  readonly light: PunctualLight;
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
