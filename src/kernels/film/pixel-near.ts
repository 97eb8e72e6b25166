// Reads an image around a pixel, for kernels whose reach may pass its border.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import type { Vec4 } from '../../math/vector.ts';

export const pixelNear = (image: Pixels, x: number, y: number): Vec4 =>
  loadPixel(image, clamp(x, 0, image.width - 1), clamp(y, 0, image.height - 1));
