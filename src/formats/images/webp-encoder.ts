// WebP encoding through libwebp.
import start from '@jsquash/webp/codec/enc/webp_enc.js';
import wasmUrl from '@jsquash/webp/codec/enc/webp_enc.wasm?url&inline';
import { defaultOptions } from '@jsquash/webp/meta.js';
import type { Bitmap } from '../../scene/material.ts';
import { moduleOptions } from '../reading/emscripten.ts';

/** The format halves the resolution of colour, and the sharp conversion keeps saturated edges clean even so. */
const OPTIONS = { ...defaultOptions, quality: 92, use_sharp_yuv: 1 };

export async function encodeWebp({ width, height, data }: Bitmap): Promise<Uint8Array<ArrayBuffer>> {
  const file = (await start(moduleOptions(wasmUrl))).encode(data as Uint8Array<ArrayBuffer>, width, height, OPTIONS);
  if (!file) throw new Error('The picture could not be written as WebP.');
  return new Uint8Array(file);
}
