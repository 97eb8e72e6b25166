// JPEG encoding through MozJPEG.
import start from '@jsquash/jpeg/codec/enc/mozjpeg_enc.js';
import wasmUrl from '@jsquash/jpeg/codec/enc/mozjpeg_enc.wasm?url&inline';
import { defaultOptions } from '@jsquash/jpeg/meta.js';
import type { Bitmap } from '../../scene/material.ts';
import { moduleOptions } from '../reading/emscripten.ts';

/** Colour at full resolution keeps thin saturated edges clean. A progressive file would take several times as long. */
const OPTIONS = { ...defaultOptions, quality: 93, auto_subsample: false, chroma_subsample: 1, progressive: false };

function overWhite(rgba: Uint8Array): Uint8ClampedArray<ArrayBuffer> {
  const flat = new Uint8ClampedArray(rgba);
  for (let i = 0; i < flat.length; i += 4) {
    if (rgba[i + 3] === 255) continue;
    for (let channel = i; channel < i + 3; channel++) flat[channel] = 255 - ((255 - rgba[channel]) * rgba[i + 3]) / 255;
  }
  return flat;
}

export async function encodeJpeg({ width, height, data }: Bitmap): Promise<Uint8Array<ArrayBuffer>> {
  const encoder = await start(moduleOptions(wasmUrl));
  return new Uint8Array(encoder.encode(overWhite(data), width, height, OPTIONS));
}
