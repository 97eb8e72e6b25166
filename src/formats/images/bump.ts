// Height maps, and telling them from normal maps.
import type { Bitmap } from '../../scene/material.ts';

/** White stands this far above black, as a share of the image's width. A height map does not say. */
const DEPTH = 1 / 200;

/** Normals lean every way alike, so a normal map is on average the lavender that stands for straight up. */
export function isNormalMap({ data }: Bitmap): boolean {
  const sums = [0, 0, 0];
  for (let i = 0; i < data.length; i += 4)
    for (let channel = 0; channel < 3; channel++) sums[channel] += data[i + channel];
  const [red, green, blue] = sums.map((sum) => sum / (data.length / 4));
  return Math.abs(red - 128) < 45 && Math.abs(green - 128) < 45 && blue > 185;
}

/** A tangent-space normal map (green is up the image) from central differences that wrap round. */
export function normalsOfHeights({ width, height, data }: Bitmap, channel: number): Bitmap {
  const heightAt = (x: number, y: number): number =>
    (data[4 * (((y + height) % height) * width + ((x + width) % width)) + channel] / 255) * DEPTH * width;
  const normals = new Uint8Array(data.length).fill(255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const right = (heightAt(x - 1, y) - heightAt(x + 1, y)) / 2;
      const up = (heightAt(x, y + 1) - heightAt(x, y - 1)) / 2;
      const toByte = 127.5 / Math.sqrt(right * right + up * up + 1);
      const at = 4 * (y * width + x);
      normals[at] = 128 + right * toByte;
      normals[at + 1] = 128 + up * toByte;
      normals[at + 2] = 128 + toByte;
    }
  }
  return { width, height, data: normals };
}
