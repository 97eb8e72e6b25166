// JPEG decoding, baseline and progressive, through MozJPEG.
import start from '@jsquash/jpeg/codec/dec/mozjpeg_dec.js';
import wasmUrl from '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm?url&inline';
import { moduleOptions } from '../emscripten.ts';

export async function decodeJpeg(bytes: Uint8Array): Promise<ImageData> {
  // The library only remarks on a file that ends early, and paints the rest grey.
  const remarks: string[] = [];
  const decoder = await start(moduleOptions(wasmUrl, (remark) => remarks.push(remark)));
  const image = decoder.decode(bytes as Uint8Array<ArrayBuffer>, false);
  if (!image || remarks.some((remark) => /premature end/i.test(remark))) throw new Error(remarks.join('; '));
  return image;
}
