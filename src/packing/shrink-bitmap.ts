// Scales an image down by averaging areas, in linear light, so that it keeps its brightness.
import { decodeSrgbByte } from '../kernels/textures/srgb.ts';
import type { Bitmap } from '../scene/material.ts';

/** Fine enough that every sRGB byte survives the round trip. */
const LEVELS = 65535;

interface Coding {
  /** By byte, a level of light. */
  readonly decode: Float32Array;
  /** By level, the nearest byte. */
  readonly encode: Uint8Array;
}

function codingOf(toLinear: (byte: number) => number): Coding {
  const decode = Float32Array.from({ length: 256 }, (_, byte) => LEVELS * toLinear(byte));
  const encode = new Uint8Array(LEVELS + 1).fill(255);
  for (let byte = 0, start = 0; byte < 255; byte++) {
    const end = Math.ceil((decode[byte] + decode[byte + 1]) / 2);
    encode.fill(byte, start, end);
    start = end;
  }
  return { decode, encode };
}

/** How much of source texel `index` lies within target texel `target`, which spans `step` source texels. */
const overlap = (index: number, target: number, step: number): number =>
  Math.min(index + 1, (target + 1) * step) - Math.max(index, target * step);

export function shrinkBitmap(image: Bitmap, width: number, height: number, srgb: boolean): Bitmap {
  const linear = codingOf((byte) => byte / 255);
  const { decode, encode } = srgb ? codingOf(decodeSrgbByte) : linear;
  const [stepX, stepY] = [image.width / width, image.height / height];
  const source = image.data;
  const data = new Uint8Array(4 * width * height);

  for (let y = 0, to = 0; y < height; y++) {
    const endRow = Math.min((y + 1) * stepY, image.height);
    for (let x = 0; x < width; x++, to += 4) {
      const endColumn = Math.min((x + 1) * stepX, image.width);
      let [red, green, blue, alpha] = [0.5, 0.5, 0.5, 0.5];
      for (let row = Math.floor(y * stepY); row < endRow; row++) {
        const rowWeight = overlap(row, y, stepY) / (stepX * stepY);
        for (let column = Math.floor(x * stepX); column < endColumn; column++) {
          const weight = rowWeight * overlap(column, x, stepX);
          const from = 4 * (row * image.width + column);
          red += weight * decode[source[from]];
          green += weight * decode[source[from + 1]];
          blue += weight * decode[source[from + 2]];
          alpha += weight * linear.decode[source[from + 3]];
        }
      }
      data[to] = encode[Math.floor(red)];
      data[to + 1] = encode[Math.floor(green)];
      data[to + 2] = encode[Math.floor(blue)];
      data[to + 3] = linear.encode[Math.floor(alpha)];
    }
  }
  return { width, height, data };
}
