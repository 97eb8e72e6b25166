// Builds small JPEG, WebP and KTX2 files with those formats' own encoders.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import startJpeg from '@jsquash/jpeg/codec/enc/mozjpeg_enc.js';
import { defaultOptions as jpegDefaults } from '@jsquash/jpeg/meta.js';
import startWebp from '@jsquash/webp/codec/enc/webp_enc.js';
import { defaultOptions as webpDefaults } from '@jsquash/webp/meta.js';
import { encodeToKTX2 } from 'ktx2-encoder';
import type { Bitmap } from '../../../src/scene/material.ts';

const wasm = (path: string): object => ({ wasmBinary: readFileSync(createRequire(import.meta.url).resolve(path)) });

export async function jpegOf({ width, height, data }: Bitmap, progressive = true): Promise<Uint8Array> {
  const encoder = await startJpeg(wasm('@jsquash/jpeg/codec/enc/mozjpeg_enc.wasm'));
  return new Uint8Array(encoder.encode(data, width, height, { ...jpegDefaults, quality: 95, progressive }));
}

export async function webpOf({ width, height, data }: Bitmap, lossless = true): Promise<Uint8Array> {
  const encoder = await startWebp(wasm('@jsquash/webp/codec/enc/webp_enc.wasm'));
  return new Uint8Array(
    encoder.encode(data, width, height, { ...webpDefaults, quality: 95, lossless: Number(lossless), exact: 1 }),
  );
}

/** UASTC comes packed with Zstandard. */
export async function ktx2Of(image: Bitmap, kind: 'etc1s' | 'uastc'): Promise<Uint8Array> {
  const isUASTC = kind === 'uastc';
  const options = {
    isUASTC,
    needSupercompression: isUASTC,
    generateMipmap: true,
    imageDecoder: () => Promise.resolve(image),
  };
  // The encoder reports every step, and has no setting against that.
  const { log } = console;
  console.log = () => {};
  return encodeToKTX2(new Uint8Array(1), options).finally(() => (console.log = log));
}

/** A JPEG with an EXIF block that gives its orientation and its focal length in 35 mm terms. */
export async function photoOf(image: Bitmap, orientation: number, focalLength: number): Promise<Uint8Array> {
  const [SHORT, LONG] = [3, 4];
  const turn = [0x0112, SHORT, 0, 1, orientation, 0];
  const pointer = [0x8769, LONG, 0, 1, 0, 38];
  const lens = [0xa405, SHORT, 0, 1, focalLength, 0];
  const words = [0x4578, 0x6966, 0, 0x4d4d, 42, 0, 8, 2, ...turn, ...pointer, 0, 0, 1, ...lens, 0, 0];
  const segment = [0xffd8, 0xffe1, 2 + 2 * words.length, ...words].flatMap((word) => [word >> 8, word & 255]);
  return Buffer.concat([Uint8Array.from(segment), (await jpegOf(image)).subarray(2)]);
}
