// Writes pictures: PNG, JPEG and WebP from display pixels, EXR and PFM from linear ones. Encoders are loaded on first
// use.
import type { Camera } from '../../camera/camera.ts';
import type { Bitmap } from '../../scene/material.ts';
import { viewOf } from '../reading/bytes.ts';
import type { LinearImage } from './linear-image.ts';

export type { LinearImage };

/** Of the camera that took a picture. A panorama's file says that it is one. */
type Lens = Pick<Camera, 'projection'>;

/** Marked as sRGB, with alpha. */
export async function encodePng(image: Bitmap, lens?: Lens): Promise<Uint8Array<ArrayBuffer>> {
  const file = await (await import('./png.ts')).encodePng(image);
  return lens?.projection === 'panorama' ? (await import('./photo-sphere.ts')).markPng(file, image) : file;
}

/** What is transparent comes out white. */
export async function encodeJpeg(image: Bitmap, lens?: Lens): Promise<Uint8Array<ArrayBuffer>> {
  const file = await (await import('./jpeg-encoder.ts')).encodeJpeg(image);
  return lens?.projection === 'panorama' ? (await import('./photo-sphere.ts')).markJpeg(file, image) : file;
}

/** Lossy, with alpha. */
export async function encodeWebp(image: Bitmap): Promise<Uint8Array<ArrayBuffer>> {
  return (await import('./webp-encoder.ts')).encodeWebp(image);
}

export async function encodeExr(image: LinearImage): Promise<Uint8Array<ArrayBuffer>> {
  return (await import('../exr/encoder.ts')).encodeExr(image);
}

/** Little-endian RGB, bottom row first. The format has no alpha. */
export function encodePfm({ width, height, data }: LinearImage): Uint8Array<ArrayBuffer> {
  const header = new TextEncoder().encode(`PF\n${width} ${height}\n-1.0\n`);
  const file = new Uint8Array(header.length + 12 * width * height);
  file.set(header);
  const view = viewOf(file);
  const channels = data.length / (width * height);
  let at = header.length;
  for (let y = height - 1; y >= 0; y--) {
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < 3; channel++, at += 4)
        view.setFloat32(at, data[(y * width + x) * channels + channel], true);
    }
  }
  return file;
}
