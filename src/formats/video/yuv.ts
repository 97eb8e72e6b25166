// Display pixels as video codecs take them: 8-bit Y′CbCr of Rec. 709 in the limited range, with one colour for each 2 x
// 2 pixels.
import type { Size } from '../../math/size.ts';
import type { Bitmap } from '../../scene/material.ts';

export const COLOR_SPACE = { primaries: 'bt709', transfer: 'iec61966-2-1', matrix: 'bt709', fullRange: false } as const;

const [KR, KG, KB] = [0.2126, 0.7152, 0.0722];

/** An odd side gains a copy of its last row or column. */
export const evenSize = ({ width, height }: Size): Size => ({
  width: width + (width % 2),
  height: height + (height % 2),
});

/** The three planes in turn (I420). What is transparent comes out white, as in a JPEG. */
export function toYuv(image: Bitmap): Uint8Array<ArrayBuffer> {
  const { data } = image;
  const { width, height } = evenSize(image);
  const area = width * height;
  const planes = new Uint8Array(1.5 * area);
  const channel = (at: number, k: number): number => 1 + (data[at + 3] / 255) * (data[at + k] / 255 - 1);
  for (let top = 0, block = 0; top < height; top += 2) {
    for (let left = 0; left < width; left += 2, block++) {
      let [blue, red] = [0, 0];
      for (let corner = 0; corner < 4; corner++) {
        const [x, y] = [left + (corner & 1), top + (corner >> 1)];
        const at = 4 * (Math.min(y, image.height - 1) * image.width + Math.min(x, image.width - 1));
        const luma = KR * channel(at, 0) + KG * channel(at, 1) + KB * channel(at, 2);
        planes[y * width + x] = 16.5 + 219 * luma;
        blue += (channel(at, 2) - luma) / 4;
        red += (channel(at, 0) - luma) / 4;
      }
      planes[area + block] = 128.5 + (112 * blue) / (1 - KB);
      planes[1.25 * area + block] = 128.5 + (112 * red) / (1 - KR);
    }
  }
  return planes;
}
