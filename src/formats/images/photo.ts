// A photograph, stood upright as its EXIF block says, and the lens that took it.
import type { Bitmap } from '../../scene/material.ts';
import { readExif } from './exif.ts';
import { readImage } from './user-images.ts';

export interface Photo extends Bitmap {
  /** In millimetres, for a full-frame camera. */
  readonly focalLength?: number;
}

/** Orientations 2 to 4 mirror the stored picture, and 5 to 8 also swap its rows and columns. */
function upright(image: Bitmap, orientation: number): Bitmap {
  if (orientation < 2 || orientation > 8) return image;
  const isSwapped = orientation > 4;
  const [flipsX, flipsY] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const [width, height] = isSwapped ? [image.height, image.width] : [image.width, image.height];
  const data = new Uint8Array(image.data.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const column = isSwapped ? y : x;
      const row = isSwapped ? x : y;
      const from =
        4 * ((flipsY ? image.height - 1 - row : row) * image.width + (flipsX ? image.width - 1 - column : column));
      for (let channel = 0; channel < 4; channel++) data[4 * (y * width + x) + channel] = image.data[from + channel];
    }
  }
  return { width, height, data };
}

/** Rejects with an InputError that names the file and the cause. */
export async function readPhoto(name: string, bytes: Uint8Array): Promise<Photo> {
  const image = await readImage(name, bytes, 'color');
  const { orientation, focalLength } = readExif(bytes);
  return { ...upright(image, orientation), focalLength };
}
