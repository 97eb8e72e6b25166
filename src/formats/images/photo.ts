// A photograph, stood upright as its EXIF block says, and the lens that took it.
import type { Bitmap } from '../../scene/material.ts';
import { startsWith, viewOf } from '../reading/bytes.ts';
import { readImage } from './user-images.ts';

export interface Photo extends Bitmap {
  /** In millimetres, for a full-frame camera. */
  readonly focalLength?: number;
}

const TAGS = { orientation: 0x0112, exifDirectory: 0x8769, focalLengthIn35mm: 0xa405 };
const SHORT = 3;

/** Where the block's TIFF header starts, in a JPEG, PNG, WebP or TIFF file. */
function exifStart(bytes: Uint8Array): number | undefined {
  if (startsWith(bytes, 'II*') || startsWith(bytes, 'MM\0*')) return 0;
  const view = viewOf(bytes);
  const isJpeg = bytes[0] === 0xff;
  const isPng = startsWith(bytes, 'PNG', 1);
  for (let at = isJpeg ? 2 : isPng ? 8 : 12; at + 12 < bytes.length;) {
    if (isJpeg) {
      if (bytes[at] !== 0xff || bytes[at + 1] === 0xda) break;
      if (startsWith(bytes, 'Exif\0\0', at + 4)) return at + 10;
      at += 2 + view.getUint16(at + 2);
    } else {
      if (startsWith(bytes, isPng ? 'eXIf' : 'EXIF', isPng ? at + 4 : at))
        return at + (startsWith(bytes, 'Exif', at + 8) ? 14 : 8);
      at += isPng ? 12 + view.getUint32(at) : 8 + 2 * Math.ceil(view.getUint32(at + 4, true) / 2);
    }
  }
  return undefined;
}

/** The whole numbers in its first directory, and in the camera's. A damaged block gives as much as can be read. */
function exifTags(bytes: Uint8Array): Map<number, number> {
  const tags = new Map<number, number>();
  const start = exifStart(bytes);
  if (start === undefined || start + 8 > bytes.length) return tags;
  const view = viewOf(bytes.subarray(start));
  const isLittle = startsWith(bytes, 'II', start);
  const readDirectory = (offset = Infinity): void => {
    const count = offset + 2 <= view.byteLength ? view.getUint16(offset, isLittle) : 0;
    for (let at = offset + 2; at < offset + 12 * count && at + 12 <= view.byteLength; at += 12) {
      const isShort = view.getUint16(at + 2, isLittle) === SHORT;
      tags.set(
        view.getUint16(at, isLittle),
        isShort ? view.getUint16(at + 8, isLittle) : view.getUint32(at + 8, isLittle),
      );
    }
  };
  readDirectory(view.getUint32(4, isLittle));
  readDirectory(tags.get(TAGS.exifDirectory));
  return tags;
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
  const tags = exifTags(bytes);
  return {
    ...upright(image, tags.get(TAGS.orientation) ?? 1),
    focalLength: tags.get(TAGS.focalLengthIn35mm) || undefined,
  };
}
