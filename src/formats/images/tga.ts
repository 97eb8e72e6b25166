// Truevision TGA textures: true colour, grey or colour-mapped, plain or run-length encoded.
import type { Bitmap } from '../../scene/material.ts';
import { viewOf } from '../reading/bytes.ts';

const HEADER = 18;
const [MAPPED, TRUE_COLOR, GREY, RUN_LENGTH] = [1, 2, 3, 8];
const [RIGHT_TO_LEFT, TOP_TO_BOTTOM] = [0x10, 0x20];

/** Gives the RGBA at a place, packed as a little-endian word. */
type ColorReader = (at: number) => number;

const packed = (red: number, green: number, blue: number, alpha: number): number =>
  red | (green << 8) | (blue << 16) | (alpha << 24);

function colorReader(view: DataView, bits: number, isGrey: boolean): ColorReader {
  const byte = (at: number): number => view.getUint8(at);
  const fiveBits = (at: number, shift: number): number =>
    Math.round((((view.getUint16(at, true) >> shift) & 31) * 255) / 31);
  if (isGrey) return (at) => packed(byte(at), byte(at), byte(at), bits === 16 ? byte(at + 1) : 255);
  if (bits <= 16) return (at) => packed(fiveBits(at, 10), fiveBits(at, 5), fiveBits(at, 0), 255);
  return (at) => packed(byte(at + 2), byte(at + 1), byte(at), bits === 32 ? byte(at + 3) : 255);
}

export async function decodeTga(bytes: Uint8Array): Promise<Bitmap> {
  const view = viewOf(bytes);
  const [firstEntry, entries, width, height] = [3, 5, 12, 14].map((at) => view.getUint16(at, true));
  const [idLength, hasMap, type, entryBits, bits, layout] = [0, 1, 2, 7, 16, 17].map((at) => bytes[at]);
  const kind = type & ~RUN_LENGTH;
  if (![MAPPED, TRUE_COLOR, GREY].includes(kind) || ![8, 15, 16, 24, 32].includes(bits))
    throw new Error('not a kind of TGA image');

  const [map, entryBytes, pixelBytes] = [HEADER + idLength, Math.ceil(entryBits / 8), Math.ceil(bits / 8)];
  const direct = colorReader(view, kind === MAPPED ? entryBits : bits, kind === GREY);
  const mapped: ColorReader = (at) =>
    direct(map + entryBytes * ((bits > 8 ? view.getUint16(at, true) : view.getUint8(at)) - firstEntry));
  const colorAt = kind === MAPPED ? mapped : direct;

  const pixels = new Uint32Array(width * height);
  for (let i = 0, at = map + (hasMap ? entries * entryBytes : 0); i < pixels.length;) {
    const packet = type & RUN_LENGTH ? view.getUint8(at++) : 0;
    const isRun = packet >= 128;
    for (let k = 0; k <= (packet & 127); k++) pixels[i++] = colorAt(isRun ? at : at + k * pixelBytes);
    at += pixelBytes * (isRun ? 1 : packet + 1);
  }

  // Reversing everything turns the image over both ways, and reversing each row then mirrors it.
  const isUpsideDown = !(layout & TOP_TO_BOTTOM);
  if (isUpsideDown) pixels.reverse();
  for (let y = 0; isUpsideDown !== Boolean(layout & RIGHT_TO_LEFT) && y < height; y++)
    pixels.subarray(y * width, (y + 1) * width).reverse();
  // Many programs leave the fourth byte zero throughout, meaning nothing by it.
  if (pixels.every((pixel) => pixel >>> 24 === 0))
    pixels.forEach((pixel, i) => (pixels[i] = pixel | packed(0, 0, 0, 255)));
  return { width, height, data: new Uint8Array(pixels.buffer) };
}
