// Reads PFM images and measures how they differ.
import { readFileSync } from 'node:fs';

/** RGB, bottom row first. */
export interface Pfm {
  readonly width: number;
  readonly height: number;
  readonly rgb: Float32Array;
}

export function readPfm(path: string): Pfm {
  const bytes = readFileSync(path);
  const header = /^PF\s(\d+)\s(\d+)\s-[\d.]+\s/.exec(bytes.toString('latin1', 0, 64));
  if (!header) throw new Error(`${path} is not a little-endian RGB PFM`);
  const [width, height] = [Number(header[1]), Number(header[2])];
  return {
    width,
    height,
    rgb: Float32Array.from({ length: 3 * width * height }, (_, i) => bytes.readFloatLE(header[0].length + 4 * i)),
  };
}

/** Relative to the brightness, or absolute where that is below 1. */
export function largestDifference(a: Pfm, b: Pfm): number {
  if (a.rgb.length !== b.rgb.length) return Infinity;
  return a.rgb.reduce((most, value, i) => Math.max(most, Math.abs(value - b.rgb[i]) / Math.max(value, 1)), 0);
}

export function relativeMse(image: Pfm, truth: Pfm): number {
  return (
    truth.rgb.reduce((sum, value, i) => sum + (image.rgb[i] - value) ** 2 / (value * value + 0.01), 0) /
    truth.rgb.length
  );
}

/**
 * The relative error of the mean of each block and channel, smallest first. Averaging removes noise and leaves bias.
 */
export function blockErrors(image: Pfm, truth: Pfm, side: number): number[] {
  const blocks = new Map<string, { difference: number; total: number }>();
  truth.rgb.forEach((value, i) => {
    const pixel = Math.floor(i / 3);
    const key = [Math.floor((pixel % truth.width) / side), Math.floor(pixel / truth.width / side), i % 3].join();
    const { difference, total } = blocks.get(key) ?? { difference: 0, total: 0 };
    blocks.set(key, { difference: difference + image.rgb[i] - value, total: total + value + 0.02 });
  });
  return [...blocks.values()].map(({ difference, total }) => Math.abs(difference) / total).sort((a, b) => a - b);
}
