// WebP decoding, lossy and lossless, through libwebp.
import start from '@jsquash/webp/codec/dec/webp_dec.js';
import wasmUrl from '@jsquash/webp/codec/dec/webp_dec.wasm?url&inline';
import { moduleOptions } from '../reading/emscripten.ts';

export async function decodeWebp(bytes: Uint8Array): Promise<ImageData> {
  const image = (await start(moduleOptions(wasmUrl))).decode(bytes as Uint8Array<ArrayBuffer>);
  if (!image) throw new Error('libwebp gave no image');
  return image;
}
