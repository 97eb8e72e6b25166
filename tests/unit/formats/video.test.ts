import { expect, it } from 'vitest';
import { encodeGif } from '../../../src/formats/video/gif.ts';
import { encodeMp4InNode } from '../../../src/formats/video/mp4-in-node.ts';
import { CLEAR, Palette } from '../../../src/formats/video/palette.ts';
import { BlobFile } from '../../../src/formats/video/video.ts';
import { toYuv } from '../../../src/formats/video/yuv.ts';
import type { Bitmap } from '../../../src/scene/material.ts';

const picture = (width: number, height: number, color: (x: number, y: number) => number[]): Bitmap => ({
  width,
  height,
  data: Uint8Array.from(
    Array.from({ length: width * height }, (_, i) => color(i % width, Math.floor(i / width))).flat(),
  ),
});

it.each([
  ['red', [255, 0, 0, 255], [63, 102, 240]],
  ['blue', [0, 0, 255, 255], [32, 240, 118]],
  ['black', [0, 0, 0, 255], [16, 128, 128]],
  ['clear', [0, 0, 0, 0], [235, 128, 128]],
])('gives %s the values of Rec. 709, and pads an odd size', (_, color, [y, u, v]) => {
  expect([...toYuv(picture(1, 1, () => color))]).toEqual([y, y, y, y, u, v]);
});

it('keeps the mean of each small patch of a gradient, and what is clear', () => {
  const image = picture(256, 64, (x, y) => [x, 64 + y, 128, y < 60 ? 255 : 0]);
  const palette = new Palette([image]);
  const { indices } = palette.apply(image);
  const errors = Array.from({ length: 60 }, (_, patch) => {
    const shown = Array.from(
      { length: 16 },
      (_unused, i) => palette.colors[indices[256 * (28 + (i >> 2)) + 8 + 4 * patch + (i & 3)]][0],
    );
    return Math.abs(shown.reduce((sum, red) => sum + red) / 16 - (9.5 + 4 * patch));
  });
  expect(errors.reduce((sum, error) => sum + error) / 60).toBeLessThan(1);
  expect([indices[0] === CLEAR, indices.at(-1)]).toEqual([false, CLEAR]);
});

it('gives a flash in a GIF its own colours, and asks for each frame once', async () => {
  const asked: number[] = [];
  const file = new BlobFile();
  function frame(index: number): Promise<Bitmap> {
    asked.push(index);
    return Promise.resolve(picture(4, 4, () => (index === 5 ? [16, 200, 48, 255] : [99, 99, 99, 255])));
  }
  await encodeGif({ width: 4, height: 4, count: 24, fps: 24, frame }, file.write);
  expect(asked.toSorted((a, b) => a - b)).toEqual([...Array(24).keys()]);
  expect(Buffer.from(await file.blob.arrayBuffer()).includes(Uint8Array.of(16, 200, 48))).toBe(true);
});

it.each([
  ['GIF', encodeGif],
  ['MP4', encodeMp4InNode],
])('writes a long %s while it reads the frames', async (_, encode) => {
  const [width, height, count] = [192, 192, 120];
  let [read, written, writtenBeforeTheLast] = [0, 0, 0];
  function frame(): Promise<Bitmap> {
    if (++read === count) writtenBeforeTheLast = written;
    const noise = (i: number): number => Math.imul((i + read) ** 2, 0x9e3779b1) >>> 24;
    return Promise.resolve({
      width,
      height,
      data: new Uint8Array(4 * width * height).map((_zero, i) => (i % 4 === 3 ? 255 : noise(i >> 2))),
    });
  }
  await encode({ width, height, count, fps: 4, frame }, (bytes) => void (written += bytes.length));
  expect(writtenBeforeTheLast).toBeGreaterThan(written / 2);
});
