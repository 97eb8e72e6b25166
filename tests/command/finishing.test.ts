// Backplates, the shadow floor and colour, from flags to a scene and its picture.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fovFor } from '../../src/camera/lens.ts';
import { readSceneFile } from '../../src/storage/scene-file.ts';
import { raystep, runRaystep, scratchFolder } from '../support/command.ts';
import { photoOf } from '../support/formats/encoded-images.ts';
import { bitmapOf, rotatingCube } from '../support/formats/images.ts';
import { coneStl, pixelOf, readImage, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);

beforeAll(async () => {
  const photo = await photoOf(
    bitmapOf(64, 32, () => [40, 120, 220, 255]),
    6,
    85,
  );
  writeFiles(cwd, { 'cone.stl': coneStl(), 'desk.jpg': photo, 'round.cube': rotatingCube(2), 'torn.cube': '0 0' });
});

test('a scene keeps its photograph, floor and colour, and renders in the photograph’s shape', async () => {
  const floor = ['--shadow-fade', '--shadow-strength', 0.6, '--reflection', 0.2];
  const color = ['--white-balance', '4000K', '--bloom', 0.1, '--lut', 'round.cube'];
  await raystep(['render', 'cone.stl', '--backplate', 'desk.jpg', ...floor, ...color, '-o', 'set.raystep'], { cwd });
  const { document } = await readSceneFile(readFileSync(join(cwd, 'set.raystep')));
  expect(document).toMatchObject({
    camera: { fov: expect.closeTo(fovFor(document.camera, 0.5, 85), 3) },
    floor: { kind: 'shadow', fade: true, shadow: 0.6, reflection: 0.2 },
    display: { whiteBalance: { kelvin: 4000 }, bloom: 0.1, lut: { name: 'round.cube' } },
  });

  await raystep(['render', 'set.raystep', '--width', 24, '--samples', 2, '--bloom', 0, '-o', 'set.png'], { cwd });
  const picture = await readImage(join(cwd, 'set.png'));
  expect(picture.height).toBe(48);
  expect(pixelOf(picture, 0, 47)).toEqual([40, 120, 220, 255].map((byte) => expect.closeTo(byte, -0.7)));
});

test.each([
  [['--lut', 'torn.cube'], 1, 'torn.cube: line 1'],
  [['--backplate', 'cone.stl'], 1, 'cone.stl'],
  [['--backplate', 'desk.jpg', '--background', 'white'], 2, 'not both'],
  [['--floor', 'solid', '--reflection', 0.2], 2, '--floor shadow'],
])('%j is refused with its cause', async (args, exit, cause) => {
  const { code, stderr } = await runRaystep(['render', 'cone.stl', ...args, '--out', 'never.png'], { cwd });
  expect([code, stderr]).toEqual([exit, expect.stringContaining(cause)]);
});
