// Decodes an image to the exact values it stores. A browser's own decoders premultiply alpha and apply colour profiles.
import { detectFormat } from '../opening/detect.ts';
import { decoding, InputError } from '../errors.ts';
import { imageSize, isCmykJpeg, type ImageFormat, type ImageUse } from './header.ts';
import { changesColors, embeddedProfile } from './profiles.ts';
import type { DecodedImage, TextureImage } from './texture-image.ts';

type Decoder = (bytes: Uint8Array, use: ImageUse) => DecodedImage | Promise<DecodedImage>;

/** Each is loaded on first use. */
const DECODERS: Record<ImageFormat, () => Promise<Decoder>> = {
  png: async () => (await import('./png.ts')).decodePng,
  jpeg: async () => (await import('./jpeg.ts')).decodeJpeg,
  webp: async () => (await import('./webp.ts')).decodeWebp,
  ktx2: async () => (await import('./ktx2.ts')).decodeKtx2,
  bmp: async () => (await import('./bmp.ts')).decodeBmp,
  dds: async () => (await import('./dds.ts')).decodeDds,
  avif: async () => (await import('./avif.ts')).decodeAvif,
  tga: async () => (await import('./tga.ts')).decodeTga,
};

const isImageFormat = (format: string | undefined): format is ImageFormat => format !== undefined && format in DECODERS;

async function decoderOf(
  format: ImageFormat | 'tiff',
  bytes: Uint8Array,
  admit: (pixels: number) => void,
): Promise<Decoder> {
  const admitSize = ([width, height]: readonly number[]): void => {
    if (width * height === 0) throw new InputError('the image has no pixels');
    admit(width * height);
  };
  if (format === 'tiff') {
    const { decodeTiff } = await import('./tiff.ts');
    return (_, use) => decodeTiff(bytes, use, admitSize);
  }
  const isCmyk = format === 'jpeg' && isCmykJpeg(bytes);
  const decode = isCmyk ? (await import('./tiff.ts')).decodeCmykJpeg : await DECODERS[format]();
  return (_, use) => {
    admitSize(imageSize(format, bytes));
    return decode(bytes, use);
  };
}

/** Without a profile, each ink only takes away its own colour. */
function subtractInks(data: Uint8Array): void {
  for (let at = 0; at < data.length; at += 4) {
    for (let k = 0; k < 3; k++) data[at + k] = Math.round(((255 - data[at + k]) * (255 - data[at + 3])) / 255);
    data[at + 3] = 255;
  }
}

/**
 * `admit` is told the number of pixels first, and throws to refuse them. With `appliesProfile`, colours are converted
 * to sRGB from the profile that the file holds.
 */
export async function decodeImage(
  name: string,
  bytes: Uint8Array,
  admit: (pixels: number) => void,
  use: ImageUse = 'color',
  appliesProfile = false,
): Promise<TextureImage> {
  const format = detectFormat(name, bytes);
  if (format === 'exr') return (await import('./exr.ts')).decodeExr(bytes, use, admit);
  if (format !== 'tiff' && !isImageFormat(format))
    throw new InputError('it is not a PNG, JPEG, WebP, AVIF, TIFF, KTX2, DDS, TGA, BMP or OpenEXR image');
  const decode = await decoderOf(format, bytes, admit);
  const decoded = await decoding(`${format.toUpperCase()} image`, async () => decode(bytes, use));
  const { width, height, levels, isCmyk = false } = decoded;
  const data = new Uint8Array(decoded.data.buffer, decoded.data.byteOffset, 4 * width * height);
  const wanted = use === 'color' && (appliesProfile || isCmyk);
  const profile = wanted && (format === 'tiff' ? decoded.profile : embeddedProfile(format, bytes));
  const isConverted =
    profile &&
    changesColors(profile, isCmyk) &&
    (await (await import('./color-management.ts')).convertToSrgb(data, profile, isCmyk));
  if (isCmyk && !isConverted) subtractInks(data);
  return { width, height, data, ...(levels && { levels }) };
}

/** Whether the same file gives other texels as a colour than as data. */
export function dependsOnUse(name: string, bytes: Uint8Array): boolean {
  const format = detectFormat(name, bytes);
  const profile = isImageFormat(format) ? embeddedProfile(format, bytes) : undefined;
  return format === 'exr' || format === 'tiff' || (profile !== undefined && changesColors(profile, false));
}
