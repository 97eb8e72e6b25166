// Reads an image around a pixel, for kernels whose reach may pass its border.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import { mix4, type Vec4 } from '../../math/vector.ts';

export const pixelNear = (image: Pixels, x: number, y: number): Vec4 =>
  loadPixel(image, clamp(x, 0, image.width - 1), clamp(y, 0, image.height - 1));

export function bilinear(image: Pixels, x: number, y: number): Vec4 {
  const left = Math.floor(x);
  const bottom = Math.floor(y);
  const lower = mix4(pixelNear(image, left, bottom), pixelNear(image, left + 1, bottom), x - left);
  const upper = mix4(pixelNear(image, left, bottom + 1), pixelNear(image, left + 1, bottom + 1), x - left);
  return mix4(lower, upper, y - bottom);
}
