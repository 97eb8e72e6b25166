// The photographer's tools: handles, lights, sections, variants, views and panoramas.
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { iesText } from '../../support/formats/ies.ts';
import { variantsGlb } from '../../support/formats/variants.ts';
import { colorAt, type Studio } from '../../support/studio.ts';
import { expect, hueOf, numberIn, openCube, QUICK, test } from './fixtures.ts';

test.use(QUICK);

const colorIn = async (studio: Studio, across = 0.5, down = 0.5): Promise<number[]> =>
  colorAt(await studio.picture(), across, down);

/** The cube stands from y = 0 to 1. Its front face fills the middle 40% of the picture's height. */
async function faceCube(studio: Studio): Promise<void> {
  await openCube(studio);
  await studio.set('Camera', { 'Eye X': 0, 'Eye Y': 0.5, 'Eye Z': 4.5, 'Target X': 0, 'Target Y': 0.5, 'Target Z': 0 });
  await studio.showTab('Objects');
  await studio.dismissNotices();
}

async function switchOffEnvironment(studio: Studio): Promise<void> {
  await studio.showTab('Lighting');
  await studio.button('None').click();
  await studio.showTab('Objects');
}

async function middleOf(page: Page, selector: string): Promise<[number, number]> {
  const { x, y, width, height } = (await page.locator(selector).boundingBox())!;
  return [x + width / 2, y + height / 2];
}

test('handles turn and size an object, by mouse and by finger, with and without snapping', async ({
  studio,
  page,
  context,
}) => {
  await faceCube(studio);
  await studio.clickPicture();
  await studio.button('Rotate').click();
  const [x, y] = await middleOf(page, '.ring-handle.along-z');
  await studio.drag([x + 48, y - 48], -40, -20);
  expect(await numberIn(studio, 'Rotation Z')).toBeCloseTo(38.3, 0);
  await page.keyboard.press('Control+z');
  await expect(studio.field('Rotation Z')).toHaveValue('0');

  await studio.button('Snap').click();
  const touches = await context.newCDPSession(page);
  for (const [type, ...touchPoints] of [
    ['touchStart', { x: x + 48, y: y - 48 }],
    ['touchMove', { x: x + 20, y: y - 60 }],
    ['touchMove', { x: x + 4, y: y - 68 }],
    ['touchEnd'],
  ] as const) {
    await touches.send('Input.dispatchTouchEvent', { type, touchPoints });
  }
  await expect(studio.field('Rotation Z')).toHaveValue('45');
  // It turned about its middle, not about the base on which it stood.
  expect(await numberIn(studio, 'Position X')).toBeCloseTo(Math.SQRT1_2 / 2, 2);

  await page.keyboard.press('3');
  await studio.drag(await middleOf(page, '.handle.along-all'), 77, 0);
  await expect(studio.field('Size')).toHaveValue('1.5');
});

test('a softbox goes where its highlight is clicked, takes a colour temperature, and hides from the camera', async ({
  studio,
  page,
}) => {
  await faceCube(studio);
  await switchOffEnvironment(studio);
  await studio.chooseFromMenu('Add', 'Softbox');
  await studio.button('Place highlight').click();
  await studio.clickPicture();
  await expect.poll(() => numberIn(studio, 'Position X')).toBeCloseTo(0, 1);
  expect(await numberIn(studio, 'Position Y')).toBeCloseTo(0.5, 1);
  await studio.button('Done').click();

  // It now stands between the camera and the cube, with its dark back to the camera.
  await expect.poll(async () => hueOf(await colorIn(studio))).toBe('red');
  await studio.set('Objects', {
    'Rotation Y': 180,
    'Hide from the camera': false,
    'Colour temperature': true,
    Kelvin: 15_000,
    Intensity: 0.3,
  });
  await expect.poll(async () => hueOf(await colorIn(studio))).toBe('blue');
  await page.getByRole('switch', { name: 'Hide from the camera' }).check();
  await expect.poll(async () => Math.max(...(await colorIn(studio)).slice(0, 3))).toBeLessThan(20);
});

