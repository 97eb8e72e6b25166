// Many files made to look alike, and the options that place the camera and the sun.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readSceneFile } from '../../src/storage/scene-file.ts';
import { raystep, reference, runRaystep, scratchFolder } from '../support/command.ts';
import { coneStl, pixelOf, readImage, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const QUICK = ['--samples', 4, '--threads', 1, '--bounces', 0];

beforeAll(() => writeFiles(cwd, { 'cone.stl': coneStl(), 'again/cone.stl': coneStl(), 'torn.glb': 'glTF' }));

test('files with and without cameras and lights get one margin and one backdrop, past one that is bad', async () => {
  await raystep(['render', 'cone.stl', '--background', 'blue', '--out', 'style.raystep'], { cwd });
  const files = ['cone.stl', 'torn.glb', reference('sun-knot.glb'), 'again/cone.stl'];
  const alike = ['--angle', '30,20', '--margin', '20%', '--no-lights', '--style', 'style.raystep'];
  const { code, stdout } = await runRaystep(
    ['render', ...files, ...alike, '--width', 50, '--height', 60, ...QUICK, '--out', 'shop/{name}.png', '--json'],
    { cwd },
  );
  const { pictures, failed } = JSON.parse(stdout) as { pictures: { out: string }[]; failed: unknown[] };
  expect([code, failed]).toEqual([1, [{ file: 'torn.glb', error: expect.stringContaining('torn.glb') }]]);
  expect(pictures.map(({ out }) => out)).toEqual(['shop/cone.png', 'shop/sun-knot.png', 'shop/cone 2.png']);
  for (const { out } of pictures) expect(pixelOf(await readImage(join(cwd, out)), 0, 0)).toEqual([0, 0, 255, 255]);

  const cone = await readImage(join(cwd, 'shop/cone.png'));
  const rows = Array.from({ length: 60 }, (_, y) => y).filter((y) => pixelOf(cone, 25, y)[2] < 250);
  expect([rows[0], rows.at(-1)! + 1]).toEqual([expect.closeTo(12, -0.5), expect.closeTo(48, -0.5)]);
});

test('the sun and the lens are saved in the scene, which can be written as WebP', async () => {
  const sun = ['--sun', '-33.87,151.21,2026-03-10T10:30[Australia/Sydney]', '--north', 10];
  await raystep(['render', 'cone.stl', ...sun, '--level', '--shift', '0,0.1', '--out', 'sunny.raystep'], { cwd });
  const { document } = await readSceneFile(readFileSync(join(cwd, 'sunny.raystep')));
  expect(document).toMatchObject({
    camera: { level: true, shift: { x: 0, y: 0.1 } },
    environment: {
      source: { elevation: expect.closeTo(43.3, 0), place: { time: '2026-03-10T10:30+11:00', north: 10 } },
    },
  });
  await raystep(
    ['render', 'sunny.raystep', '--day', '--duration', 3, '--fps', 1, '--width', 16, ...QUICK, '--out', 'day-#.webp'],
    { cwd },
  );
  const [dawn, noon] = await Promise.all([0, 1].map((frame) => readImage(join(cwd, `day-${frame}.webp`))));
  expect(pixelOf(dawn, 0, 0)).not.toEqual(pixelOf(noon, 0, 0));
});

test.each([
  [['cone.stl', 'again/cone.stl'], '{name}'],
  [['cone.stl', '--angle', '0,0', '--eye', '1,1,1'], 'neither --eye nor --target'],
  [['cone.stl', '--sun', '51,0,2026-06-21T15:00'], 'with its offset or zone'],
  [['cone.stl', '--camera-path'], 'two or more saved views'],
])('%j is bad usage', async (args, cause) => {
  const { code, stderr } = await runRaystep(['render', ...args, '--out', 'never.png'], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
