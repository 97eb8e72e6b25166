import type { Texture } from '../material.ts';

/** Scales, turns counter-clockwise as the image is seen (in radians), and moves. */
export function textureTransform([offsetU, offsetV, rotation, scaleU, scaleV]: Iterable<number>): Texture['transform'] {
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return [cos * scaleU, sin * scaleV, offsetU, 0 - sin * scaleU, cos * scaleV, offsetV];
}
