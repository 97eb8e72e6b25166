// The few colours that a GIF can show, and a picture in them.
import { quantize } from 'gifenc/dist/gifenc.esm.js';
import type { Bitmap } from '../../scene/material.ts';

/** The last of a GIF's 256 entries stands for transparency. */
export const CLEAR = 255;
const MOST_SAMPLES = 500_000;
const UNKNOWN = 0xffff;
/**
 * Bayer's matrix. A pattern that is fixed to the picture stays still from frame to frame, as diffused errors would not.
 */
const THRESHOLDS = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5].map((rank) => (rank + 0.5) / 16);

const isClear = (data: Uint8Array, at: number): boolean => data[at + 3] < 128;

function samplesOf(images: readonly Bitmap[]): Uint8Array {
  const pixels = images.reduce((sum, { data }) => sum + data.length / 4, 0);
  const stride = Math.ceil(pixels / MOST_SAMPLES);
  const samples = new Uint8Array(4 * (MOST_SAMPLES + images.length));
  let length = 0;
  for (const { data } of images) {
    for (let at = 0; at < data.length; at += 4 * stride) {
      if (isClear(data, at)) continue;
      samples.set(data.subarray(at, at + 4), length);
      length += 4;
    }
  }
  return samples.slice(0, Math.max(length, 4));
}

export interface IndexedImage {
  readonly indices: Uint8Array;
  /** The root mean square distance, in 8-bit steps, from a pixel to its nearest colour. */
  readonly error: number;
}

export class Palette {
  /** All 256. */
  readonly colors: number[][];
  readonly #used: number;
  /**
   * For each cell of the colour cube, 64 a side: its nearest colour, and the nearest on its other side, as two bytes.
   */
  readonly #pairs = new Uint16Array(64 ** 3).fill(UNKNOWN);

  constructor(images: readonly Bitmap[]) {
    const found = quantize(samplesOf(images), CLEAR);
    this.#used = found.length;
    this.colors = Array.from({ length: 256 }, (_, index) => found[index] ?? [255, 255, 255]);
  }

  /** Mixes each pixel's two colours in a pattern, so that gradients show no bands. */
  apply({ width, height, data }: Bitmap): IndexedImage {
    const indices = new Uint8Array(width * height).fill(CLEAR);
    let squares = 0;
    for (let pixel = 0, at = 0; pixel < indices.length; pixel++, at += 4) {
      if (isClear(data, at)) continue;
      const pair = this.#pairFor(data[at] >> 2, data[at + 1] >> 2, data[at + 2] >> 2);
      const [near, far] = [this.colors[pair >> 8], this.colors[pair & 255]];
      let [along, span] = [0, 0];
      for (let k = 0; k < 3; k++) {
        along += (data[at + k] - near[k]) * (far[k] - near[k]);
        span += (far[k] - near[k]) ** 2;
        squares += (data[at + k] - near[k]) ** 2;
      }
      indices[pixel] =
        along > span * THRESHOLDS[4 * (Math.floor(pixel / width) & 3) + ((pixel % width) & 3)] ? pair & 255 : pair >> 8;
    }
    return { indices, error: Math.sqrt(squares / indices.length) };
  }

  #pairFor(r: number, g: number, b: number): number {
    const cell = (r << 12) | (g << 6) | b;
    if (this.#pairs[cell] === UNKNOWN) {
      const center = [r, g, b].map((step) => 4 * step + 1.5);
      const near = this.#nearest(center, CLEAR);
      this.#pairs[cell] =
        (near << 8) |
        this.#nearest(
          center.map((value, k) => 2 * value - this.colors[near][k]),
          near,
        );
    }
    return this.#pairs[cell];
  }

  #nearest([r, g, b]: readonly number[], except: number): number {
    let [best, least] = [0, Infinity];
    for (let index = 0; index < this.#used; index++) {
      const color = this.colors[index];
      const distance = (color[0] - r) ** 2 + (color[1] - g) ** 2 + (color[2] - b) ** 2;
      if (distance < least && index !== except) [best, least] = [index, distance];
    }
    return best;
  }
}
