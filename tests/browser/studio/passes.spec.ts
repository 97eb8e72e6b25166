// Relighting a finished picture, and exporting passes.
import { strFromU8, unzipSync } from 'fflate';
import { lightGap, maskIn, readLayers } from '../../support/passes.ts';
import { colorAt, difference } from '../../support/studio.ts';
import { expect, hueOf, openCube, QUICK, test } from './fixtures.ts';

test.use(QUICK);

test('a finished picture is relit with its samples kept, and the mix is saved and undone', async ({ studio, page }) => {
  await openCube(studio);
  await studio.set('Lighting', { 'Mix lights without rendering again': true });
  await studio.waitUntilDone();
  const [before, samples] = [await studio.picture(), await studio.samples()];
  await studio.status.evaluate((status) => {
    const counts: string[] = [];
    new MutationObserver(() => counts.push(status.dataset.samples!)).observe(status, { attributes: true });
    Object.assign(window, { counts });
  });

  const group = page.getByRole('group', { name: 'Environment', exact: true });
  await studio.type('Environment', 0.2, group);
  await expect
    .poll(async () => colorAt(await studio.picture(), 0.5, 0.5)[0])
    .toBeLessThan(0.7 * colorAt(before, 0.5, 0.5)[0]);
  await studio.type('Tint', '#00ffff', group);
  await expect.poll(async () => hueOf(colorAt(await studio.picture(), 0.5, 0.5))).not.toBe('red');
  const { display } = JSON.parse(strFromU8(unzipSync((await studio.downloadSceneFile()).bytes)['scene.json']));
  expect(display.lightMix).toEqual([{ group: 'environment', strength: 0.2, color: { x: 0, y: 1, z: 1 } }]);

  for (let step = 0; step < 2; step++) await studio.button('Undo').click();
  await expect.poll(async () => difference(await studio.picture(), before)).toBe(0);
  const counts = await page.evaluate(() => (window as unknown as { counts: string[] }).counts);
  expect(counts.filter((count) => Number(count) !== samples)).toEqual([]);
});

test('passes are exported as one EXR or singly, and the scene remembers which', async ({ studio }) => {
  await openCube(studio);
  const exportAs = async (contents: string, format: 'EXR' | 'PNG') => {
    await studio.button('Export').click();
    await studio.dialog.getByRole('combobox', { name: 'Contents' }).selectOption(contents);
    await studio.page.keyboard.press('Escape');
    return (await studio.exportImage({ format, width: 32, height: 24, samples: 2 })).bytes;
  };
  const file = readLayers(await exportAs('layered', 'EXR'));
  const mask = maskIn(file, 'CryptoObject', 'paint');
  expect([mask[0], mask[12 * 32 + 16], lightGap(file) < 1e-4]).toEqual([0, 1, true]);

  const albedo = await studio.decode(await exportAs('albedo', 'PNG'));
  expect([colorAt(albedo, 0, 0), hueOf(colorAt(albedo, 0.5, 0.5))]).toEqual([[0, 0, 0, 255], 'red']);
  await studio.reload();
  await studio.button('Export').click();
  await expect(studio.dialog.getByRole('combobox', { name: 'Contents' })).toHaveValue('albedo');
});
