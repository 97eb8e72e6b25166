// Whole journeys through the app, judged by the pixels that come out.
import { readFile, writeFile } from 'node:fs/promises';
import { raystep } from '../../support/command.ts';
import { colorAt, difference, Studio } from '../../support/studio.ts';
import { BLUE_HDR, expect, hueOf, numberIn, openCube, test } from './fixtures.ts';

const SMALL = { width: 96, height: 72, samples: 8 };

test('import, edit, undo, save, reload offline, export: the same pixels', async ({ studio, server }) => {
  const exported = async () => studio.decode((await studio.exportImage(SMALL)).bytes);
  await openCube(studio);
  const red = await exported();
  expect(hueOf(colorAt(red, 0.5, 0.5))).toBe('red');

  await studio.clickPicture();
  await studio.type('Colour', '#20b030');
  const green = await exported();
  expect(hueOf(colorAt(green, 0.5, 0.5))).toBe('green');

  await studio.button('Gold').click();
  await studio.button('Undo').click();
  await studio.save('Green cube');
  await studio.button('Undo').click();
  expect(difference(await exported(), red)).toBe(0);
  await studio.button('Redo').click();

  await studio.waitUntilOffline();
  await server.close();
  await studio.reload();
  const file = await studio.exportImage(SMALL);
  expect(file.name).toBe('Green cube.png');
  expect(difference(await studio.decode(file.bytes), green)).toBe(0);
});

test('a .raystep file gives the same render after storage is wiped, and in the command', async ({
  studio,
  page,
  context,
  server,
}, info) => {
  await openCube(studio);
  await studio.dropFiles(BLUE_HDR);
  await expect(studio.notices).toContainText('Lit by');
  await studio.chooseFromMenu('Add', 'Point light');
  await studio.orbit(40, 10);
  await studio.save('Packed');
  const before = await studio.decode((await studio.exportImage(SMALL)).bytes);
  const file = await studio.downloadSceneFile();
  expect(file.name).toBe('Packed.raystep');

  const fresh = new Studio(await context.newPage());
  await page.close();
  await (
    await context.newCDPSession(fresh.page)
  ).send('Storage.clearDataForOrigin', { origin: new URL(server.url).origin, storageTypes: 'all' });
  await fresh.goto();
  await fresh.showScenes();
  await expect(fresh.dialog).toContainText('Nothing saved yet');
  await fresh.page.keyboard.press('Escape');

  await fresh.openFiles(file);
  await expect(fresh.objects).toHaveText(['cube', 'Point light']);
  expect(difference(await fresh.decode((await fresh.exportImage(SMALL)).bytes), before)).toBe(0);

  const [input, output] = [info.outputPath(file.name), info.outputPath('command.png')];
  await writeFile(input, file.bytes);
  await raystep([
    'render',
    input,
    '--out',
    output,
    '--width',
    SMALL.width,
    '--height',
    SMALL.height,
    '--samples',
    SMALL.samples,
  ]);
  expect(difference(await fresh.decode(await readFile(output)), before)).toBe(0);
});

test('a saved scene, the working scene and its camera survive a reload', async ({ studio }) => {
  await openCube(studio);
  await studio.save('Kept');
  await studio.waitUntilDone();
  const saved = await studio.picture();

  await studio.orbit(50, 20);
  await studio.showTab('Camera');
  const eye = await numberIn(studio, 'Eye X');
  await studio.reload();
  await studio.showTab('Camera');
  expect(await numberIn(studio, 'Eye X')).toBe(eye);
  await studio.waitUntilDone();
  expect(difference(await studio.picture(), saved)).toBeGreaterThan(2);

  await studio.openSaved('Kept');
  await studio.waitUntilDone();
  expect(difference(await studio.picture(), saved)).toBe(0);
});
