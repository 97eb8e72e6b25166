// The ready-made picture that stands in for the opening scene.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GALLERY } from '../../../src/scene/gallery/gallery.ts';
import { APP_FOLDER } from '../../support/server.ts';
import { SMALL_WINDOW, Studio } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';

test.use({ viewport: SMALL_WINDOW, serviceWorkers: 'block' });

test('a newcomer has a picture before the app has loaded, and someone with a scene of their own does not get it', async ({
  page,
}) => {
  const studio = new Studio(page);
  const poster = page.locator('.poster');
  const openWithoutApp = async (): Promise<void> => {
    await page.route(/\/assets\/.*\.js$|\.jpg$/, (route) => route.abort());
    await page.goto('./');
    await page.unrouteAll();
  };

  await openWithoutApp();
  await expect(poster).toBeVisible();
  expect(await poster.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);
  const opening = readFileSync(join(APP_FOLDER, `gallery/${GALLERY[0].id}.jpg`), 'base64');
  expect((await poster.getAttribute('src'))?.endsWith(opening), 'it shows the opening scene').toBe(true);

  await studio.goto();
  await expect(poster).toHaveCount(0);
  await expect(studio.status).not.toHaveAttribute('data-samples', '0');

  await studio.view.press('ArrowLeft');
  await openWithoutApp();
  await expect(poster).toBeHidden();
});

test('the app starts around the picture, without taking it off the page', async ({ page }) => {
  // Without workers that answer there is no sample to take its place.
  await page.addInitScript(() => {
    Worker.prototype.postMessage = () => undefined;
    new MutationObserver((changes) => {
      const removed = changes.flatMap(({ removedNodes }) => Array.from(removedNodes));
      if (removed.some((node) => node instanceof Element && node.matches('.poster, :has(.poster)')))
        document.documentElement.dataset.posterRemoved = '';
    }).observe(document, { childList: true, subtree: true });
  });
  await page.goto('./');
  await expect(new Studio(page).view).toBeVisible();
  await expect(page.locator('.picture + .poster')).toBeVisible();
  await expect(page.locator('.overdue, [data-poster-removed]')).toHaveCount(0);
});

test('the poster is framed as the live picture is, on a wide stage and a narrow one', async ({ page }) => {
  await page.route(/\/assets\/.*\.js$/, (route) => route.abort());
  await page.goto('./');
  for (const size of [
    { width: 1400, height: 400 },
    { width: 360, height: 740 },
  ]) {
    await page.setViewportSize(size);
    const stage = (await page.locator('.stage').boundingBox())!;
    const height = await page.locator('.poster').evaluate((image: HTMLImageElement) => {
      const heights = [image.height, (image.width * image.naturalHeight) / image.naturalWidth];
      return getComputedStyle(image).objectFit === 'cover' ? Math.max(...heights) : Math.min(...heights);
    });
    expect(Math.abs(height - Math.min(stage.height, stage.width / 0.85))).toBeLessThan(2);
  }
});
