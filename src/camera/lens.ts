// The camera in a photographer's terms. The picture's longer side stands for the 36 mm of a full-frame sensor.
import { degrees } from '../math/scalar.ts';
import type { Camera } from './camera.ts';
import { verticalAngle } from './viewport.ts';

export const SENSOR_MM = 36;

/** In millimetres, for a picture of the given width / height. */
export const focalLengthOf = (camera: Camera, aspect: number): number =>
  SENSOR_MM / (2 * Math.tan(verticalAngle(camera, aspect) / 2) * Math.max(aspect, 1));

/** The `fov` that gives the camera this focal length. */
export function fovFor(camera: Camera, aspect: number, focalLength: number): number {
  const half = Math.tan((camera.fov * Math.PI) / 360);
  return degrees(2 * Math.atan((half * focalLengthOf(camera, aspect)) / focalLength));
}

/** From an f-number to the lens's radius in the scene's units, and also back. */
export const stopOrRadius = (given: number, focalLength: number, metersPerUnit: number): number =>
  focalLength / 1000 / metersPerUnit / (2 * given);
