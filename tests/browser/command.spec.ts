// The command and the page agree.
import { readFile, writeFile } from 'node:fs/promises';
import { raystep } from '../support/command.ts';
import { difference } from '../support/studio.ts';
import { BLUE_HDR, CUBE_OBJ, expect, RED_MTL, test } from './studio/fixtures.ts';

test('a .raystep file renders to the picture that the page exports', async ({ studio }, info) => {
  await studio.openFiles(CUBE_OBJ, RED_MTL);
  await studio.set('Render', { Samples: 4, Exposure: 0.5, Denoise: true });
  await studio.dropFiles(BLUE_HDR);
  await expect(studio.notices).toContainText('Lit by');
  await studio.orbit(40, 10);
  const exported = await studio.exportImage({ width: 64, height: 40, samples: 4 });

  const [scene, out] = [info.outputPath('cube.raystep'), info.outputPath('cube.png')];
  await writeFile(scene, (await studio.downloadSceneFile()).bytes);
  expect(await raystep(['render', scene, '--width', 64, '--height', 40, '--out', out])).toMatchObject({ samples: 4 });
  expect(difference(await studio.decode(await readFile(out)), await studio.decode(exported.bytes))).toBeLessThan(0.01);
});
