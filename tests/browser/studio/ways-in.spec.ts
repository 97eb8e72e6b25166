// The ways that files come in, and what happens when they are incomplete or bad.
import { mkdir, writeFile } from 'node:fs/promises';
import { strToU8, zipSync } from 'fflate';
import { colorAt, difference, type Studio } from '../../support/studio.ts';
import { CUBE_OBJ, expect, hueOf, openCube, QUICK, RED_MTL, test, TOWER_STL } from './fixtures.ts';

test.use(QUICK);

const expectHue = (studio: Studio, hue: string, across = 0.5, down = 0.5): Promise<void> =>
  expect.poll(async () => hueOf(colorAt(await studio.picture(), across, down))).toBe(hue);

const painted = (color: string): string => `newmtl paint\nKd ${color}\n`;

test('several files, a ZIP and a folder all open, picked or dropped', async ({ studio, page, context }, info) => {
  async function folder(name: string, color: string): Promise<string> {
    await mkdir(info.outputPath(name, 'inner'), { recursive: true });
    await writeFile(info.outputPath(name, 'inner', 'cube.obj'), CUBE_OBJ.bytes);
    await writeFile(info.outputPath(name, 'inner', 'CUBE.MTL'), painted(color));
    return info.outputPath(name);
  }

  await studio.dropFiles(RED_MTL, CUBE_OBJ);
  await expect(studio.objects).toHaveText(['cube']);
  await expectHue(studio, 'red');

  await studio.openFiles({
    name: 'bundle.zip',
    bytes: zipSync({ 'a/cube.obj': strToU8(CUBE_OBJ.bytes as string), 'a/cube.mtl': strToU8(painted('0 0.6 0')) }),
  });
  await expectHue(studio, 'green');

  const chooser = page.waitForEvent('filechooser');
  await studio.chooseFromMenu('More', 'Open a folder…');
  await (await chooser).setFiles(await folder('picked', '0 0 0.6'));
  await expectHue(studio, 'blue');

  const drag = {
    x: 200,
    y: 200,
    data: { items: [], files: [await folder('dropped', '0.6 0 0')], dragOperationsMask: 1 },
  };
  const session = await context.newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver'] as const)
    await session.send('Input.dispatchDragEvent', { type, ...drag });
  await expect(page.getByText('Drop to open')).toBeVisible();
  for (const type of ['dragOver', 'drop'] as const) await session.send('Input.dispatchDragEvent', { type, ...drag });
  await expectHue(studio, 'red');
});

test('missing side files are named and asked for', async ({ studio }) => {
  await studio.openFiles(CUBE_OBJ);
  await expect(studio.notices).toContainText(/needs another file.*cube\.mtl/);
  await studio.pick(studio.button('Add files…', studio.notices), [RED_MTL]);
  await expectHue(studio, 'red');
  await expect(studio.notices).not.toContainText('needs');

  const gltf = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [0, 0, 0], max: [1, 1, 0] }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    buffers: [{ uri: 'data/corner.bin', byteLength: 36 }],
  };
  await studio.pickFiles({ name: 'corner.gltf', bytes: JSON.stringify(gltf) });
  await expect(studio.notices).toContainText(/needs another file.*corner\.bin/);
  await expect(studio.objects).toHaveText(['cube']);
  await studio.dropFiles({
    name: 'corner.bin',
    bytes: new Uint8Array(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0).buffer),
  });
  await expect(studio.objects).toHaveText(['corner']);
});

test('a bad file or a cancelled one leaves the scene as it was', async ({ studio, page }) => {
  await openCube(studio);
  await studio.waitUntilDone();
  const before = await studio.picture();

  await studio.pickFiles({ name: 'broken.glb', bytes: Buffer.from('glTF\x02\0\0\0\xff\xff\0\0', 'latin1') });
  await expect(studio.notices.getByRole('alert')).toContainText('broken.glb');

  // Clicked as soon as it exists, so that the outcome does not depend on how fast the file is read.
  await page.evaluate(() =>
    new MutationObserver(() => document.querySelector<HTMLElement>('.task button')?.click()).observe(document.body, {
      childList: true,
      subtree: true,
    }),
  );
  await studio.pickFiles(TOWER_STL);
  await expect(studio.notices.getByRole('alert')).toBeHidden();
  await studio.waitUntilDone();
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  await expect(studio.objects).toHaveText(['cube']);
  expect(difference(await studio.picture(), before)).toBe(0);
});

test('an STL arrives upright, and one control lays it down', async ({ studio, page }) => {
  await studio.openFiles(TOWER_STL);
  await studio.objects.click();
  await studio.type('Colour', '#c01010');
  await expectHue(studio, 'red', 0.5, 0.15);
  await expectHue(studio, 'grey', 0.35, 0.6);

  await expect(page.getByRole('radio', { name: 'Z up' })).toBeChecked();
  await page.getByRole('radio', { name: 'Y up' }).check();
  await expectHue(studio, 'red', 0.35, 0.6);
  await expectHue(studio, 'grey', 0.5, 0.15);
});
