// An export is a job on a snapshot: nothing that happens meanwhile reaches it, and it says what it will do.
import type { Locator } from '@playwright/test';
import { unzipSync } from 'fflate';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { colorAt, difference, type Studio } from '../../support/studio.ts';
import { graininess } from '../render/support.ts';
import { rawDatabase, storedKeys } from '../storage/raw-database.ts';
import { anotherTab, expect, hueOf, openCube, QUICK, test, TOWER_STL } from './fixtures.ts';

test.use(QUICK);

const ENDLESS = { width: 32, height: 24, samples: 65_536 };
const taskOf = ({ page }: Studio): Locator => page.getByRole('region', { name: /^Exporting/ });

/** Holds back the page's request for its nth picture, until `go` is called there. */
function holdPicture({ page }: Studio, held: number): Promise<void> {
  return page.evaluate((nth) => {
    const post = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'postMessage')?.value;
    let count = 0;
    MessagePort.prototype.postMessage = function (message: { path?: string[] }, ...rest: unknown[]) {
      const go = (): void => post.call(this, message, ...rest);
      if (message.path?.[0] === 'exportImage' && ++count === nth) Object.assign(window, { go });
      else go();
    };
  }, held);
}

async function exportThreeViews(studio: Studio): Promise<void> {
  await openCube(studio);
  await studio.showTab('Camera');
  for (const _ of [1, 2, 3]) await studio.button('Save this view').click();
  await holdPicture(studio, 2);
  await studio.button('Export').click();
  for (const [name, value] of Object.entries({ Width: 48, Height: 36 })) await studio.type(name, value, studio.dialog);
  await studio.dialog.getByRole('switch', { name: 'All saved views' }).check();
  await studio.button('Export', studio.dialog).click();
  await studio.page.waitForFunction(() => 'go' in window);
}

async function expectThreeCubes(studio: Studio, archive: Uint8Array): Promise<void> {
  const pictures = await Promise.all(Object.values(unzipSync(archive)).map((bytes) => studio.decode(bytes)));
  expect(pictures.map((picture) => hueOf(colorAt(picture, 0.5, 0.5)))).toEqual(['red', 'red', 'red']);
  expect(difference(pictures[0], pictures[2])).toBe(0);
}

test('finishing in the first pass gives a whole picture, denoised', async ({ studio, page }) => {
  await openCube(studio, 1);
  const wide = { width: 1600, height: 24 };
  const expected = await studio.decode((await studio.exportImage({ ...wide, denoise: true })).bytes);
  const grainy = await studio.decode((await studio.exportImage({ ...wide, denoise: false })).bytes);
  await holdPicture(studio, 1);
  await studio.startExport({ ...wide, samples: 4096, denoise: true });
  await page.waitForFunction(() => 'go' in window);
  const file = await studio.download(() =>
    studio.button('Finish now').evaluate((button: HTMLElement) => [Reflect.get(window, 'go')(), button.click()]),
  );
  const finished = await studio.decode(file.bytes);
  expect(difference(finished, expected)).toBe(0);
  expect(graininess(finished)).toBeLessThan(graininess(grainy));
});

test('all saved views show the scene as it was, though another model is opened meanwhile', async ({ studio, page }) => {
  await exportThreeViews(studio);
  const file = await studio.download(async () => {
    // The second picture is asked for, and the tower arrives, before the page hears of its end.
    await page.evaluate(() => {
      Reflect.get(window, 'go')();
      const { put } = Object.getOwnPropertyDescriptors(IDBObjectStore.prototype);
      IDBObjectStore.prototype.put = function (value, key) {
        const spin = (): unknown => document.title.startsWith('tower') || (this.count('none').onsuccess = spin);
        if (typeof key === 'string' && key.endsWith('/1')) spin();
        return put.value!.call(this, value, key);
      };
    });
    await studio.openFiles(TOWER_STL);
  });
  await expectThreeCubes(studio, file.bytes);
});

test('an export has one owner, outlasts another that is cancelled, and resumes whole', async ({ studio, page }) => {
  await exportThreeViews(studio);
  const other = await anotherTab(studio);
  await other.exportImage({ width: 8, height: 8, samples: 1 });
  await expect(other.notices).not.toContainText('cut short');
  await page.close();
  await expect(other.notices).toContainText(/cut short.*with 1 of 3 pictures done/);

  await other.startExport(ENDLESS);
  await other.button('Cancel', taskOf(other)).click();
  await expect.poll(() => storedKeys(other.page, 'export')).toHaveLength(1);
  await other.reload();
  await expect(other.notices).toContainText('with 1 of 3 pictures done');
  const file = await other.download(() => other.button('Resume', other.notices).click());
  expect(file.name).toBe('cube.zip');
  await expectThreeCubes(other, file.bytes);
  await expect.poll(() => storedKeys(other.page, 'export-part')).toEqual([]);
});

test('an export that an earlier version left is resumed', async ({ studio, page }) => {
  const summary = {
    document: { ...EMPTY_DOCUMENT, name: 'Old' },
    request: { format: 'jpeg', width: 8, height: 6, samples: 2 },
    samples: 1,
  };
  await rawDatabase(page, { 'checkpoint/summary': { savedAt: Date.now(), assets: [], summary } });
  await studio.reload();
  await expect(studio.notices).toContainText('8 × 6, with 1 of 2 samples done');
  expect((await studio.download(() => studio.button('Resume', studio.notices).click())).name).toBe('Old.jpg');
});

test('the dialog says what will differ, and a cut-out leaves the solid floor out', async ({ studio, page }) => {
  await studio.button('Pause').click();
  await studio.set('Render', { Caustics: false });
  await page.getByText('Stop early').click();
  await studio.type('Time limit', 90);
  await studio.showTab('Rays');
  await page.getByRole('radio', { name: 'Normals' }).check();
  await studio.button('Export').click();
  await studio.dialog.getByRole('switch', { name: 'Transparent background' }).check();
  await expect(studio.dialog.getByRole('note')).toContainText(/time limit.*2 min.*solid floor.*not the view/);
  await page.keyboard.press('Escape');

  const picture = await studio.decode(
    (await studio.exportImage({ width: 48, height: 30, samples: 4, transparent: true })).bytes,
  );
  expect(colorAt(picture, 0.02, 0.02)[3]).toBeLessThan(40);
  expect(colorAt(picture, 0.5, 0.8)[3]).toBe(255);
});

test('a double-click on Export works nothing under the dialog, and a 360° video is 2:1', async ({ studio, page }) => {
  await openCube(studio, 1);
  await studio.showTab('Render');
  await studio.exportImage({ width: 8, height: 8 });
  await page.getByRole('switch', { name: 'Denoise' }).hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await expect(page.getByRole('switch', { name: 'Denoise' })).not.toBeChecked();

  await studio.showTab('Camera');
  await page.getByRole('radio', { name: '360°' }).check();
  await studio.button('Export').click();
  await studio.dialog.getByRole('radio', { name: 'Video' }).check();
  await expect(studio.field('Width')).toHaveValue('960');
  await expect(studio.field('Height')).toHaveValue('480');
});
