// Chromium will install the app, and the installed app opens files.
import { fileURLToPath } from 'node:url';
import { test } from '../../support/profile.ts';
import { SMALL_WINDOW, Studio } from '../../support/studio.ts';
import { expect } from '../../support/test.ts';

test.use({ host: { plain: true, base: '/tools/raystep/' } });

const OPENED = ['.raystep', '.glb', '.gltf', '.obj', '.stl', '.ply', '.3mf', '.zip', '.hdr', '.exr', '.png', '.jpg'];

test('Chromium installs the app, which then opens files for the system, offline', async ({ page, context, server }) => {
  const browser = await context.newCDPSession(page);
  const installabilityErrors = async (): Promise<unknown[]> =>
    (await browser.send('Page.getInstallabilityErrors')).installabilityErrors;
  const manifestId = server.url;

  await test.step('there is no installability error, and the app offers to install', async () => {
    await page.goto('./icon.svg');
    expect(await installabilityErrors()).not.toEqual([]);
    await page.goto('./?backend=webasm');
    await new Studio(page).waitUntilOffline();
    expect(await installabilityErrors()).toEqual([]);
    expect((await browser.send('Page.getAppManifest')).errors).toEqual([]);
    await page.getByRole('button', { name: 'More', exact: true }).click();
    await expect(page.getByText('Install Raystep')).toBeVisible();
  });

  await test.step('once installed, it handles every format', async () => {
    await browser.send('PWA.install', { manifestId });
    await page.goto('about:blank');
    const { fileHandlers } = await browser.send('PWA.getOsAppState', { manifestId });
    expect(fileHandlers.flatMap(({ accepts }) => accepts.flatMap((type) => type.fileExtensions))).toEqual(
      expect.arrayContaining(OPENED),
    );
  });

  await test.step('a launched file becomes the scene', async () => {
    await server.close();
    const files = [fileURLToPath(new URL('../../fixtures/version-1/scene.raystep', import.meta.url))];
    const [app] = await Promise.all([
      context.waitForEvent('page'),
      browser.send('PWA.launchFilesInApp', { manifestId, files }),
    ]);
    await app.setViewportSize(SMALL_WINDOW);
    await expect(app.getByLabel('Scene name')).toHaveValue('Pyramid');
    await new Studio(app).waitForSamples();
  });
});
