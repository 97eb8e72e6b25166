// An image's size, read from its header alone so that limits apply before anything is decoded.
import { ascii, viewOf } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';

export type ImageFormat = 'png' | 'jpeg' | 'webp' | 'ktx2' | 'bmp' | 'tga';
/**
 * Whether a map holds colours, or numbers such as normals and roughness. Only a float image is decoded differently for
 * each.
 */
export type ImageUse = 'color' | 'data' | 'height';
type Size = [width: number, height: number];

const NOT_FRAME_MARKERS = [0xc4, 0xc8, 0xcc];

function jpegSize(bytes: Uint8Array): Size {
  const view = viewOf(bytes);
  for (let at = 2; ;) {
    const marker = view.getUint8(at + 1);
    if (bytes[at] !== 0xff || marker === 0xff) at++;
    else if (marker >> 4 !== 0xc || NOT_FRAME_MARKERS.includes(marker)) at += 2 + view.getUint16(at + 2);
    else if (bytes[at + 9] === 4) throw new InputError('it is a CMYK JPEG; save it as RGB');
    else return [view.getUint16(at + 7), view.getUint16(at + 5)];
  }
}

function webpSize(bytes: Uint8Array): Size {
  const bits = (at: number, shift: number, count: number): number =>
    (viewOf(bytes).getUint32(at, true) >>> shift) & (2 ** count - 1);
  const kind = ascii(bytes, 12, 4);
  if (kind === 'VP8X') return [bits(24, 0, 24) + 1, bits(26, 8, 24) + 1];
  return kind === 'VP8L' ? [bits(21, 0, 14) + 1, bits(21, 14, 14) + 1] : [bits(26, 0, 14), bits(26, 16, 14)];
}

export function imageSize(format: ImageFormat, bytes: Uint8Array): Size {
  const view = viewOf(bytes);
  switch (format) {
    case 'jpeg':
      return jpegSize(bytes);
    case 'webp':
      return webpSize(bytes);
    case 'png':
      return [view.getUint32(16), view.getUint32(20)];
    case 'ktx2':
      return [view.getUint32(20, true), Math.max(view.getUint32(24, true), 1)];
    case 'tga':
      return [view.getUint16(12, true), view.getUint16(14, true)];
    case 'bmp': {
      const isOs2 = view.getUint32(14, true) === 12;
      return isOs2
        ? [view.getUint16(18, true), view.getUint16(20, true)]
        : [view.getUint32(18, true), Math.abs(view.getInt32(22, true))];
    }
  }
}
