// Tells a file's format from its first bytes, and from its extension only where those leave it open.
import { startsWith, viewOf } from './bytes.ts';
import { extensionOf } from './file-set.ts';
import { decodeText } from './text.ts';

export const MODEL_FORMATS = ['glb', 'gltf', '3mf', 'obj', 'stl', 'ply'] as const;
export const PANORAMA_FORMATS = ['hdr', 'exr', 'png', 'jpeg', 'webp'] as const;
export type ModelFormat = (typeof MODEL_FORMATS)[number];
export type Format = ModelFormat | (typeof PANORAMA_FORMATS)[number] | 'zip' | 'ktx2' | 'bmp' | 'tga';

/** How much of a file `detectFormat` looks at. */
export const HEAD_LENGTH = 16_384;

const SIGNATURES: readonly [Format, string, number?][] = [
  ['glb', 'glTF'],
  ['zip', 'PK\x03\x04'],
  ['png', '\x89PNG'],
  ['jpeg', '\xff\xd8\xff'],
  ['webp', 'WEBPVP8', 8],
  ['ktx2', '\xabKTX 20'],
  ['exr', 'v/1\x01'],
  ['hdr', '#?RADIANCE'],
  ['hdr', '#?RGBE'],
  ['bmp', 'BM'],
];

const TEXT_PATTERNS: readonly [Format, RegExp][] = [
  ['ply', /^\s*ply\s/i],
  ['gltf', /^\s*\{[^]*"(asset|accessors|bufferViews|scenes)"\s*:/],
  ['stl', /^\s*solid\b[^]*\bfacet\s+normal\b/i],
  ['obj', /^[ \t]*(v([ \t]+[-+.\d]\S*){3}|mtllib[ \t])/im],
];

const EXTENSIONS = new Map<string, Format>([
  ...[...MODEL_FORMATS, ...PANORAMA_FORMATS, 'zip', 'ktx2', 'bmp', 'tga'].map((format) => [format, format] as [string, Format]),
  ['jpg', 'jpeg'],
  ['vrm', 'glb'],
]);

export const formatByExtension = (path: string): Format | undefined => EXTENSIONS.get(extensionOf(path));
export const isModelFormat = (format: Format | undefined): format is ModelFormat => MODEL_FORMATS.some((known) => known === format);
export const isPanoramaFormat = (format: Format | undefined): boolean => PANORAMA_FORMATS.some((known) => known === format);

/** A binary STL has no signature, but its triangle count gives its size. */
export const isWholeBinaryStl = (head: Uint8Array, size: number): boolean => head.length >= 84 && size === 84 + 50 * viewOf(head).getUint32(80, true);

/** A 3MF file is told as `zip`: only its list of contents shows what it is. */
export function detectFormat(path: string, head: Uint8Array, size = head.length): Format | undefined {
  if (isWholeBinaryStl(head, size)) return 'stl';
  const signed = SIGNATURES.find(([, signature, start]) => startsWith(head, signature, start));
  if (signed) return signed[0];
  const text = decodeText(head.subarray(0, HEAD_LENGTH));
  return TEXT_PATTERNS.find(([, pattern]) => pattern.test(text))?.[0] ?? formatByExtension(path);
}
