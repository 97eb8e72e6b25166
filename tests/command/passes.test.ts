// Passes and light groups from the command: in files, in parts, in saved scenes and on the GPU back ends.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { raystep, runRaystep, scratchFolder } from '../support/command.ts';
import { GltfBuilder } from '../support/formats/gltf.ts';
import { lightGap, maskIn, readLayers, type Exr } from '../support/passes.ts';
import { largestDifference } from '../support/stills.ts';

const cwd = scratchFolder(afterAll);
const VIEW = ['--width', 20, '--height', 12, '--eye', '1.5,0.5,4', '--target', '1.5,0.5,0', '--env', 'none'];
const read = (name: string): Exr => readLayers(readFileSync(join(cwd, name)));
const render = (...args: (string | number)[]) => raystep(['render', 'tiles.glb', ...VIEW, ...args], { cwd });

function gap(a: Exr, b: Exr): number {
  expect(Object.keys(a.channels)).toEqual(Object.keys(b.channels));
  const names = Object.keys(a.channels).filter((name) => !/^Crypto.*[RB]$/.test(name));
  return Math.max(...names.map((name) => largestDifference(a.channels[name], b.channels[name])));
}

beforeAll(async () => {
  const file = new GltfBuilder();
  const mesh = file.quad();
  ['lid', 'tile', 'tile'].forEach((name, x) => file.add('nodes', { name, mesh, translation: [1.03 * x, 0, 0] }));
  const lights = ['spot 1', 'spot 2', 'key'].map((name) => ({ name, type: 'point' }));
  lights.forEach(({ name }, light) =>
    file.add('nodes', { name, translation: [light, 1, 1], extensions: { KHR_lights_punctual: { light } } }),
  );
  Object.assign(file.json, { extensions: { KHR_lights_punctual: { lights } } });
  writeFileSync(join(cwd, 'tiles.glb'), file.glb());
  await render('--samples', 4, '--passes', 'all', '--out', 'whole.exr');
});

test('parts that share a name or a mesh have masks of their own, and the lights add up', () => {
  const file = read('whole.exr');
  const middles = ['lid', 'tile', 'tile~2'].map((name) => {
    const mask = maskIn(file, 'CryptoObject', name);
    return (
      mask.reduce((sum, cover, i) => sum + cover * file.channels['position.X'][i], 0) / mask.reduce((a, b) => a + b)
    );
  });
  // Positions are in the file's own coordinates, wherever the model was stood.
  expect(middles).toEqual([0.5, 1.53, 2.56].map((x) => expect.closeTo(x, 1)));
  expect(file.channels).toHaveProperty(['light_spot_2.R']);
  expect(lightGap(file)).toBeLessThan(1e-5);
});

test('parts merge to the same layers, or to one pass, and are relit there', async () => {
  await render('--samples', 1, '--passes', 'all', '--out', 'a.part');
  await render('--samples', 3, '--first-sample', 1, '--passes', 'all', '--out', 'b.part');
  const merge = (...args: string[]) => raystep(['merge', 'a.part', 'b.part', ...args], { cwd });
  await merge('--out', 'merged.exr');
  expect(gap(read('merged.exr'), read('whole.exr'))).toBeLessThan(1e-5);
  await merge('--pass', 'light:key', '--relight', 'key=2,red', '--out', 'key.exr');
  const { R, G } = read('key.exr').channels;
  const doubled = read('whole.exr').channels['light_key.R'].map((value) => 2 * value);
  expect([largestDifference(R, doubled), Math.max(...G)]).toEqual([expect.closeTo(0, 4), 0]);
});

test('a scene keeps its groups, mix and layers, and still renders to a PNG', async () => {
  await render('--light-group', 'spot*=ceiling', '--relight', 'ceiling=0', '--passes', 'lights', '--out', 'a.raystep');
  const again = (out: string) => raystep(['render', 'a.raystep', '--width', 8, '--samples', 1, '--out', out], { cwd });
  await again('saved.exr');
  const { channels } = read('saved.exr');
  expect(Math.max(...channels['light_ceiling.R'])).toBe(0);
  expect(largestDifference(channels.R, channels['light_key.R'])).toBeLessThan(1e-5);
  await again('saved.png');
});

test.each(['cpu', 'webgl2', 'webgpu'])('%s gives the same layers', async (backend) => {
  await render('--samples', 4, '--passes', 'all', '--backend', backend, '--out', `${backend}.exr`);
  expect(gap(read(`${backend}.exr`), read('whole.exr'))).toBeLessThan(2e-3);
});

test.each([
  [['--pass', 'shiny', '--out', 'a.exr'], 2, 'albedo'],
  [['--passes', 'all', '--out', 'a.png'], 2, 'must end in .exr'],
  [['--pass', 'light:moon', '--out', 'a.exr'], 1, 'no light group "moon". There are: environment, spot 1'],
  [['--light-group', 'moon=sky', '--out', 'a.exr'], 1, 'No light is called "moon"'],
])('%j is refused', async (args, code, cause) => {
  expect(await runRaystep(['render', 'tiles.glb', ...VIEW, ...args], { cwd })).toMatchObject({
    code,
    stderr: expect.stringContaining(cause),
  });
});
