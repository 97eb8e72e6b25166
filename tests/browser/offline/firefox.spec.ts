// A smoke test in the installed Firefox. Playwright drives only its own build of Firefox, so this uses WebDriver BiDi.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { launch } from 'puppeteer-core';
import { SMALL_WINDOW } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';

/** Puppeteer's profile turns off updates and telemetry. These turn off the rest of what Firefox does on the network by itself. */
const QUIET_PREFERENCES = {
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'dom.push.connection.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'extensions.systemAddon.update.enabled': false,
  'app.normandy.enabled': false,
  'messaging-system.rsexperimentloader.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

function findFirefox(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => ['firefox-esr', 'firefox'].map((name) => join(folder, name)));
  const found = (process.env.RAYSTEP_FIREFOX ? [process.env.RAYSTEP_FIREFOX] : onPath).find((path) => existsSync(path));
  if (!found) throw new Error('No Firefox was found. Install one (on Debian, firefox-esr), or set RAYSTEP_FIREFOX to its path.');
  return found;
}

test.use({ host: { plain: true, base: '/tools/raystep/' } });

test('Firefox renders the start scene, and renders it again with the server stopped', async ({ server }) => {
  // Release builds heed the settings server's preference only with this variable set.
  const env = { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' };
  const browser = await launch({ browser: 'firefox', executablePath: findFirefox(), extraPrefsFirefox: QUIET_PREFERENCES, env, defaultViewport: SMALL_WINDOW });
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    const samples = (): Promise<number> => page.evaluate(() => Number(document.querySelector<HTMLElement>('[data-samples]')?.dataset.samples ?? 0));

    await page.goto(server.url);
    await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
    await expect.poll(samples).toBeGreaterThan(0);
    await server.close();
    await page.goto(server.url);
    await expect.poll(samples).toBeGreaterThan(1);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);

    // Reads the screen itself: the start scene is a gold knot on a teal floor, and the interface has little of either colour.
    const shares = await page.evaluate(async (png) => {
      const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (character) => character.charCodeAt(0))]));
      const context = new OffscreenCanvas(32, 32).getContext('2d');
      context?.drawImage(picture, 0, 0, 32, 32);
      const data = context?.getImageData(0, 0, 32, 32).data ?? [];
      const warmth = Array.from({ length: 32 * 32 }, (_, pixel) => data[4 * pixel] - data[4 * pixel + 2]);
      return { warm: warmth.filter((value) => value > 40).length / warmth.length, cool: warmth.filter((value) => value < -40).length / warmth.length };
    }, await (await page.waitForSelector('canvas'))!.screenshot({ encoding: 'base64' }));
    expect(shares.warm).toBeGreaterThan(0.04);
    expect(shares.cool).toBeGreaterThan(0.2);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
