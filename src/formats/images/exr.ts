// OpenEXR textures, brought to the 8 bits that all textures have. What is brighter than 1 is clipped.
import { srgbOf } from '../../math/srgb.ts';
import { readExrPicture } from '../exr/exr.ts';
import type { ImageUse } from './header.ts';
import { levelsOf, type TextureImage } from './texture-image.ts';

/** Fine enough for the darkest sRGB bytes. */
const LEVELS = 16_383;

/** A colour is stored as sRGB, since that is how its slot will read it. */
export async function decodeExr(
  bytes: Uint8Array,
  use: ImageUse,
  admit: (pixels: number) => void,
): Promise<TextureImage> {
  const {
    width,
    height,
    data: rgb,
    alpha,
  } = await readExrPicture(bytes, { admit, isColor: use === 'color', withAlpha: true });
  const byteOf = Uint8ClampedArray.from(
    { length: LEVELS + 1 },
    (_, level) => 255 * (use === 'color' ? srgbOf(level / LEVELS) : level / LEVELS),
  );
  const data = new Uint8Array(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const cover = Math.min(alpha?.[pixel] ?? 1, 1);
    // The file's colours are multiplied by their alpha, and a Bitmap's are not.
    const gain = use === 'color' && cover > 0 ? LEVELS / cover : LEVELS;
    for (let channel = 0; channel < 3; channel++)
      data[4 * pixel + channel] = byteOf[Math.min(Math.round(gain * rgb[3 * pixel + channel]), LEVELS)];
    data[4 * pixel + 3] = Math.round(255 * cover);
  }
  return { width, height, data, ...(use === 'height' && { levels: levelsOf(width, height, rgb, 3) }) };
}
