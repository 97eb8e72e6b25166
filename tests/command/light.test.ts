// The options for glass and fog.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { splat, vec3, ZERO } from '../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../src/scene/document.ts';
import { block, GLASS, lookingAt } from '../../src/scene/gallery/props.ts';
import { writeSceneFile } from '../../src/storage/scene-file.ts';
import { raystep, runRaystep, scratchFolder } from '../support/command.ts';
import { readPfm } from '../support/pictures.ts';
import { writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);

beforeAll(async () => {
  const objects = [0, 1, 2, 3, 4, 5].map((z) => block(`Slab ${z}`, vec3(-9, -9, z), vec3(9, 9, z + 0.5), GLASS));
  const environment = { source: { kind: 'color', color: splat(1) }, rotation: 0, strength: 1 };
  writeFiles(cwd, {
    'slabs.raystep': await writeSceneFile({
      ...EMPTY_DOCUMENT,
      objects,
      environment,
      camera: lookingAt(ZERO, vec3(0, 0, 10), 5),
    }),
  });
});

async function brightness(...flags) {
  await raystep(
    [
      'render',
      'slabs.raystep',
      '--width',
      8,
      '--height',
      8,
      '--samples',
      16,
      '--no-denoise',
      '--out',
      'out.pfm',
      ...flags,
    ],
    { cwd },
  );
  const { rgb } = readPfm(join(cwd, 'out.pfm'));
  return rgb.reduce((sum, value) => sum + value) / rgb.length;
}

test('six slabs are clear by default, and --bounces counts each of their faces', async () => {
  expect(await brightness()).toBeCloseTo(1, 1);
  expect(await brightness('--bounces', 8)).toBeLessThan(0.3);
});

test('black fog dims the picture, and its other options need some', async () => {
  expect(await brightness('--fog', 0.1, '--fog-color', '000', '--fog-height', 9)).toBeLessThan(0.75);
  expect(
    await runRaystep(['render', 'slabs.raystep', '--out', 'out.png', '--fog-color', 'fff'], { cwd }),
  ).toMatchObject({ code: 2, stderr: expect.stringContaining('--fog DENSITY') });
});
