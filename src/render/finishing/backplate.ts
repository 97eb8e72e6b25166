// A backplate's linear colours under some of a picture's pixels. It fills the picture, and is cropped about its middle.
import { halved } from '../../formats/images/bake.ts';
import { kept } from '../../math/kept.ts';
import { clamp } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import { LINEAR_OF_BYTE } from '../../math/srgb.ts';
import type { Bitmap } from '../../scene/material.ts';
import type { Rectangle } from '../film/film.ts';

const halves = new WeakMap<Bitmap, Bitmap>();

/** Four floats a pixel, bottom row first. */
export function backplateUnder(photo: Bitmap, area: Rectangle, whole: Size): Float32Array {
  let image = photo;
  while (image.width >= 2 * whole.width && image.height >= 2 * whole.height) {
    const larger = image;
    image = kept(halves, larger, () => halved(larger));
  }
  const { width, height, data } = image;
  const step = Math.min(width / whole.width, height / whole.height);
  const colors = new Float32Array(4 * area.width * area.height);
  for (let y = 0; y < area.height; y++) {
    const row = clamp((height - 1) / 2 - step * (area.bottom + y - (whole.height - 1) / 2), 0, height - 1);
    const [above, below, down] = [Math.floor(row) * width, Math.ceil(row) * width, row % 1];
    for (let x = 0; x < area.width; x++) {
      const column = clamp((width - 1) / 2 + step * (area.left + x - (whole.width - 1) / 2), 0, width - 1);
      const left = Math.floor(column);
      const right = Math.ceil(column);
      const across = column - left;
      for (let channel = 0; channel < 3; channel++) {
        const upper =
          (1 - across) * LINEAR_OF_BYTE[data[4 * (above + left) + channel]] +
          across * LINEAR_OF_BYTE[data[4 * (above + right) + channel]];
        const lower =
          (1 - across) * LINEAR_OF_BYTE[data[4 * (below + left) + channel]] +
          across * LINEAR_OF_BYTE[data[4 * (below + right) + channel]];
        colors[4 * (y * area.width + x) + channel] = upper + down * (lower - upper);
      }
    }
  }
  return colors;
}
