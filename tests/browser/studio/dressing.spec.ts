// Dressing a model in the page: parts, the library, images, labels, colourways and revised files.
import type { Locator, Page } from '@playwright/test';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import type { ModelObject } from '../../../src/scene/document.ts';
import { cubesObj, flatPng } from '../../support/dressing.ts';
import { GltfBuilder } from '../../support/formats/gltf.ts';
import { colorAt, type Studio, type TestFile } from '../../support/studio.ts';
import { expect, hueOf, numberIn, QUICK, test } from './fixtures.ts';

test.use({ ...QUICK, viewport: { width: 740, height: 420 } });

const PAIR: TestFile = { name: 'pair.obj', bytes: cubesObj({ lid: -1.2, base: 0.2 }) };
const [LID, BASE] = [0.3, 0.7];
const SQUARE_ON = { 'Eye X': 0, 'Eye Y': 0.5, 'Eye Z': 6, 'Target X': 0, 'Target Y': 0.5, 'Target Z': 0 };

async function openPair(studio: Studio): Promise<void> {
  await studio.openFiles(PAIR);
  await studio.set('Render', { Samples: 2, Denoise: false });
  await studio.page.getByRole('radio', { name: 'Low' }).check();
  await studio.set('Camera', SQUARE_ON);
  await studio.showTab('Objects');
  await studio.waitUntilDone();
}

const hues = (studio: Studio) =>
  expect.poll(async () => {
    const picture = await studio.picture();
    return [LID, BASE].map((across) => hueOf(colorAt(picture, across, 0.5)));
  });
const row = (page: Page, name: string): Locator => page.getByRole('treeitem', { name, exact: true });

async function choose(studio: Studio, menu: string, item: string): Promise<void> {
  await studio.button(menu).click();
  await studio.page.getByRole('menuitem', { name: item, exact: true }).click();
}

async function savedModel(studio: Studio): Promise<ModelObject> {
  const { bytes } = await studio.downloadSceneFile();
  return JSON.parse(strFromU8(unzipSync(bytes)['scene.json'])).objects[0];
}

async function dropAt(studio: Studio, across: number, { name, bytes }: TestFile): Promise<void> {
  const dataTransfer = await studio.page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.bytes as BlobPart], file.name));
      return transfer;
    },
    { name, bytes: new Uint8Array(Buffer.from(bytes)) },
  );
  const [clientX, clientY] = await studio.placeAt(across, 0.5);
  await studio.view.dispatchEvent('drop', { dataTransfer, clientX, clientY });
}

test('one part takes a material by a tap, a drag or a paste, each in one step of undo', async ({ studio, page }) => {
  await openPair(studio);
  await studio.clickPicture(LID, 0.5);
  await expect(row(page, 'lid')).toHaveAttribute('aria-selected', 'true');
  const outline = (await page.locator('.part-outline').boundingBox())!;
  expect(outline.x + outline.width).toBeLessThan((await studio.placeAt(0.5, 0.5))[0]);

  await page.getByRole('searchbox', { name: 'Find materials' }).fill('glossy');
  await studio.button('Glossy red plastic').click();
  await hues(studio).toEqual(['red', 'grey']);
  const { width, height } = (await studio.view.boundingBox())!;
  await studio
    .button('Glossy blue plastic')
    .locator('.swatch')
    .dragTo(studio.view, { targetPosition: { x: BASE * width, y: height / 2 } });
  await hues(studio).toEqual(['red', 'blue']);

  await choose(studio, 'Material actions', 'Copy material');
  await page.getByRole('tree').press('End');
  await page.getByRole('tree').press('Enter');
  await choose(studio, 'Material actions', 'Paste material');
  await hues(studio).toEqual(['red', 'red']);
  await studio.button('Undo').click();
  await hues(studio).toEqual(['red', 'blue']);

  await studio.view.press('h');
  await expect(row(page, 'base')).toHaveAttribute('data-hidden', 'true');
  await choose(studio, 'Part actions', 'Isolate');
  await studio.button('Move parts').click();
  await studio.type('Offset Y', 0.1);
  expect(await savedModel(studio)).toMatchObject({ hiddenParts: ['/lid'], parts: { '/base': { offset: { y: 0.1 } } } });
  await choose(studio, 'Part actions', 'Select the same shape');
  await expect(page.getByRole('treeitem', { selected: true })).toHaveCount(2);
});

test('dropped maps become a material that can be kept, and an image a label', async ({ studio, page }) => {
  await openPair(studio);
  const maps = { 'Moss_Color.png': flatPng([20, 200, 20]), 'Moss_Roughness.png': flatPng([255, 255, 255]) };
  await dropAt(studio, BASE, {
    name: 'Moss.zip',
    bytes: zipSync({ ...maps, 'Moss_NormalGL.png': Uint8Array.of(1, 2) }),
  });
  await expect(studio.notices).toContainText('Moss_NormalGL.png');
  await dropAt(studio, BASE, { name: 'Moss.zip', bytes: zipSync(maps) });
  await hues(studio).toEqual(['grey', 'green']);

  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><path d="M0 0h8v8H0z" fill="red"/></svg>';
  await dropAt(studio, LID, { name: 'logo.svg', bytes: svg });
  await hues(studio).toEqual(['red', 'green']);
  await studio.dismissNotices();
  const knob = (await page.locator('.label-middle').boundingBox())!;
  const [[from], [to]] = [await studio.placeAt(LID, 0.5), await studio.placeAt(BASE, 0.5)];
  await studio.drag([knob.x + knob.width / 2, knob.y + knob.height / 2], to - from, 0);
  await hues(studio).toEqual(['grey', 'red']);
  await studio.button('Delete logo.png').click();

  await row(page, 'base').click();
  await choose(studio, 'Material actions', 'Keep in My materials');
  await expect(studio.button('Moss').locator('.swatch')).toHaveAttribute('style', /data:image\/png/);
  await studio.reload();
  await studio.waitUntilDone();
  await studio.clickPicture(LID, 0.5);
  await expect(row(page, 'lid')).toHaveAttribute('aria-selected', 'true');
  await studio.button('Moss').click();
  await hues(studio).toEqual(['green', 'green']);
});

