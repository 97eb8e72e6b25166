// Starting: with little to download, in a browser that lacks something, and after a crash.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { APP_FOLDER } from '../../support/server.ts';
import { Studio } from '../../support/studio.ts';
import { expect, openCube, test } from './fixtures.ts';

test('the first script is under 100 kB gzipped', () => {
  const html = readFileSync(join(APP_FOLDER, 'index.html'), 'utf8');
  // The entry, and the chunks that it imports at once, which the page preloads.
  const scripts = [...html.matchAll(/(?:src|href)="([^"]+\.js)"/g)].map(
    ([, path]) => gzipSync(readFileSync(join(APP_FOLDER, path))).length,
  );
  expect(scripts.length).toBeGreaterThan(0);
  expect(scripts.reduce((sum, size) => sum + size)).toBeLessThan(100_000);
});

for (const [feature, words] of [
  ['OffscreenCanvas', 'off-screen canvases'],
  ['Worker', 'web workers'],
  ['BroadcastChannel', 'broadcast channels'],
]) {
  test(`a browser without ${feature} is told so`, async ({ page }) => {
    await page.addInitScript((name) => Reflect.deleteProperty(window, name), feature);
    await page.goto('./');
    await expect(page.getByRole('alert')).toContainText(`This browser lacks ${words}`);
  });
}

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });
  test('the page says what it needs', async ({ page }) => {
    await page.goto('./');
    await expect(page.getByText('switch on JavaScript')).toBeVisible();
  });
});

test('a scene that crashed the last start is set aside, and not lost', async ({ studio, page, context }) => {
  await openCube(studio);
  await studio.reload();
  await expect(studio.objects).toHaveText(['cube']);
  await studio.waitForSamples();
  await page.close();

  // This tab restores the scene, never gets to show it, and dies without a farewell.
  const doomed = new Studio(await context.newPage());
  await doomed.page.addInitScript(() => {
    Worker.prototype.postMessage = () => undefined;
    addEventListener('pagehide', (event) => event.stopImmediatePropagation());
  });
  await doomed.goto();
  await expect(doomed.objects).toHaveText(['cube']);
  await doomed.page.close();

  const next = new Studio(await context.newPage());
  await next.goto();
  await expect(next.notices).toContainText('stopped while showing your last scene');
  await expect(next.page).not.toHaveTitle(/cube/);
  await next.openSaved('cube');
  await expect(next.objects).toHaveText(['cube']);
});
