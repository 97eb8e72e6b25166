// The layers of a convolutional network, as kernels.
import { loadPixel, loadSlot, type Pixels, type Slots } from '../../../math/records.ts';
import { clamp } from '../../../math/scalar.ts';
import { add4, max4, scale4, vec4, type Vec4 } from '../../../math/vector.ts';

/**
 * A pixel holds four channels. Groups of four go by turns to the two images, in each of which they are stacked as
 * planes, one above the other.
 */
export interface Tensor {
  readonly even: Pixels;
  readonly odd: Pixels;
}

export interface EightChannels {
  readonly even: Vec4;
  readonly odd: Vec4;
}

/** One image of an input. `zoom` is 1/2 for one of half the size, whose pixels are then each read for four. */
export interface Planes {
  readonly image: Pixels;
  readonly count: number;
  readonly zoom: number;
}

/** For each channel of a plane at each tap: its weight in the four even outputs, and then in the four odd ones. */
export const SLOTS_PER_TAP = 8;
export const TAPS = 9;
export const BIAS_SLOTS = 2;

export interface ConvolveInputs {
  /** The even and odd images of one tensor, and of another that is joined to it. */
  readonly a: Planes;
  readonly b: Planes;
  readonly c: Planes;
  readonly d: Planes;
  /** Of one plane of the result. */
  readonly height: number;
  /** The plane that the run's rows lie in. */
  readonly plane: number;
  /** From slot `start`: that plane's biases, and then its weights for each image in turn. */
  readonly weights: Slots;
  readonly start: number;
}

const weighted = (sum: EightChannels, weights: Slots, slot: number, value: number): EightChannels => ({
  even: add4(sum.even, scale4(loadSlot(weights, slot), value)),
  odd: add4(sum.odd, scale4(loadSlot(weights, slot + 1), value)),
});

/** Beyond the border there are zeros. No branch depends on the pixel, so all SIMD lanes read the same weights. */
function withPlanes(
  before: EightChannels,
  { image, count, zoom }: Planes,
  inputs: ConvolveInputs,
  start: number,
  x: number,
  y: number,
): EightChannels {
  const { weights, height } = inputs;
  let sum = before;
  for (let j = 0; j < 3; j++) {
    for (let i = 0; i < 3; i++) {
      const column = clamp(x + i - 1, 0, image.width / zoom - 1);
      const row = clamp(y + j - 1, 0, height - 1);
      const inside = column === x + i - 1 && row === y + j - 1 ? 1 : 0;
      for (let plane = 0; plane < count; plane++) {
        const value = scale4(
          loadPixel(image, Math.floor(column * zoom), Math.floor(row * zoom) + plane * height * zoom),
          inside,
        );
        const slot = start + SLOTS_PER_TAP * ((3 * j + i) * count + plane);
        sum = weighted(weighted(sum, weights, slot, value.x), weights, slot + 2, value.y);
        sum = weighted(weighted(sum, weights, slot + 4, value.z), weights, slot + 6, value.w);
      }
    }
  }
  return sum;
}

/** A 3 x 3 convolution and a ReLU. */
export function convolveKernel(x: number, y: number, inputs: ConvolveInputs): EightChannels {
  const { a, b, c, d, weights, start } = inputs;
  const row = y - inputs.plane * inputs.height;
  const perPlane = TAPS * SLOTS_PER_TAP;
  const first = start + BIAS_SLOTS;
  let sum: EightChannels = { even: loadSlot(weights, start), odd: loadSlot(weights, start + 1) };
  sum = withPlanes(sum, a, inputs, first, x, row);
  sum = withPlanes(sum, b, inputs, first + perPlane * a.count, x, row);
  if (c.count > 0) {
    sum = withPlanes(sum, c, inputs, first + perPlane * (a.count + b.count), x, row);
    sum = withPlanes(sum, d, inputs, first + perPlane * (a.count + b.count + c.count), x, row);
  }
  return { even: max4(sum.even, vec4(0, 0, 0, 0)), odd: max4(sum.odd, vec4(0, 0, 0, 0)) };
}

const largestOfFour = (image: Pixels, x: number, y: number): Vec4 =>
  max4(
    max4(loadPixel(image, x, y), loadPixel(image, x + 1, y)),
    max4(loadPixel(image, x, y + 1), loadPixel(image, x + 1, y + 1)),
  );

/** Halves a tensor's size, by max pooling. */
export function poolKernel(x: number, y: number, { even, odd }: Tensor): EightChannels {
  return { even: largestOfFour(even, 2 * x, 2 * y), odd: largestOfFour(odd, 2 * x, 2 * y) };
}
