// WebGL 2 through Mesa's shader compiler, which most Linux GPUs use, beside SwiftShader's in the other tests.
import { chromium } from '@playwright/test';
import { findChromium, QUIET_FLAGS } from '../../../src/node/jobs/browser/chromium.ts';
import { startDisplay } from '../../support/display.ts';
import { difference } from '../../support/studio.ts';
import { expect, test as base } from '../../support/test.ts';
import { openCornell, POSING_AS_GPU, prefaceRenderWorker, TINY_WINDOW } from '../render/support.ts';

const MESA_FLAGS = ['--enable-gpu', '--ignore-gpu-blocklist', '--use-angle=gl-egl'];

const test = base.extend({
  context: async ({ baseURL }, use) => {
    const display = await startDisplay();
    try {
      const browser = await chromium.launch({
        executablePath: findChromium(),
        args: [...QUIET_FLAGS, ...MESA_FLAGS],
        env: display.env,
      });
      await use(await browser.newContext({ baseURL, viewport: TINY_WINDOW, serviceWorkers: 'block' }));
      await browser.close();
    } finally {
      await display.close();
    }
  },
});

test.skip(process.platform !== 'linux', 'Mesa runs on Linux.');

const EXPORT = { width: 64, height: 48, samples: 16, denoise: true };

test('Mesa, given the kernels of a real GPU, renders, saves and exports the same picture as webasm', async ({
  page,
}) => {
  const studio = await openCornell(page, 'webasm', { Samples: 2 });
  // The stage takes the export's shape.
  const exported = await studio.decode((await studio.exportImage(EXPORT)).bytes);
  await studio.waitUntilDone();
  const shown = await studio.picture();

  await prefaceRenderWorker(page, `{${POSING_AS_GPU}}`);
  await studio.goto('?backend=webgl2');
  const adapter = await page.evaluate(() => {
    const gl = new OffscreenCanvas(1, 1).getContext('webgl2')!;
    return gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')!.UNMASKED_RENDERER_WEBGL);
  });
  expect(adapter).toContain('llvmpipe');
  await studio.waitUntilDone();
  await expect(studio.status).toHaveAttribute('data-backend', 'webgl2');
  expect(difference(await studio.picture(), shown)).toBeLessThan(1);
  expect(difference(await studio.decode((await studio.exportImage(EXPORT)).bytes), exported)).toBeLessThan(1);
  await studio.save('On Mesa');
});
