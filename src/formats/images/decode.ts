// Decodes an image to the exact values it stores. A browser's own decoders premultiply alpha and apply colour profiles.
import type { Bitmap } from '../../scene/material.ts';
import { detectFormat } from '../opening/detect.ts';
import { decoding, InputError } from '../errors.ts';
import { imageSize, type ImageFormat, type ImageUse } from './header.ts';

type Decoder = (bytes: Uint8Array) => Promise<{ width: number; height: number; data: Uint8Array | Uint8ClampedArray }>;

/** Each is loaded on first use. */
const DECODERS: Record<ImageFormat, () => Promise<Decoder>> = {
  png: async () => (await import('./png.ts')).decodePng,
  jpeg: async () => (await import('./jpeg.ts')).decodeJpeg,
  webp: async () => (await import('./webp.ts')).decodeWebp,
  ktx2: async () => (await import('./ktx2.ts')).decodeKtx2,
  bmp: async () => (await import('./bmp.ts')).decodeBmp,
  tga: async () => (await import('./tga.ts')).decodeTga,
};

const isImageFormat = (format: string | undefined): format is ImageFormat => format !== undefined && format in DECODERS;

/** `admit` is told the number of pixels first, and throws to refuse them. */
export async function decodeImage(
  name: string,
  bytes: Uint8Array,
  admit: (pixels: number) => void,
  use: ImageUse = 'color',
): Promise<Bitmap> {
  const format = detectFormat(name, bytes);
  if (format === 'exr') return (await import('./exr.ts')).decodeExr(bytes, use, admit);
  if (!isImageFormat(format)) throw new InputError('it is not a PNG, JPEG, WebP, KTX2, TGA, BMP or OpenEXR image');
  const decode = await DECODERS[format]();
  return decoding(`${format.toUpperCase()} image`, async () => {
    const size = imageSize(format, bytes);
    if (size.includes(0)) throw new InputError('the image has no pixels');
    admit(size[0] * size[1]);
    const { width, height, data } = await decode(bytes);
    return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, 4 * width * height) };
  });
}
