// Glare: a small copy of the whole picture, blurred. Tiles all read the same one, and so leave no seams.
import { shrinkKernel } from '../../kernels/film/shrink.ts';
import type { Pixels } from '../../math/records.ts';
import type { Size } from '../../math/size.ts';

const LONG_SIDE = 160;
/** Standard deviations, as shares of the picture's longer side. Each takes an equal part of the glare. */
const SPREADS = [0.008, 0.025, 0.07];
/** So many passes of an exponential filter, each way, are nearly a Gaussian. */
const PASSES = 3;

/** The small copy's size, and the side of the square of pixels that each of its own stands for. */
export function glareGrid({ width, height }: Size): Size & { readonly block: number } {
  const block = Math.ceil(Math.max(width, height) / LONG_SIDE);
  return { width: Math.ceil(width / block), height: Math.ceil(height / block), block };
}

/** For a picture in main memory. */
export function shrunk(picture: Pixels): Pixels {
  const { width, height, block } = glareGrid(picture);
  const data = new Float32Array(4 * width * height);
  for (let cell = 0; cell < width * height; cell++) {
    const { x, y, z } = shrinkKernel(cell % width, Math.floor(cell / width), { picture, block });
    data.set([x, y, z], 4 * cell);
  }
  return { width, height, data };
}

/** In place, along one line. What would leave the picture is turned back at its edge. */
function smooth(data: Float32Array, first: number, stride: number, count: number, kept: number): void {
  let value = 0;
  for (let index = count - 1; index >= 0; index--) value = kept * value + (1 - kept) * data[first + index * stride];
  value /= 1 - kept ** count;
  for (let index = 0; index < 2 * count; index++) {
    const at = first + (index < count ? index : 2 * count - 1 - index) * stride;
    value = data[at] = kept * value + (1 - kept) * data[at];
  }
}

export function glareOf({ width, height, data }: Pixels): Pixels {
  const glare = new Float32Array(data.length);
  for (const spread of SPREADS) {
    // One pass there and back has the variance 2 k / (1 - k)².
    const variance = (spread * Math.max(width, height)) ** 2 / PASSES;
    const kept = (variance + 1 - Math.sqrt(2 * variance + 1)) / variance;
    const blurred = data.slice();
    for (let pass = 0; pass < PASSES; pass++) {
      for (let channel = 0; channel < 3; channel++) {
        for (let y = 0; y < height; y++) smooth(blurred, 4 * y * width + channel, 4, width, kept);
        for (let x = 0; x < width; x++) smooth(blurred, 4 * x + channel, 4 * width, height, kept);
      }
    }
    for (let index = 0; index < glare.length; index++) glare[index] += blurred[index] / SPREADS.length;
  }
  return { width, height, data: glare };
}
