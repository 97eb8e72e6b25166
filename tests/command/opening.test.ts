import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { raystep, runRaystep, scratchFolder } from '../support/command.ts';
import { GltfBuilder } from '../support/formats/gltf.ts';
import { merged, ROOM } from '../support/interiors.ts';
import { pixelOf, readImage, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const SMALL = ['--width', 16, '--height', 16, '--samples', 16, '--threads', 1, '--out', 'OUT.PNG'];
const middleTone = async (): Promise<number> => pixelOf(await readImage(join(cwd, 'OUT.PNG')), 8, 8)[1];

beforeAll(() => {
  const room = new GltfBuilder();
  const material = room.add('materials', {
    pbrMetallicRoughness: { baseColorFactor: [0.6, 0.6, 0.6, 1], metallicFactor: 0 },
  });
  room.add('nodes', {
    mesh: room.add('meshes', {
      primitives: [{ attributes: { POSITION: room.accessor(merged(ROOM).mesh.positions, 'VEC3') }, material }],
    }),
  });
  writeFiles(cwd, { 'room.glb': room.glb() });
});

test('a room that faces inwards is lit, which is said in one line, unless it is to be left as it is', async () => {
  const { stdout, stderr } = await runRaystep(['render', 'room.glb', ...SMALL, '--json'], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({
    exposure: 0,
    decisions: expect.arrayContaining(['let light through the walls']),
  });
  expect(stderr).toMatch(/^Raystep .*through the walls.*--as-is.*\n$/);
  expect(await middleTone()).toBeGreaterThan(60);
  expect(await raystep(['render', 'room.glb', ...SMALL, '--as-is'], { cwd })).toMatchObject({ decisions: [] });
  expect(await middleTone()).toBe(0);
});

test('--exposure auto makes up for a light that is a thousand times too strong', async () => {
  const { exposure } = await raystep(['render', 'room.glb', ...SMALL, '--env-strength', 1024, '--exposure', 'Auto'], {
    cwd,
  });
  expect(Math.abs(Number(exposure) + 10)).toBeLessThan(1.5);
  expect(Math.abs((await middleTone()) - 140)).toBeLessThan(60);
});
