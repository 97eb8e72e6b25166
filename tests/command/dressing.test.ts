// Dressing a model from the command.
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { raystep, runRaystep, scratchFolder } from '../support/command.ts';
import { cubesObj, flatPng } from '../support/dressing.ts';
import { COLORS, pngOf } from '../support/formats/images.ts';
import { readPfm } from '../support/pictures.ts';
import { pixelOf, readImage, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const QUICK = ['--width', 16, '--height', 8, '--samples', 4, '--threads', 1, '--env', 'overcast'];
const SQUARE_ON = ['--eye', '0,0.5,3', '--target', '0,0.5,0'];
const render = (...args: (string | number)[]) => raystep(['render', ...args], { cwd });

/** The strongest channel of the left and the right cube, or -1 for grey. */
async function leading(name: string): Promise<number[]> {
  const image = await readImage(join(cwd, name));
  return [4, 12]
    .map((x) => pixelOf(image, x, 4).slice(0, 3))
    .map((rgb) => (Math.max(...rgb) - Math.min(...rgb) < 40 ? -1 : rgb.indexOf(Math.max(...rgb))));
}

beforeAll(() =>
  writeFiles(cwd, {
    'pair.obj': cubesObj({ Lid: -1.1, Base: 0.1 }),
    'revised.obj': cubesObj({ Stand: -1.1, Lid: 0.1 }),
    'four.obj': cubesObj({ a: -2.2, b: -1.1, c: 0.1, d: 1.2 }),
    'green.png': flatPng([0, 220, 0]),
    'white.png': flatPng([255, 255, 255]),
    'colors.png': pngOf(COLORS),
    'maps.zip': zipSync({ 'a_Color.png': pngOf(COLORS), 'a_NormalGL.png': flatPng([128, 191, 238]) }),
    'broken.zip': 'PK\x03\x04',
  }),
);

test('materials lists the library, and searches it', async () => {
  const { materials } = await raystep(['materials', 'brushed', 'aluminum']);
  expect(materials).toEqual([{ name: 'Brushed aluminium', category: 'Brushed metal' }]);
});

test('a saved scene keeps colourways and labels, and a revised model takes them over', async () => {
  await render(
    'pair.obj',
    ...SQUARE_ON,
    '--material',
    '*=blue',
    '--material',
    'l?D=#ff0000',
    '--save-colorway',
    'Red',
    '-o',
    'a.raystep',
  );
  await render(
    'a.raystep',
    '--material',
    'lid=Glossy blue plastic',
    '--save-colorway',
    'Blue',
    '--decal',
    'green.png@0.6,0.5,0.5,0,0,1,0.9',
    '-o',
    'b.raystep',
  );
  await render('b.raystep', ...QUICK, '--all-colorways', '-o', 'b.png');
  expect([await leading('b-Red.png'), await leading('b-Blue.png')]).toEqual([
    [0, 1],
    [2, 1],
  ]);
  const { warnings } = await render(
    'b.raystep',
    ...QUICK,
    '--replace-model',
    'revised.obj',
    '--colorway',
    'red',
    '-o',
    'c.png',
  );
  expect(warnings).toEqual(['New parts: /Stand.', 'Parts that are gone: /Base.']);
  expect(await leading('c.png')).toEqual([-1, 0]);
});

test.each([
  [['--material', 'lidd=Oak'], 1, 'matches "lidd"'],
  [['--material', 'lid=car paint'], 1, 'Did you mean "Red car paint"'],
  [['--material', 'lid=broken.zip'], 1, 'broken.zip: '],
  [['--material', 'lid'], 2, '--material takes'],
  [['--decal', 'green.png@9,9,9,0,0,1,1'], 1, 'no surface for green.png'],
  [['--decal', 'green.png@0,0,1,0,0,0,1'], 2, '--decal takes'],
  [['--texture-size', '2'], 2, 'goes with --material'],
  [['--colorway', 'Red'], 1, 'no colourways'],
])('%j is refused', async (flags, code, message) => {
  const exit = await runRaystep(['render', 'pair.obj', '-o', 'no.png', ...flags], { cwd });
  expect([exit.code, exit.stderr]).toEqual([code, expect.stringContaining(message)]);
});

test(
  'patterns, box mapping, labels and rounded edges are the same on every back end',
  { timeout: 600_000 },
  async () => {
    const looks = ['a=Oak', 'b=Terrazzo', 'c=Brick', 'd=maps.zip'].flatMap((look) => ['--material', look]);
    const dressing = [
      ...looks,
      '--texture-size',
      0.4,
      '--round-edges',
      0.1,
      '--decal',
      'colors.png@-1.7,0.5,1,0,0,1,0.5',
    ];
    await render(
      'four.obj',
      ...dressing,
      '--eye',
      '0,1.5,4',
      '--target',
      '0,0.5,0.5',
      '--fov',
      20,
      '--bounces',
      1,
      '--no-caustics',
      '-o',
      'four.raystep',
    );
    const pictures: Float32Array[] = [];
    for (const backend of ['cpu', 'webasm', 'webgl2', 'webgpu']) {
      await render(
        'four.raystep',
        '--width',
        64,
        '--height',
        20,
        '--samples',
        1,
        '--backend',
        backend,
        '-o',
        'four.pfm',
      );
      pictures.push(readPfm(join(cwd, 'four.pfm')).rgb);
      const agreeing = pictures[0].filter(
        (value, index) => Math.abs(value - pictures.at(-1)![index]) <= 0.02 * value + 1e-3,
      );
      expect(agreeing.length / pictures[0].length, backend).toBeGreaterThan(0.97);
    }
  },
);

test('a height map displaces a model, and a saved scene keeps that', async () => {
  const flat = ['--env', 'overcast', '--background', 'blue', '--floor', 'none'];
  const dress = ['--material', 'lid=white.png', '--displace', 0.4];
  await render('pair.obj', ...SQUARE_ON, ...flat, ...dress, '-o', 'raised.raystep');
  await render('pair.obj', ...SQUARE_ON, ...flat, '-o', 'bare.raystep');
  for (const name of ['raised', 'bare']) await render(`${name}.raystep`, ...QUICK.slice(0, 8), '-o', `${name}.png`);
  const above = async (name: string) => pixelOf(await readImage(join(cwd, name)), 5, 0)[0] > 40;
  expect([await above('raised.png'), await above('bare.png')]).toEqual([true, false]);
});
