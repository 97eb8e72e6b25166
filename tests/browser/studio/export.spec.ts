// Exports are correct files whatever state the window is in.
import { readPanorama } from '../../../src/formats/index.ts';
import type { Bitmap } from '../../../src/scene/material.ts';
import { colorAt, difference } from '../../support/studio.ts';
import { BLUE_HDR, expect, hueOf, openCube, QUICK, test } from './fixtures.ts';

test.use(QUICK);

/** Each pixel is the mean of a square of `factor` x `factor`. */
function shrunk(picture: Bitmap, factor: number): Bitmap {
  const [width, height] = [picture.width / factor, picture.height / factor];
  const sums = new Float64Array(4 * width * height);
  for (let pixel = 0; pixel < picture.width * picture.height; pixel++) {
    const cell = Math.floor(pixel / picture.width / factor) * width + Math.floor((pixel % picture.width) / factor);
    for (let channel = 0; channel < 4; channel++) sums[4 * cell + channel] += picture.data[4 * pixel + channel];
  }
  return { width, height, data: Uint8Array.from(sums, (sum) => Math.round(sum / factor ** 2)) };
}

test('while paused, an export is the picture on screen', async ({ studio }) => {
  await openCube(studio);
  await studio.waitUntilDone();
  const shown = await studio.picture();
  await studio.button('Pause').click();
  const file = await studio.exportImage({ width: shown.width, height: shown.height });
  expect(difference(await studio.decode(file.bytes), shown)).toBeLessThan(0.5);
  await expect(studio.button('Resume')).toBeVisible();
});

test('a PNG can be transparent, a JPEG is not, and an EXR is linear', async ({ studio, page }) => {
  await openCube(studio);
  await studio.dropFiles(BLUE_HDR);
  await expect(studio.notices).toContainText('Lit by');
  await studio.showTab('Lighting');
  await page.getByRole('radio', { name: 'Environment' }).check();
  const size = { width: 128, height: 64, samples: 4 };

  const png = await studio.decode((await studio.exportImage({ ...size, transparent: true })).bytes);
  expect([colorAt(png, 0.02, 0.02)[3], colorAt(png, 0.5, 0.5)[3]]).toEqual([0, 255]);

  const jpeg = await studio.exportImage({ ...size, format: 'JPEG' });
  expect([jpeg.name, ...jpeg.bytes.subarray(0, 2)]).toEqual(['cube.jpg', 0xff, 0xd8]);
  expect(hueOf(colorAt(await studio.decode(jpeg.bytes), 0.02, 0.02))).toBe('blue');

  await studio.set('Render', { Exposure: 2 });
  const exr = await studio.exportImage({ ...size, format: 'EXR' });
  const { width, height, data } = await readPanorama(exr.name, exr.bytes);
  expect([width, height]).toEqual([128, 64]);
  [0.125, 0.25, 0.75].forEach((radiance, channel) => expect(data[channel]).toBeCloseTo(radiance, 3));
});

test('4K from a small window shows the same view', async ({ studio, page }) => {
  await openCube(studio, 1);
  await studio.showTab('Lighting');
  await studio.button('Even').click();
  await page.getByRole('radiogroup', { name: 'Floor' }).getByRole('radio', { name: 'None' }).check();
  await studio.set('Render', { Bounces: 0 });
  const small = await studio.decode((await studio.exportImage({ width: 96, height: 54, samples: 16 })).bytes);

  const large = await studio.decode((await studio.exportImage({ width: 3840, height: 2160 })).bytes);
  expect([large.width, large.height]).toEqual([3840, 2160]);
  expect([colorAt(large, 0.5, 0.5)[0] < 20, colorAt(large, 0.99, 0.01)[0] > 200]).toEqual([true, true]);
  expect(difference(shrunk(large, 40), small)).toBeLessThan(2);
});

test('an export shows the time left, and can be cancelled or finished early', async ({ studio, page }) => {
  await openCube(studio);
  const task = page.getByRole('region', { name: 'Exporting cube.png' });
  const endless = { width: 32, height: 24, samples: 65_536 };
  let downloads = 0;
  page.on('download', () => downloads++);

  await studio.startExport(endless);
  await expect(task).toContainText(/\d+%, about .* left/);
  await studio.button('Cancel', task).click();
  await expect(task).toBeHidden();

  await studio.startExport(endless);
  await expect
    .poll(async () => Number(await task.getByRole('progressbar').getAttribute('value')))
    .toBeGreaterThan(0.001);
  const file = await studio.download(() => studio.button('Finish now', task).click());
  expect(hueOf(colorAt(await studio.decode(file.bytes), 0.5, 0.5))).toBe('red');
  expect(downloads).toBe(1);
});
