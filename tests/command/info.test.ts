import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { encodePng } from '../../src/formats/images/write-image.ts';
import { raystep, reference, runRaystep, scratchFolder } from '../support/command.ts';
import { coneStl, quadObj, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const info = (path: string): Promise<Record<string, unknown>> => raystep(['info', path], { cwd });

beforeAll(async () => {
  const png = await encodePng({ width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) });
  writeFiles(cwd, {
    'cone.stl': coneStl(),
    'download/source/quad.obj': quadObj('QUAD.MTL'),
    'download/source/quad.mtl': 'newmtl paint\nmap_Kd ..\\Textures\\Wood.PNG\n',
    'download/textures/wood.png': png,
    'moved/source/quad.obj': quadObj('quad.mtl'),
    'moved/source/quad.mtl': 'newmtl paint\nmap_Kd C:\\Users\\me\\wood.png\n',
    'moved/textures/wood.png': png,
    'quad.zip': zipSync({
      'inner/quad.obj': strToU8(quadObj('quad.mtl')),
      'inner/quad.mtl': strToU8('newmtl paint\nmap_Kd wood.png'),
      'inner/wood.png': png,
    }),
    'private.key': png,
    'prying/direct.obj': quadObj('direct.mtl'),
    'prying/direct.mtl': 'newmtl paint\nmap_Kd ../private.key\n',
    'prying/linked.obj': quadObj('linked.mtl'),
    'prying/linked.mtl': 'newmtl paint\nmap_Kd link.png\n',
  });
  symlinkSync('../private.key', join(cwd, 'prying/link.png'));
});

test("bounds are in the file's own axes and units", async () => {
  const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 2));
  expect(await info('cone.stl')).toMatchObject({
    bounds: { min: near([8990, -7010, 500]), max: near([9010, -6990, 540]) },
    upAxis: 'z',
  });
});

test('without --json it prints a table', async () => {
  expect((await runRaystep(['info', reference('cornell.glb')])).stdout).toMatch(/^triangles +42$/m);
});

test('an environment map has a size and a peak', async () => {
  const { width, height, peakLuminance } = await info(reference('furnace.hdr'));
  expect(width).toBe(2 * Number(height));
  expect(peakLuminance).toBeCloseTo(1);
});

test.each(['download/source/quad.obj', 'download', 'quad.zip', 'moved/source/quad.obj'])(
  '%s opens with its texture',
  async (path) => {
    expect(await info(path)).toMatchObject({ triangles: 2, textures: 1, missingFiles: [] });
  },
);

test.each(['prying/direct.obj', 'prying/linked.obj'])('%s cannot reach a file of another type', async (path) => {
  expect(await info(path)).toMatchObject({ triangles: 2, textures: 0 });
});

test('parts are listed with their names and paths', async () => {
  expect((await info('cone.stl')).parts).toEqual([{ name: 'cone', path: '/cone' }]);
});

test("a reader's warnings reach a render", async () => {
  writeFiles(cwd, { 'alone/bare.obj': quadObj('gone.mtl') });
  const size = ['--width', 4, '--height', 4, '--samples', 1, '--backend', 'cpu'];
  const { stdout, stderr } = await runRaystep(['render', 'alone/bare.obj', '--out', 'bare.png', '--json', ...size], {
    cwd,
  });
  for (const text of [stdout, stderr]) expect(text).toContain('gone.mtl is missing');
});
