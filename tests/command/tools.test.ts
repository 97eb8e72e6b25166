// Sections, variants, saved views and the 360° camera, from the command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { vec3, ZERO } from '../../src/math/vector.ts';
import { assetReader } from '../../src/scene/persistence/assets.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM } from '../../src/scene/document.ts';
import { DEFAULT_FACTORS } from '../../src/scene/material.ts';
import { writeSceneFile } from '../../src/storage/scene-file.ts';
import { raystep, runRaystep, scratchFolder } from '../support/command.ts';
import { variantsGlb } from '../support/formats/variants.ts';
import { coneStl, pixelOf, readImage, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const QUICK = ['--width', 16, '--samples', 1, '--threads', 1, '--tone-map', 'none'];
const picture = (name: string) => readImage(join(cwd, name));

beforeAll(async () => {
  const material = { ...DEFAULT_FACTORS, unlit: true, baseColor: vec3(1, 0, 0) };
  const ball = {
    kind: 'shape',
    id: 'ball',
    name: 'Ball',
    visible: true,
    shape: 'sphere',
    material,
    transform: { ...NO_TRANSFORM, position: vec3(1, 0, 0) },
  } as const;
  const camera = { ...EMPTY_DOCUMENT.camera, eye: ZERO, target: vec3(0, 0, -1) };
  const views = [
    { name: '../Ball', camera: { ...camera, target: vec3(1, 0, 0) } },
    { name: 'All round', camera: { ...camera, projection: 'panorama' } },
  ] as const;
  const environment = { ...EMPTY_DOCUMENT.environment, source: { kind: 'none' } } as const;
  const display = { ...EMPTY_DOCUMENT.display, denoise: false };
  const scene = await writeSceneFile(
    { ...EMPTY_DOCUMENT, camera, views, environment, display, objects: [ball] },
    assetReader(new Map()),
  );
  writeFiles(cwd, { 'cone.stl': coneStl(), 'quad.glb': variantsGlb(), 'views.raystep': scene });
});

test('--section is in the axes of the file', async () => {
  const side = [
    '--eye',
    '9000,-7100,520',
    '--target',
    '9000,-7000,520',
    '--projection',
    'orthographic',
    '--fov',
    25,
    '--height',
    16,
    '--background',
    'transparent',
  ];
  await raystep(['render', 'cone.stl', ...QUICK, ...side, '--section', '0,0,2,1040', '--out', 'cut.png'], { cwd });
  const image = await picture('cut.png');
  expect([7, 8].map((row) => pixelOf(image, 8, row)[3])).toEqual([0, 255]);
  expect(await runRaystep(['render', 'cone.stl', '--section', '0,0,0,1', '--out', 'cut.png'], { cwd })).toMatchObject({
    code: 2,
  });
});

test('--variant dresses a model, and a wrong name lists the variants', async () => {
  expect(await raystep(['info', 'quad.glb'], { cwd })).toMatchObject({ variants: ['Navy', 'Plain'] });
  await raystep(['render', 'quad.glb', ...QUICK, '--variant', 'navy', '--out', 'navy.png'], { cwd });
  expect(pixelOf(await picture('navy.png'), 8, 6)).toEqual([0, 0, 255, 255]);
  const { code, stderr } = await runRaystep(['render', 'quad.glb', '--variant', 'Teal', '--out', 'teal.png'], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/no variant "Teal".*"Navy".*"Plain"/s)]);
});

test('--all-views writes each view beside --out, and marks the panorama as one', async () => {
  const { views } = await raystep(['render', 'views.raystep', ...QUICK, '--all-views', '--out', 'shot.png'], { cwd });
  expect(views).toMatchObject([
    { out: 'shot-Ball.png', height: 12 },
    { out: 'shot-All round.png', height: 8 },
  ]);
  expect(pixelOf(await picture('shot-Ball.png'), 8, 6)[0]).toBe(255);
  const panorama = await picture('shot-All round.png');
  expect([4, 8, 12].map((column) => pixelOf(panorama, column, 4)[0])).toEqual([0, 0, 255]);
  const marks = ['shot-Ball.png', 'shot-All round.png'].map((name) =>
    readFileSync(join(cwd, name), 'latin1').includes('<GPano:FullPanoWidthPixels>16<'),
  );
  expect(marks).toEqual([false, true]);
});

test('a panorama that is merged from parts is still marked', async () => {
  await raystep(['render', 'views.raystep', ...QUICK, '--view', 'all round', '--out', 'round.part'], { cwd });
  await raystep(['merge', 'round.part', '--out', 'round.jpg'], { cwd });
  expect(readFileSync(join(cwd, 'round.jpg'), 'latin1')).toContain('<GPano:ProjectionType>equirectangular<');
  expect(await picture('round.jpg')).toMatchObject({ width: 16, height: 8 });
});
