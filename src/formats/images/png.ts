// PNG, both ways, through the Rust png crate.
import start, { decode, encode } from '@jsquash/png/codec/pkg/squoosh_png.js';
import wasmUrl from '@jsquash/png/codec/pkg/squoosh_png_bg.wasm?url&inline';
import type { Bitmap } from '../../scene/material.ts';
import { concatenate, dataUrlBytes } from '../bytes.ts';

const END_OF_HEADER = 33;
/** Length, "sRGB", perceptual intent, checksum. */
const SRGB_CHUNK = Uint8Array.of(0, 0, 0, 1, 0x73, 0x52, 0x47, 0x42, 0, 0xae, 0xce, 0x1c, 0xe9);

const started = start(dataUrlBytes(wasmUrl));

export async function decodePng(bytes: Uint8Array): Promise<ImageData> {
  await started;
  return decode(bytes);
}

export async function encodePng({ width, height, data }: Bitmap): Promise<Uint8Array<ArrayBuffer>> {
  await started;
  const file = encode(data, width, height, 8);
  return concatenate([file.subarray(0, END_OF_HEADER), SRGB_CHUNK, file.subarray(END_OF_HEADER)]);
}
