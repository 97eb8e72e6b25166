// Makes a small copy of a picture.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { add4, scale4, vec4, type Vec4 } from '../../math/vector.ts';

export interface ShrinkInputs {
  readonly picture: Pixels;
  /** The side of the square of pixels that become one. */
  readonly block: number;
}

export function shrinkKernel(x: number, y: number, { picture, block }: ShrinkInputs): Vec4 {
  const across = Math.min(block, picture.width - x * block);
  const up = Math.min(block, picture.height - y * block);
  let sum = vec4(0, 0, 0, 0);
  for (let j = 0; j < up; j++) {
    for (let i = 0; i < across; i++) sum = add4(sum, loadPixel(picture, x * block + i, y * block + j));
  }
  return scale4(sum, 1 / (across * up));
}
