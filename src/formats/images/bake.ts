// Makes new images from old, for materials whose maps do not fit glTF's slots as they are.
import type { Bitmap } from '../../scene/material.ts';

/** One texel's RGBA, from 0 to 1 as stored (sRGB is not decoded). */
export type Texel = Float32Array;

/** Computes each texel from the sources' at the same place, at the size of the largest. An absent source is white. */
export function bake(
  sources: readonly (Bitmap | undefined)[],
  shade: (inputs: readonly Texel[], output: Texel) => void,
): Bitmap {
  const width = Math.max(1, ...sources.map((source) => source?.width ?? 1));
  const height = Math.max(1, ...sources.map((source) => source?.height ?? 1));
  const data = new Uint8ClampedArray(4 * width * height);
  const inputs = sources.map(() => new Float32Array(4).fill(1));
  const output = new Float32Array(4).fill(1);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let i = 0; i < sources.length; i++) {
        const source = sources[i];
        if (!source) continue;
        const at =
          4 * (Math.floor((y * source.height) / height) * source.width + Math.floor((x * source.width) / width));
        for (let channel = 0; channel < 4; channel++) inputs[i][channel] = source.data[at + channel] / 255;
      }
      shade(inputs, output);
      for (let channel = 0; channel < 4; channel++) data[4 * (y * width + x) + channel] = 255 * output[channel];
    }
  }
  return { width, height, data: new Uint8Array(data.buffer) };
}

export function hasTransparency({ data }: Bitmap): boolean {
  for (let i = 3; i < data.length; i += 4) if (data[i] < 255) return true;
  return false;
}

/** Averages blocks of two by two texels. An odd last row or column stands alone. */
export function halved({ width, height, data }: Bitmap): Bitmap {
  const [columns, rows] = [Math.ceil(width / 2), Math.ceil(height / 2)];
  const result = new Uint8ClampedArray(4 * columns * rows);
  for (let y = 0, to = 0; y < height; y += 2) {
    const down = y + 1 < height ? 4 * width : 0;
    for (let x = 0; x < width; x += 2) {
      const across = x + 1 < width ? 4 : 0;
      for (let at = 4 * (y * width + x), end = at + 4; at < end; at++) {
        result[to++] = (data[at] + data[at + across] + data[at + down] + data[at + down + across]) / 4;
      }
    }
  }
  return { width: columns, height: rows, data: new Uint8Array(result.buffer) };
}
