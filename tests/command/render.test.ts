import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readPanorama } from '../../src/formats/index.ts';
import type { Bitmap } from '../../src/scene/material.ts';
import { raystep, runRaystep, scratchFolder } from '../support/command.ts';
import { blockErrors, largestDifference, readPfm } from '../support/pictures.ts';
import { coneStl, CORNELL, pixelOf, readImage, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const CONE = ['render', 'cone.stl', '--width', 32, '--height', 32, '--samples', 4];
let report: Record<string, unknown>;

beforeAll(async () => {
  writeFiles(cwd, { 'cone.stl': coneStl() });
  report = await raystep([...CORNELL, '--samples', 8, '--out', 'plain.pfm'], { cwd });
});

async function picture(args: (string | number)[], out = 'picture.png'): Promise<Bitmap> {
  await raystep([...args, '--out', out], { cwd });
  return readImage(join(cwd, out));
}

/** How many pixels of each row are opaque, top row first. */
function rowWidths(image: Bitmap): number[] {
  return Array.from(
    { length: image.height },
    (_, y) => Array.from({ length: image.width }, (_, x) => pixelOf(image, x, y)[3]).filter((a) => a > 127).length,
  );
}

test('it reports what ran, and leaves only the picture', () => {
  expect(report).toMatchObject({
    backend: 'webasm',
    samples: 8,
    width: 24,
    height: 16,
    stoppedBy: 'samples',
    warnings: [],
  });
  expect(report.setupMs).toBeGreaterThan(0);
  expect(report.renderMs).toBeGreaterThan(0);
  expect(readdirSync(cwd).sort()).toEqual(['cone.stl', 'plain.pfm']);
});

test('an EXR holds what the PFM does, the right way up, whatever the exposure and the threads', async () => {
  await raystep([...CORNELL, '--samples', 8, '--exposure', -2, '--threads', 1, '--out', 'plain.exr'], { cwd });
  const { width, height, data } = await readPanorama('plain.exr', new Uint8Array(readFileSync(join(cwd, 'plain.exr'))));
  const rgb = data.map((_, i) => data[3 * width * (height - 1 - Math.floor(i / 3 / width)) + (i % (3 * width))]);
  expect(largestDifference({ width, height, rgb }, readPfm(join(cwd, 'plain.pfm')))).toBeLessThan(1e-3);
});

test.each(['cpu', 'webgl2', 'webgpu'])('%s gives the picture that webasm does', async (backend) => {
  const { stdout, stderr } = await runRaystep(
    [...CORNELL, '--samples', 8, '--backend', backend, '--out', 'other.pfm', '--json'],
    { cwd },
  );
  expect(JSON.parse(stdout)).toMatchObject({ backend, samples: 8, software: stderr.includes('software adapter') });
  expect(blockErrors(readPfm(join(cwd, 'other.pfm')), readPfm(join(cwd, 'plain.pfm')), 8).at(-1)).toBeLessThan(0.02);
});

test('a Z-up print far from the origin is upright, framed and lit', async () => {
  const image = await picture([...CONE, '--background', 'transparent']);
  const widths = rowWidths(image);
  expect([widths[0], widths[31]]).toEqual([0, 0]);
  expect(widths.filter(Boolean).length).toBeGreaterThan(20);
  expect(widths[22]).toBeGreaterThan(2 * widths[8]);
  expect(pixelOf(image, 16, 20)[1]).toBeGreaterThan(100);
});

test("camera options are in the file's own coordinates", async () => {
  const upsideDown = [
    '--eye',
    '9000,-7100,520',
    '--target',
    '9000,-7000,520',
    '--up',
    '0,0,-1',
    '--fov',
    28.07,
    '--projection',
    'orthographic',
  ];
  const widths = rowWidths(await picture([...CONE, ...upsideDown, '--background', 'transparent']));
  // The view is 50 mm high, so the cone covers 40/50 of the 32 rows and its base 20/50 of the columns.
  expect(Math.abs(Math.max(...widths) - 12.8)).toBeLessThan(1.5);
  expect(widths.findIndex(Boolean)).toBe(3);
  expect(widths[6]).toBeGreaterThan(2 * widths[22]);
});

test('--env none means no light, and a background keeps its colour', async () => {
  const image = await picture([...CONE, '--env', 'none', '--background', '3366cc', '--exposure', 2]);
  expect(pixelOf(image, 16, 20)).toEqual([0, 0, 0, 255]);
  expect(pixelOf(image, 0, 0)).toEqual([0x33, 0x66, 0xcc, 255]);
});

test('a JPEG shows a floor and a named environment', async () => {
  const image = await picture(
    [...CONE, '--env', 'overcast', '--floor', 'solid', '--background', '000000', '--denoise'],
    'picture.JPG',
  );
  expect(readFileSync(join(cwd, 'picture.JPG')).readUint16BE(0)).toBe(0xffd8);
  expect(pixelOf(image, 1, 30)[1]).toBeGreaterThan(80);
});

test.each([
  ['--time-limit', 0.5, 'time'],
  ['--noise-target', 0.5, 'noise'],
])('%s stops early', async (option, value, stoppedBy) => {
  expect(await raystep([...CORNELL, '--samples', 1e6, option, value, '--out', 'early.pfm'], { cwd })).toMatchObject({
    stoppedBy,
  });
});