test('an IES profile shapes a light and is saved with the scene, and a broken one names its line', async ({
  studio,
}) => {
  await faceCube(studio);
  await switchOffEnvironment(studio);
  await studio.chooseFromMenu('Add', 'Point light');
  await studio.set('Objects', {
    'Position X': 0,
    'Position Y': 0.5,
    'Position Z': 2.5,
    'Rotation X': 0,
    'Rotation Y': 0,
  });
  const narrow = iesText({ vertical: [0, 5, 6], horizontal: [0], candelas: (angle) => (angle < 6 ? 100 : 0) });
  await studio.pick(studio.button('IES profile…'), [{ name: 'torn.ies', bytes: narrow.replace('100 0', 'x') }]);
  await expect(studio.notices).toContainText('torn.ies: line 8');
  await studio.dropFiles({ name: 'narrow.ies', bytes: narrow });
  await expect(studio.button('Remove the profile')).toBeVisible();

  const saved = await studio.downloadSceneFile();
  await studio.button('Remove the profile').click();
  const litPlaces = async (): Promise<boolean[]> => [
    (await colorIn(studio))[0] > 60,
    (await colorIn(studio, 0.5, 0.35))[0] > 60,
  ];
  await expect.poll(litPlaces).toEqual([true, true]);
  await studio.openFiles(saved);
  await expect.poll(litPlaces).toEqual([true, false]);
});

test('a section plane is dragged through a model, and caps it', async ({ studio, page }) => {
  await faceCube(studio);
  await studio.chooseFromMenu('Add', 'Section plane');
  await page.getByRole('radio', { name: 'Y', exact: true }).check();
  const hues = async (): Promise<string[]> => [
    hueOf(await colorIn(studio, 0.5, 0.42)),
    hueOf(await colorIn(studio, 0.5, 0.6)),
  ];
  await expect.poll(hues).toEqual(['grey', 'red']);
  await studio.drag(await middleOf(page, '.handle.along-normal'), 0, -40);
  await expect.poll(hues).toEqual(['red', 'red']);
  expect(await numberIn(studio, 'Depth')).toBeCloseTo(12, -1);

  // From above, a click lands on the cap, and not on the bottom of a hollow box.
  await studio.type('Depth', 75);
  await studio.set('Camera', { 'Eye Y': 4, 'Eye Z': 0.001 });
  await studio.waitUntilDone();
  await studio.button('Click to focus').click();
  await studio.clickPicture();
  await expect(studio.field('Focus distance')).toHaveValue('3.75');
});

test('a variant is chosen, and undone', async ({ studio, page }) => {
  await studio.openFiles({ name: 'quad.glb', bytes: variantsGlb() });
  await studio.objects.click();
  await page.getByRole('combobox', { name: 'Variant' }).selectOption('Navy');
  await expect.poll(async () => hueOf(await colorIn(studio))).toBe('blue');
  await studio.dismissNotices();
  await studio.button('Undo').click();
  await expect.poll(async () => hueOf(await colorIn(studio))).toBe('red');
});

test('views are saved, gone back to and exported together, a 360° one among them', async ({ studio, page }) => {
  await faceCube(studio);
  await studio.showTab('Camera');
  await studio.button('Save this view').click();
  await studio.type('Name of view 1', 'Façade');
  await studio.type('Eye Z', 1.5);
  await page.getByRole('radio', { name: '360°' }).check();
  await studio.button('Save this view').click();
  await studio.button('Go to Façade').click();
  await expect(studio.field('Eye Z')).toHaveValue('4.5');

  await studio.button('Export').click();
  for (const [name, value] of Object.entries({ Width: 64, Height: 48 })) await studio.type(name, value, studio.dialog);
  await studio.dialog.getByRole('switch', { name: 'All saved views' }).check();
  const files = unzipSync((await studio.download(() => studio.button('Export', studio.dialog).click())).bytes);
  expect(Object.keys(files)).toEqual(['Façade.png', 'View 2.png']);
  const [front, round] = [await studio.decode(files['Façade.png']), await studio.decode(files['View 2.png'])];
  expect([front.height, round.height]).toEqual([48, 32]);
  expect([colorAt(front, 0.5, 0.35), colorAt(round, 0.5, 0.5), colorAt(round, 0.1, 0.5)].map(hueOf)).toEqual([
    'red',
    'red',
    'grey',
  ]);
  expect(Buffer.from(files['View 2.png']).includes('GPano:UsePanoramaViewer')).toBe(true);
});

test('a model stands on its panorama’s ground', async ({ studio }) => {
  await faceCube(studio);
  // Blue, but for the steepest quarter of the way down, which is green.
  const rows = Array.from({ length: 16 }, (_, row) =>
    Buffer.alloc(16, row < 14 ? Uint8Array.of(32, 64, 192, 128) : Uint8Array.of(16, 192, 16, 128)),
  );
  await studio.dropFiles({
    name: 'lawn.hdr',
    bytes: Buffer.concat([Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 16 +X 4\n'), ...rows]),
  });
  await expect(studio.notices).toContainText('Lit by');
  await studio.set('Lighting', { 'Stand on its ground': true });
  await expect.poll(async () => hueOf(await colorIn(studio, 0.15, 0.7))).toBe('blue');
  await studio.type('Shot from', 8);
  await expect.poll(async () => hueOf(await colorIn(studio, 0.15, 0.7))).toBe('green');
});
