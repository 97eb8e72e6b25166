// PNG, both ways, through the Rust png crate.
import start, { decode, decode_rgba16, encode } from '@jsquash/png/codec/pkg/squoosh_png.js';
import wasmUrl from '@jsquash/png/codec/pkg/squoosh_png_bg.wasm?url&inline';
import type { Bitmap } from '../../scene/material.ts';
import { ascii, concatenate, dataUrlBytes, startsWith, viewOf } from '../reading/bytes.ts';
import type { ImageUse } from './header.ts';
import { levelsOf, type DecodedImage } from './texture-image.ts';

const [BIT_DEPTH, END_OF_HEADER] = [24, 33];
/** Length, "sRGB", perceptual intent, checksum. */
const SRGB_CHUNK = Uint8Array.of(0, 0, 0, 1, 0x73, 0x52, 0x47, 0x42, 0, 0xae, 0xce, 0x1c, 0xe9);
const END_CHUNK = Uint8Array.of(0, 0, 0, 0, 0x49, 0x45, 0x4e, 0x44, 0xae, 0x42, 0x60, 0x82);
const PIXEL_CHUNKS = ['PLTE', 'tRNS', 'IDAT'];

const started = start(dataUrlBytes(wasmUrl));

/**
 * The crate refuses a whole image over a malformed colour profile or comment, or a missing last chunk. Viewers do not.
 */
function withoutMetadata(bytes: Uint8Array): Uint8Array {
  const kept = [bytes.subarray(0, END_OF_HEADER)];
  for (let at = END_OF_HEADER; at + 8 <= bytes.length && !startsWith(bytes, 'IEND', at + 4);) {
    const end = at + 12 + viewOf(bytes).getUint32(at);
    if (PIXEL_CHUNKS.includes(ascii(bytes, at + 4, 4))) kept.push(bytes.subarray(at, end));
    at = end;
  }
  return concatenate([...kept, END_CHUNK]);
}

export async function decodePng(bytes: Uint8Array, use?: ImageUse): Promise<DecodedImage> {
  await started;
  const { width, height, data } = decode(withoutMetadata(bytes));
  if (use !== 'height' || bytes[BIT_DEPTH] < 16) return { width, height, data };
  const deep = decode_rgba16(withoutMetadata(bytes));
  const samples = deep.data;
  deep.free();
  return { width, height, data, levels: levelsOf(width, height, samples, 4, 65_535) };
}

export async function encodePng({ width, height, data }: Bitmap): Promise<Uint8Array<ArrayBuffer>> {
  await started;
  const file = encode(data, width, height, 8);
  return concatenate([file.subarray(0, END_OF_HEADER), SRGB_CHUNK, file.subarray(END_OF_HEADER)]);
}
