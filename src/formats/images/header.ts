// An image's size, read from its header alone so that limits apply before anything is decoded.
import { ascii, viewOf } from '../reading/bytes.ts';

export type ImageFormat = 'png' | 'jpeg' | 'webp' | 'ktx2' | 'bmp' | 'tga' | 'dds' | 'avif';
/** Whether a map holds colours, numbers such as normals and roughness, or heights, which keep all their bits. */
export type ImageUse = 'color' | 'data' | 'height';
type Size = [width: number, height: number];

const START_OF_SCAN = 0xda;
const NOT_FRAME_MARKERS = [0xc4, 0xc8, 0xcc];

/** Those before the picture's data. */
export function jpegSegments(bytes: Uint8Array): { marker: number; body: Uint8Array }[] {
  const segments = [];
  for (let at = 2; at + 4 <= bytes.length && !(bytes[at] === 0xff && bytes[at + 1] === START_OF_SCAN);) {
    const [marker, end] = [bytes[at + 1], at + 2 + viewOf(bytes).getUint16(at + 2)];
    const isSegment = bytes[at] === 0xff && marker !== 0xff;
    if (isSegment) segments.push({ marker, body: bytes.subarray(at + 4, end) });
    at = isSegment ? end : at + 1;
  }
  return segments;
}

const jpegFrame = (bytes: Uint8Array): Uint8Array =>
  jpegSegments(bytes).find(({ marker }) => marker >> 4 === 0xc && !NOT_FRAME_MARKERS.includes(marker))?.body ??
  new Uint8Array();

export const isCmykJpeg = (bytes: Uint8Array): boolean => jpegFrame(bytes)[5] === 4;

/** A picture may be a grid of tiles, which each have a size too. */
function avifSize(bytes: Uint8Array): Size {
  const sizes = [...ascii(bytes, 0, 65_536).matchAll(/ispe/g)].map(({ index }): Size => [
    viewOf(bytes).getUint32(index + 8),
    viewOf(bytes).getUint32(index + 12),
  ]);
  return sizes.reduce((a, b) => (a[0] * a[1] > b[0] * b[1] ? a : b));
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
      return [viewOf(jpegFrame(bytes)).getUint16(3), viewOf(jpegFrame(bytes)).getUint16(1)];
    case 'avif':
      return avifSize(bytes);
    case 'dds':
      return [view.getUint32(16, true), view.getUint32(12, true)];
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
