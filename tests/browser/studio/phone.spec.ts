// On a phone, nothing hides or crops the model, and fingers and the Back button do what they do elsewhere.
import type { Locator } from '@playwright/test';
import { colorAt } from '../../support/studio.ts';
import { CUBE_OBJ, expect, hueOf, numberIn, openCube, QUICK, test } from './fixtures.ts';

test.use({ ...QUICK, viewport: { width: 320, height: 600 }, hasTouch: true });

async function overlap(a: Locator, b: Locator): Promise<boolean> {
  const [p, q] = [(await a.boundingBox())!, (await b.boundingBox())!];
  return p.x < q.x + q.width && q.x < p.x + p.width && p.y < q.y + q.height && q.y < p.y + p.height;
}

test('lowering the sheet crops nothing, and a pinch that starts on the disc moves only the camera', async ({
  studio,
  page,
  context,
}) => {
  await studio.showTab('Objects');
  await openCube(studio, 1);
  await studio.button('Settings sheet').click();
  await studio.waitUntilDone();
  const picture = await studio.picture();
  expect([0.01, 0.5, 0.99].map((across) => hueOf(colorAt(picture, across, 0.5)))).toEqual(['grey', 'red', 'grey']);

  await studio.showTab('Camera');
  const eye = await numberIn(studio, 'Eye Z');
  await studio.clickPicture();
  const disc = (await page.locator('.handle.along-ground').boundingBox())!;
  const [x, y] = [disc.x + disc.width / 2, disc.y + disc.height / 2];
  const session = await context.newCDPSession(page);
  for (const [type, ...places] of [
    ['touchStart', 0],
    ['touchMove', -18],
    ['touchStart', -18, 100],
    ['touchMove', -50, 120],
    ['touchMove', -80, 140],
    ['touchEnd'],
  ] as const)
    await session.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: places.map((right, id) => ({ x: x + right, y, id })),
    });
  await expect(studio.field('Position X')).toHaveValue('0');
  await studio.showTab('Camera');
  expect(await numberIn(studio, 'Eye Z')).toBeLessThan(0.8 * eye);
});

test('notices and bars leave the model and the tools in view, upright and on its side', async ({ studio, page }) => {
  await studio.openFiles(CUBE_OBJ);
  await expect(studio.notices).toContainText('needs');
  await studio.set('Render', { Samples: 4096 });
  await studio.showTab('Objects');
  await studio.objects.click();
  await studio.waitForSamples(1);
  expect(await overlap(studio.notices, studio.view)).toBe(false);
  expect(await studio.status.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);

  await studio.button('Settings sheet').click();
  for (const name of ['Handles', 'View tools'])
    expect(await overlap(studio.notices, page.getByRole('group', { name }))).toBe(false);
  const notices = (await studio.notices.boundingBox())!;
  expect(notices.y + notices.height).toBeLessThan((await studio.placeAt(0.5, 0.4))[1]);

  await page.setViewportSize({ width: 667, height: 340 });
  await studio.showTab('Objects');
  expect((await studio.view.boundingBox())!.height).toBeGreaterThan(280);
});

test('a dialog’s button is in view, and Back closes the dialog and then leaves', async ({ studio, page }) => {
  await studio.button('Pause').click();
  await studio.button('Export').click();
  await expect(studio.button('Export', studio.dialog)).toBeInViewport({ ratio: 1 });
  await page.evaluate(() => history.back());
  await expect(studio.dialog).toBeHidden();
  await studio.showScenes();
  await studio.button('Close', studio.dialog).click();
  await page.evaluate(() => history.back());
  await expect(page).toHaveURL('about:blank');
});
