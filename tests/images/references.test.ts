// Compares 64-sample renders with converged Blender Cycles images of the same scenes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFailed, test } from 'vitest';
import { encodePng } from '../../src/formats/images/write-image.ts';
import { srgbOf } from '../../src/math/srgb.ts';
import { CASES } from '../support/cases.ts';
import { raystep, reference, ROOT, scratchFolder } from '../support/command.ts';
import { blockErrors, readPfm, relativeMse, type Pfm } from '../support/pictures.ts';

const FAILURES = join(ROOT, 'test-results/images');
const folder = scratchFolder(afterAll);

/** Ours, the reference, and the error side by side. Red is too bright and blue too dark, fully so at 25%. */
async function leaveErrorPicture(name: string, image: Pfm, truth: Pfm): Promise<void> {
  const { width, height } = truth;
  const data = new Uint8ClampedArray(3 * width * height * 4).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [ours, theirs] = [image, truth].map(({ rgb }) => [...rgb.subarray(3 * pixel, 3 * pixel + 3)]);
    const error = (4 * (Math.hypot(...ours) - Math.hypot(...theirs))) / (Math.hypot(...theirs) + 0.05);
    const at = 3 * width * (height - 1 - Math.floor(pixel / width)) + (pixel % width);
    [ours.map(srgbOf), theirs.map(srgbOf), [error, 0, -error]].forEach((color, panel) => {
      data.set(
        color.map((value) => 255 * value),
        4 * (at + panel * width),
      );
    });
  }
  const path = join(FAILURES, `${name}.png`);
  mkdirSync(FAILURES, { recursive: true });
  writeFileSync(path, await encodePng({ width: 3 * width, height, data: new Uint8Array(data.buffer) }));
  console.error(`The render, the reference and the error are in ${path}`);
}

test.each(CASES)(
  '$name matches Cycles, with no more noise',
  async ({ name, scene, env, width, height, reference: file, cyclesRelMse64 }) => {
    const out = join(folder, `${name}.pfm`);
    const settings = [
      '--width',
      width,
      '--height',
      height,
      '--samples',
      64,
      '--bounces',
      32,
      '--env',
      env ? reference(env) : 'none',
    ];
    await raystep(['render', reference(scene), '--out', out, ...settings]);
    const [image, truth] = [readPfm(out), readPfm(reference(file))];
    onTestFailed(() => leaveErrorPicture(name, image, truth));

    const blocks = blockErrors(image, truth, 16);
    expect(image.rgb.every((value) => value >= 0 && value < Infinity)).toBe(true);
    expect(blockErrors(image, truth, Infinity).at(-1), 'error of the mean').toBeLessThanOrEqual(0.015);
    expect(blocks[Math.floor(0.95 * blocks.length)], '95th percentile of block errors').toBeLessThanOrEqual(0.05);
    // The floor keeps a nearly noise-free scene from turning on rounding.
    expect(relativeMse(image, truth), 'relative squared error').toBeLessThanOrEqual(Math.max(cyclesRelMse64, 0.0005));
  },
);
