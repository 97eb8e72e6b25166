// The frame, the lens, the sun and catalogues, in the page.
import { unzipSync } from 'fflate';
import type { Bitmap } from '../../../src/scene/material.ts';
import { readSceneFile } from '../../../src/storage/scene-file.ts';
import { colorAt, difference } from '../../support/studio.ts';
import { CUBE_OBJ, expect, hueOf, numberIn, openCube, QUICK, RED_MTL, test, TOWER_STL } from './fixtures.ts';

test.use(QUICK);

/** The narrowest gap between what is dark and an edge, as a share of that side. */
function marginOf({ width, height, data }: Bitmap): number {
  const dark = Array.from({ length: width * height }, (_, pixel) => pixel).filter((pixel) => data[4 * pixel + 1] < 100);
  const shares = dark.flatMap((pixel) => [((pixel % width) + 0.5) / width, (Math.floor(pixel / width) + 0.5) / height]);
  return Math.min(...shares.map((share) => Math.min(share, 1 - share)));
}

test('the stage shows the frame, framing fits it, and the scene remembers it', async ({ studio, page }) => {
  await openCube(studio, 1);
  await studio.showTab('Camera');
  await page.getByRole('radio', { name: '4:5' }).check();
  await studio.button('Frame all').click();
  await studio.waitUntilDone();
  const shown = await studio.picture();
  expect([shown.width, shown.height]).toEqual([240, 300]);
  expect([0.03, 0.5, 0.97].map((across) => hueOf(colorAt(shown, across, 0.5)))).toEqual(['grey', 'red', 'grey']);

  const file = await studio.exportImage({ format: 'WebP', width: 240, height: 300 });
  expect(file.name).toBe('cube.webp');
  expect(difference(await studio.decode(file.bytes), shown)).toBeLessThan(6);
  await studio.exportImage({ width: 40, height: 20, samples: 3 });
  await studio.reload();
  await studio.button('Export').click();
  expect(await Promise.all(['Width', 'Height', 'Samples'].map((name) => numberIn(studio, name)))).toEqual([40, 20, 3]);
});

test('a lens is set in a photographer’s terms, a view keeps its exposure and a picture, and the sun follows the clock', async ({
  studio,
  page,
}) => {
  await openCube(studio, 1);
  await studio.showTab('Camera');
  await page.getByRole('radio', { name: '3:2' }).check();
  await studio.set('Camera', {
    'Focal length': '5 cm',
    'f-number': 'f/2',
    'Eye height': '20 cm',
    'Keep verticals upright': true,
  });
  expect(await numberIn(studio, 'Field of view')).toBeCloseTo(27, 0);
  await expect(page.getByText('The scene is taken to be 0.1 m tall')).toBeVisible();
  expect([await numberIn(studio, 'Aperture'), await numberIn(studio, 'Eye Y')]).toEqual([0.125, 2]);
  await studio.waitForSamples();
  await studio.showTab('Rays');
  await studio.clickPicture();
  await expect(page.getByText('The lens is shifted')).toBeVisible();
  await studio.showTab('Camera');
  await studio.button('Save this view').click();
  await expect(studio.button('Go to View 1').locator('img')).toBeVisible();
  await studio.set('Render', { Exposure: 2 });
  await studio.showTab('Camera');
  await studio.button('Save this view').click();
  await studio.button('Go to View 1').click();

  await studio.showTab('Lighting');
  await studio.button('Daylight').click();
  await studio.set('Lighting', { 'By place and time': true, 'Time of day': '10:30 am' });
  await page.getByRole('combobox', { name: 'Place' }).selectOption('Sydney');
  await page.getByLabel('Date').fill('2026-03-10');
  await expect(page.getByText('43° above the horizon')).toBeVisible();
  const { document } = await readSceneFile((await studio.downloadSceneFile()).bytes);
  expect(document).toMatchObject({
    camera: { level: true },
    background: { kind: 'environment' },
    display: { exposure: 0 },
    environment: { source: { place: { time: '2026-03-10T10:30+11:00' } } },
  });

  for (const motion of ['Day', 'Views']) {
    await studio.button('Export').click();
    for (const name of ['Video', motion, 'Images'])
      await studio.dialog.getByRole('radio', { name, exact: true }).check();
    for (const [name, value] of Object.entries({ Width: 24, Height: 16, Length: 3, 'Frames a second': 1, Samples: 4 }))
      await studio.type(name, value, studio.dialog);
    const frames = Object.values(
      unzipSync((await studio.download(() => studio.button('Export', studio.dialog).click())).bytes),
    );
    expect(difference(await studio.decode(frames[0]), await studio.decode(frames[1]))).toBeGreaterThan(3);
  }
});

test('several files are exported alike, past a bad one', async ({ studio, page }) => {
  await studio.openFiles(CUBE_OBJ, RED_MTL, TOWER_STL, { name: 'torn.ply', bytes: 'ply\nformat' });
  await studio.set('Render', { Samples: 4, Bounces: 0, Denoise: false });
  await studio.showTab('Lighting');
  await page.getByRole('radiogroup', { name: 'Floor' }).getByRole('radio', { name: 'None' }).check();
  await studio.button('Export').click();
  for (const [name, value] of Object.entries({ Width: 80, Height: 100 })) await studio.type(name, value, studio.dialog);
  await studio.dialog.getByRole('switch', { name: 'All 3 files' }).check();
  const files = unzipSync((await studio.download(() => studio.button('Export', studio.dialog).click())).bytes);
  expect(Object.keys(files)).toEqual(['cube.png', 'tower.png']);
  for (const bytes of Object.values(files))
    expect(Math.abs(marginOf(await studio.decode(bytes)) - 0.08)).toBeLessThan(0.02);
  await expect(studio.notices.getByRole('alert')).toContainText(/Left out 1 of 3 models.*torn\.ply/);
});
