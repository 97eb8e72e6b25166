// JPEG decoding, baseline and progressive, through MozJPEG.
import start from '@jsquash/jpeg/codec/dec/mozjpeg_dec.js';
import wasmUrl from '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm?url&inline';
import { concatenate } from '../reading/bytes.ts';
import { moduleOptions } from '../reading/emscripten.ts';

const END_OF_IMAGE = Uint8Array.of(0xff, 0xd9);

export async function decodeJpeg(bytes: Uint8Array): Promise<ImageData> {
  // The library only remarks on a file that ends early, and paints the rest grey. Some files lack nothing but their end
  // marker.
  const remarks: string[] = [];
  const decoder = await start(moduleOptions(wasmUrl, (remark) => remarks.push(remark)));
  const image = decoder.decode(concatenate([bytes, END_OF_IMAGE]), false);
  if (!image || remarks.some((remark) => /premature end/i.test(remark))) throw new Error(remarks.join('; '));
  return image;
}
