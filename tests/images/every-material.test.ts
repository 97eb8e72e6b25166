// A scene with every material feature gives the same picture on each back end.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { features } from '../../src/kernels/features.ts';
import { fileSet, readModel } from '../../src/formats/index.ts';
import { MaterialPacker } from '../../src/packing/materials.ts';
import { raystep, reference, scratchFolder } from '../support/command.ts';
import { everyMaterialGltf } from '../support/every-material.ts';
import { blockErrors, readPfm, type Pfm } from '../support/pictures.ts';

const folder = scratchFolder(afterAll);
const file = join(folder, 'balls.gltf');
const gltf = await everyMaterialGltf();
let expected: Pfm;

async function renderOn(backend: string): Promise<Pfm> {
  const out = join(folder, `${backend}.pfm`);
  const settings = ['--width', 64, '--height', 48, '--samples', 4, '--bounces', 5, '--env', reference('textured.hdr')];
  expect(await raystep(['render', file, '--out', out, '--backend', backend, ...settings])).toMatchObject({ backend });
  return readPfm(out);
}

beforeAll(async () => {
  writeFileSync(file, gltf);
  expected = await renderOn('webasm');
});

test('the scene uses every material feature', async () => {
  const { materials } = await readModel(fileSet({ 'balls.gltf': new TextEncoder().encode(gltf) }), 'balls.gltf');
  const all = Object.keys(features);
  expect(new MaterialPacker().pack(materials).features).toEqual(expect.arrayContaining(all.slice(all.indexOf('alpha'))));
});

// Each back end follows the same paths, but for the few that rounding sends another way.
test.each(['webgl2', 'webgpu'])('%s agrees with webasm', async (backend) => {
  const picture = await renderOn(backend);
  const pixels = blockErrors(picture, expected, 1);
  expect(pixels[Math.floor(0.98 * pixels.length)], '98th percentile of pixel errors').toBeLessThan(0.01);
  expect(blockErrors(picture, expected, 16).at(-1), 'the worst ball').toBeLessThan(0.02);
});
