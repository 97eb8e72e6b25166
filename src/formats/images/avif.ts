// AVIF decoding through libavif.
import start from '@jsquash/avif/codec/dec/avif_dec.js';
import wasmUrl from '@jsquash/avif/codec/dec/avif_dec.wasm?url&inline';
import { moduleOptions } from '../reading/emscripten.ts';

export async function decodeAvif(bytes: Uint8Array): Promise<ImageData> {
  const image = (await start(moduleOptions(wasmUrl))).decode(bytes as Uint8Array<ArrayBuffer>, 8);
  if (!image) throw new Error('libavif gave no image');
  return image;
}