test('colourways are switched and exported, and outlive a revised file', async ({ studio, page }) => {
  await openPair(studio);
  await studio.clickPicture(LID, 0.5);
  await expect(row(page, 'lid')).toHaveAttribute('aria-selected', 'true');
  for (const color of ['#e01010', '#1010e0']) {
    await studio.type('Colour', color);
    await studio.button('Keep these materials as a colourway').click();
  }
  await studio.pick(studio.button('Replace with a revised file…'), [
    { name: 'v2.obj', bytes: cubesObj({ stand: -1.2, lid: 0.2 }) },
  ]);
  await expect(studio.notices).toContainText(/New parts: \/stand.*gone: \/base/);
  await hues(studio).toEqual(['grey', 'blue']);
  await studio.button('Wear Colourway 1').click();
  await hues(studio).toEqual(['grey', 'red']);

  const { bytes } = await studio.download(async () => {
    await studio.button('Export').click();
    await studio.type('Width', 32, studio.dialog);
    await studio.type('Height', 28, studio.dialog);
    await studio.dialog.getByRole('switch', { name: 'All colourways' }).check();
    await studio.button('Export', studio.dialog).click();
  });
  const found = Object.entries(unzipSync(bytes)).map(async ([name, png]) => [
    name,
    hueOf(colorAt(await studio.decode(png), BASE, 0.5)),
  ]);
  expect(Object.fromEntries(await Promise.all(found))).toEqual({ 'Colourway 1.png': 'red', 'Colourway 2.png': 'blue' });
});

test('a tree of 10,000 parts draws a few rows, and is searched', async ({ studio, page }) => {
  const file = new GltfBuilder();
  const mesh = file.quad();
  for (let index = 0; index < 10_000; index++)
    file.add('nodes', { name: `bolt-${index}`, mesh, translation: [index % 100, index / 100, 0] });
  await studio.openFiles({ name: 'bolts.glb', bytes: file.glb() });
  await studio.button('Pause').click();
  await studio.objects.click();
  await expect(page.getByRole('heading', { name: '10,000 parts' })).toBeVisible();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(20);
  await page.getByRole('tree').press('End');
  await expect(row(page, 'bolt-9999')).toBeInViewport();
  await page.getByRole('searchbox', { name: 'Find parts' }).fill('bolt-999');
  await studio.button('Select all').click();
  await expect(page.getByRole('heading', { name: '11 of 10,000 parts' })).toBeVisible();
});

test('an added model has its true size, and is dropped to the floor or laid on a face', async ({ studio, page }) => {
  const dimensions = page.getByRole('definition').filter({ hasText: '×' });
  await studio.openFiles({ name: 'large.obj', bytes: cubesObj({ large: 0 }) });
  await studio.set('Render', { Samples: 1, Denoise: false });
  await studio.showTab('Objects');
  await studio.objects.click();
  await page.getByRole('combobox', { name: 'Units' }).selectOption('dm');
  await expect(dimensions).toHaveText('100 × 100 × 100 mm');

  // A card of 50 mm that stands on its edge. glTF is in metres.
  const file = new GltfBuilder();
  file.add('nodes', { mesh: file.quad(), scale: [0.05, 0.05, 0.05] });
  await studio.button('Add').click();
  await studio.pick(page.getByRole('menuitem', { name: /^Model/ }), [{ name: 'card.glb', bytes: file.glb() }]);
  await expect(dimensions).toHaveText('50 × 50 × 0 mm');
  expect(await numberIn(studio, 'Scale X')).toBe(10 * (await savedModel(studio)).transform.scale.x);

  const onFloor = await numberIn(studio, 'Position Y');
  await studio.type('Position Y', onFloor + 0.7);
  await studio.button('Drop to the floor').click();
  await expect.poll(() => numberIn(studio, 'Position Y')).toBeCloseTo(onFloor, 4);

  const [x, z] = [await numberIn(studio, 'Position X'), await numberIn(studio, 'Position Z')];
  const y = onFloor + 0.25;
  await studio.set('Camera', { 'Eye X': x, 'Eye Y': y, 'Eye Z': z + 0.2, 'Target X': x, 'Target Y': y, 'Target Z': z });
  await studio.showTab('Objects');
  await studio.waitUntilDone();
  await studio.button('Lay on a face').click();
  await studio.clickPicture(0.4, 0.6);
  await expect(dimensions).toHaveText('50 × 0 × 50 mm');
  await expect.poll(() => numberIn(studio, 'Position Y')).toBeCloseTo(onFloor, 4);
});
