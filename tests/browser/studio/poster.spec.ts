// The ready-made picture that stands in for the opening scene.
import { SMALL_WINDOW, Studio } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';

test.use({ viewport: SMALL_WINDOW, serviceWorkers: 'block' });

test('a newcomer has a picture before the app has loaded, and someone with a scene of their own does not get it', async ({
  page,
}) => {
  const studio = new Studio(page);
  const poster = page.locator('.poster');
  const openWithoutApp = async (): Promise<void> => {
    await page.route('**/assets/*.js', (route) => route.abort());
    await page.goto('./');
    await page.unrouteAll();
  };

  await openWithoutApp();
  await expect(poster).toBeVisible();
  expect(await poster.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);

  await studio.goto();
  await expect(poster).toHaveCount(0);
  await expect(studio.status).not.toHaveAttribute('data-samples', '0');

  await studio.view.press('ArrowLeft');
  await openWithoutApp();
  await expect(poster).toBeHidden();
});
