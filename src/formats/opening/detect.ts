// Tells a file's format from its first bytes, and from its extension only where those leave it open.
import { startsWith, viewOf } from '../reading/bytes.ts';
import { extensionOf } from '../files/file-set.ts';
import { extensionsOf, FORMATS, MODEL_FORMATS, type ModelFormat } from '../registry.ts';
import { decodeText } from '../reading/text.ts';

export const PANORAMA_FORMATS = ['hdr', 'exr', 'png', 'jpeg', 'webp'] as const;
export type Format =
  | ModelFormat
  | (typeof PANORAMA_FORMATS)[number]
  | 'zip'
  | 'ktx2'
  | 'bmp'
  | 'tga'
  | 'tiff'
  | 'dds'
  | 'avif';

/** How much of a file `detectFormat` looks at. */
export const HEAD_LENGTH = 16_384;

const SIGNATURES: readonly [Format, string, number?][] = [
  ...MODEL_FORMATS.flatMap((format) =>
    FORMATS[format].signature ? [[format, FORMATS[format].signature] as [Format, string]] : [],
  ),
  ['zip', 'PK\x03\x04'],
  ['png', '\x89PNG'],
  ['jpeg', '\xff\xd8\xff'],
  ['webp', 'WEBPVP8', 8],
  ['ktx2', '\xabKTX 20'],
  ['exr', 'v/1\x01'],
  ['hdr', '#?RADIANCE'],
  ['hdr', '#?RGBE'],
  ['tiff', 'II*\0'],
  ['tiff', 'MM\0*'],
  ['dds', 'DDS |'],
  ['avif', 'ftypavi', 4],
  ['bmp', 'BM'],
];

const EXTENSIONS = new Map<string, Format>([
  ...MODEL_FORMATS.flatMap((format) => extensionsOf(format).map((extension) => [extension, format] as const)),
  ...[...PANORAMA_FORMATS, 'zip', 'ktx2', 'bmp', 'tga', 'tiff', 'dds', 'avif'].map(
    (format) => [format, format] as [string, Format],
  ),
  ['jpg', 'jpeg'],
  ['tif', 'tiff'],
]);

export const formatByExtension = (path: string): Format | undefined => EXTENSIONS.get(extensionOf(path));
export const isModelFormat = (format: Format | undefined): format is ModelFormat =>
  MODEL_FORMATS.some((known) => known === format);
export const isPanoramaFormat = (format: Format | undefined): boolean =>
  PANORAMA_FORMATS.some((known) => known === format);

/** A binary STL has no signature, but its triangle count gives its size. */
export const isWholeBinaryStl = (head: Uint8Array, size: number): boolean =>
  head.length >= 84 && size === 84 + 50 * viewOf(head).getUint32(80, true);

/** The format of a ZIP archive that is one model, such as a 3MF file, rather than a folder of files. */
export function archiveFormat(path: string, contents: readonly string[]): ModelFormat | undefined {
  const named = MODEL_FORMATS.find((format) => FORMATS[format].archive?.extensions.includes(extensionOf(path)));
  return named ?? MODEL_FORMATS.find((format) => FORMATS[format].archive?.holds(contents));
}

/** Any ZIP archive is told as `zip`: only its list of contents shows what it is. */
export function detectFormat(path: string, head: Uint8Array, size = head.length): Format | undefined {
  if (isWholeBinaryStl(head, size)) return 'stl';
  const signed = SIGNATURES.find(([, signature, start]) => startsWith(head, signature, start));
  if (signed) return signed[0];
  const text = decodeText(head.subarray(0, HEAD_LENGTH));
  return MODEL_FORMATS.find((format) => FORMATS[format].text?.test(text)) ?? formatByExtension(path);
}
