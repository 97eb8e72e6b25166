// The ray inspector tells the truth about the picture on screen.
import type { Locator } from '@playwright/test';
import { colorAt, difference, type Studio } from '../../support/studio.ts';
import { expect, numberIn, openCube, QUICK, test } from './fixtures.ts';

test.use(QUICK);

const toSrgb = (linear: number): number =>
  255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.min(linear, 1) ** (1 / 2.4) - 0.055);
const numbers = async (cells: Locator, attribute: string): Promise<number[]> =>
  (await cells.evaluateAll((all, name) => all.map((cell) => cell.getAttribute(name)), attribute))
    .join()
    .split(',')
    .map(Number);
const vector = (studio: Studio, name: string): Promise<number[]> =>
  numbers(studio.page.locator(`[data-vector="${name}"] td`), 'data-value');

/** The replayed value of one sample, after checking that the device gives the same. */
async function replayed(studio: Studio, i: number, j: number, sample: number): Promise<number[]> {
  await studio.set('Rays', { 'Pixel column i': i, 'Pixel row j': j, Sample: sample });
  const value = studio.page.locator(`[data-probe="${i},${j},${sample}"]`);
  await value.waitFor();
  const channels = await numbers(value.locator('[data-color]'), 'data-color');
  for (const index of [0, 1, 2]) expect(channels[index]).toBeCloseTo(channels[index + 3], 2);
  return channels.slice(0, 3);
}

test("the inspector's samples are those of the pixel on screen", async ({ studio, page }) => {
  await openCube(studio, 2);
  await page.getByRole('tab', { name: 'Lighting' }).click();
  await page.getByRole('radio', { name: 'Solid' }).check();
  await page.getByRole('radio', { name: 'Environment' }).check();
  await studio.set('Render', { Exposure: -1 });
  await page.getByRole('combobox', { name: 'Tone map' }).selectOption('None');
  await studio.waitUntilDone();
  const picture = await studio.picture();

  await studio.showTab('Rays');
  await studio.clickPicture(0.25, 0.25);
  expect([await numberIn(studio, 'Pixel column i'), await numberIn(studio, 'Pixel row j')]).toEqual([101, 226]);

  for (const [i, j] of [
    [200, 150],
    [231, 110],
    [170, 215],
    [60, 40],
    [330, 70],
  ]) {
    const [first, second] = [await replayed(studio, i, j, 0), await replayed(studio, i, j, 1)];
    expect(first).not.toEqual(second);
    const shown = colorAt(picture, (i - 0.5) / picture.width, 1 - (j - 0.5) / picture.height);
    // The mean of two samples, one stop down. Dithering moves a code by up to one and a half.
    for (const channel of [0, 1, 2])
      expect(Math.abs(shown[channel] - toSrgb((first[channel] + second[channel]) / 4))).toBeLessThan(1.6);
  }
});

test('its numbers obey the ray formula, and its path stays drawn while orbiting', async ({ studio, page }) => {
  await openCube(studio);
  await studio.showTab('Rays');
  await studio.button('Inspect the middle pixel').click();
  const value = await replayed(studio, 210, 140, 3);

  const [p1m, qx, qy, jitter, r] = await Promise.all(
    ['p_1m', 'q_x', 'q_y', 'ξ', 'r_ij'].map((name) => vector(studio, name)),
  );
  const p = p1m.map((start, axis) => start + qx[axis] * (210 - 1 + jitter[0]) + qy[axis] * (140 - 1 + jitter[1]));
  for (const axis of [0, 1, 2]) expect(r[axis]).toBeCloseTo(p[axis] / Math.hypot(...p), 9);
  await expect(page.getByRole('img', { name: /pixel 210, 140/ })).toBeVisible();

  await studio.button('Next step').click();
  await expect(page.getByRole('list', { name: 'Steps of the path' })).toContainText(
    /cube.*Hit.*Materialpaint.*Lobe.*Light sample.*Contribution/,
  );

  const eyeMark = page.locator('.node.camera', { hasText: 'E' });
  await expect(eyeMark).toHaveCount(0);
  await studio.button('Side view').click();
  await expect(eyeMark).toBeInViewport();
  const before = await eyeMark.boundingBox();
  await studio.orbit(30);
  expect(await eyeMark.boundingBox()).not.toEqual(before);
  await replayed(studio, 210, 140, 4);
  expect(await replayed(studio, 210, 140, 3)).toEqual(value);
});

test('normals, albedo, depth and cost are views of their own, and leave the render as it was', async ({
  studio,
  page,
}) => {
  await openCube(studio);
  await studio.showTab('Rays');
  await studio.waitUntilDone();
  const seen = [await studio.picture()];
  for (const name of ['Normals', 'Albedo', 'Depth', 'BVH cost']) {
    await page.getByRole('radio', { name }).check();
    await expect
      .poll(async () => {
        const picture = await studio.picture();
        return seen.every((other) => difference(picture, other) > 3) && seen.push(picture);
      })
      .toBeTruthy();
  }
  await studio.showTab('Objects');
  await expect.poll(async () => difference(await studio.picture(), seen[0])).toBe(0);
});

test.describe('whatever the camera, and whatever else is going on', () => {
  test('a 360° ray obeys the formula shown, Side view keeps the shot, and an export shows no stale numbers', async ({
    studio,
    page,
  }) => {
    await openCube(studio, 1);
    await studio.showTab('Camera');
    await page.getByRole('radio', { name: '360°' }).check();
    await studio.showTab('Rays');
    await studio.button('Inspect the middle pixel').click();
    await replayed(studio, 330, 220, 0);
    await expect(page.locator('.formula')).toContainText('cos φ sin λ bn + sin φ vn + cos φ cos λ tn');
    const [[longitude], [latitude], b, v, t, r, eye] = await Promise.all(
      ['λ', 'φ', 'b_n', 'v_n', 't_n', 'r_ij', 'E'].map((name) => vector(studio, name)),
    );
    const level = (axis: number): number => Math.sin(longitude) * b[axis] + Math.cos(longitude) * t[axis];
    for (const axis of [0, 1, 2])
      expect(r[axis]).toBeCloseTo(Math.cos(latitude) * level(axis) + Math.sin(latitude) * v[axis], 9);

    await studio.button('Side view').click();
    await studio.clickPicture(0.3, 0.4);
    await studio.button('Back to the shot').click();
    await studio.clickPicture();
    await expect.poll(() => vector(studio, 'E')).toEqual(eye);

    await studio.startExport({ width: 64, height: 32, samples: 65_536 });
    await expect(studio.status).toHaveAttribute('data-phase', 'exporting');
    await studio.type('Pixel column i', 7);
    await expect(page.locator('[data-probe], [data-vector]')).toHaveCount(0);
    await studio.button('Cancel').click();
    await expect(page.locator('[data-probe^="7,"]')).toBeVisible();
  });
});
