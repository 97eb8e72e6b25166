// Builds small image files whose bytes are simple enough to lay out by hand.
import { crc32, deflateSync } from 'node:zlib';
import type { Bitmap } from '../../../src/scene/material.ts';

export function bitmapOf(width: number, height: number, rgba: (x: number, y: number) => readonly number[]): Bitmap {
  const data = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) data.set(rgba(i % width, Math.floor(i / width)), 4 * i);
  return { width, height, data };
}

export const [RED, GREEN, BLUE, YELLOW] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 0, 255],
];

/** Red and green above, blue and yellow below: any flip or swap of channels shows. */
export const COLORS = bitmapOf(32, 32, (x, y) => [RED, GREEN, BLUE, YELLOW][(x >> 4) + 2 * (y >> 4)]);

export function pngChunk(type: string, data: Uint8Array | number[]): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(data), Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export interface PngLayout {
  readonly depth?: number;
  readonly colorType?: number;
  readonly interlaced?: boolean;
  readonly chunks?: readonly Buffer[];
}

/** `rows` are as stored, but without their filter bytes. */
export function rawPng(
  width: number,
  height: number,
  rows: readonly Iterable<number>[],
  layout: PngLayout = {},
): Uint8Array {
  const { depth = 8, colorType = 6, interlaced = false, chunks = [] } = layout;
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colorType, 0, 0, Number(interlaced)]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const pixels = deflateSync(Buffer.concat(rows.flatMap((row) => [Buffer.of(0), Uint8Array.from(row)])), { level: 1 });
  const signature = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
  return new Uint8Array(
    Buffer.concat([signature, pngChunk('IHDR', header), ...chunks, pngChunk('IDAT', pixels), pngChunk('IEND', [])]),
  );
}

const rowsOf = ({ width, height, data }: Bitmap): Uint8Array[] =>
  Array.from({ length: height }, (_, y) => data.subarray(4 * width * y, 4 * width * (y + 1)));
const bgra = (row: Uint8Array): number[][] =>
  Array.from({ length: row.length / 4 }, (_, x) => [2, 1, 0, 3].map((channel) => row[4 * x + channel]));

export const pngOf = (image: Bitmap): Uint8Array => rawPng(image.width, image.height, rowsOf(image));

export function tgaOf(image: Bitmap, { packed = false, topFirst = false, rightFirst = false } = {}): Uint8Array {
  const rows = (topFirst ? rowsOf(image) : rowsOf(image).reverse()).map((row) =>
    rightFirst ? bgra(row).reverse() : bgra(row),
  );
  const pixels = rows.flat();
  const body: number[] = [];
  for (let i = 0, count = 1; i < pixels.length; i += count) {
    const next = pixels.findIndex((pixel, k) => k > i && (k === i + 128 || pixel.join() !== pixels[i].join()));
    count = !packed ? 1 : (next < 0 ? pixels.length : next) - i;
    body.push(...(packed ? [count > 1 ? 127 + count : 0] : []), ...pixels[i]);
  }
  const size = new Uint8Array(Uint16Array.of(image.width, image.height).buffer);
  return Uint8Array.from([
    0,
    0,
    packed ? 10 : 2,
    ...Array(9).fill(0),
    ...size,
    32,
    8 + (topFirst ? 32 : 0) + (rightFirst ? 16 : 0),
    ...body,
  ]);
}

/** 24 bits a pixel. */
export function bmpOf(image: Bitmap): Uint8Array {
  const body = rowsOf(image)
    .reverse()
    .flatMap((row) => [...bgra(row).flatMap((pixel) => pixel.slice(0, 3)), ...Array(image.width % 4).fill(0)]);
  const header = Int32Array.of(
    54 + body.length,
    0,
    54,
    40,
    image.width,
    image.height,
    1 + (24 << 16),
    0,
    body.length,
    0,
    0,
    0,
    0,
  );
  return Uint8Array.from([...Buffer.from('BM'), ...new Uint8Array(header.buffer), ...body]);
}

/** `body` is the pixels as stored. */
export function hdrOf(resolution: string, body: Iterable<number>, headerLines = ''): Uint8Array {
  return Uint8Array.from([
    ...Buffer.from(`#?RADIANCE\n${headerLines}FORMAT=32-bit_rle_rgbe\n\n${resolution}\n`),
    ...body,
  ]);
}

/** A .cube LUT that gives red's value to green, green's to blue, and blue's to red. */
export function rotatingCube(size: number): string {
  const points = Array.from({ length: size ** 3 }, (_, index) =>
    [2, 0, 1].map((axis) => (Math.floor(index / size ** axis) % size) / (size - 1)).join(' '),
  );
  return ['TITLE "Round"', `LUT_3D_SIZE ${size}`, ...points].join('\n');
}
