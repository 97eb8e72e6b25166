// The picture on screen, on each back end.
import { colorAt, difference } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';
import { graininess, openCornell, TINY_WINDOW, workerOf } from './support.ts';

test.use({ viewport: TINY_WINDOW, serviceWorkers: 'block' });

for (const backend of ['webgpu', 'webgl2']) {
  test(`on ${backend} it converges, a drag restarts it, and it comes back from a lost device`, async ({ page }) => {
    const studio = await openCornell(page, backend, { Bounces: 2, Samples: 1, Denoise: false });
    await studio.waitUntilDone();
    await expect(studio.status).toHaveAttribute('data-backend', backend);
    const rough = await studio.picture();
    await studio.set('Render', { Samples: 6 });
    await studio.waitForSamples(6);
    const finer = await studio.picture();
    expect(graininess(finer)).toBeLessThan(0.7 * graininess(rough));

    await studio.set('Render', { Denoise: true });
    await studio.waitUntilDone();
    const clean = await studio.picture();
    expect(graininess(clean)).toBeLessThan(0.6 * graininess(finer));
    expect(difference(finer, clean)).toBeLessThan(0.7 * difference(rough, clean));

    await studio.orbit(20);
    await expect.poll(() => studio.samples(), { intervals: [20] }).toBeLessThan(6);
    await (await workerOf(page, 'render')).evaluate(loseDeviceAtNextDraw);
    await expect(studio.notices).toContainText(`Rendering goes on with ${backend}`);
    await studio.waitForSamples(1);
    expect(difference(await studio.picture(), clean)).toBeGreaterThan(3);

    await studio.orbit(-20);
    await studio.waitUntilDone();
    expect(difference(await studio.picture(), clean)).toBeLessThan(1);
  });
}

function loseDeviceAtNextDraw(): void {
  const once = <Owner extends object>(prototype: Owner, method: keyof Owner, lose: (owner: Owner) => void): void => {
    const original = prototype[method];
    const losing = function (this: Owner, ...given: unknown[]): unknown {
      prototype[method] = original;
      lose(this);
      return Reflect.apply(original as () => unknown, this, given);
    };
    prototype[method] = losing as Owner[keyof Owner];
  };
  once(WebGL2RenderingContext.prototype, 'drawArrays', (gl) => gl.getExtension('WEBGL_lose_context')!.loseContext());
  once(GPUDevice.prototype, 'createCommandEncoder', (device) => device.destroy());
}

test.describe('on a dense screen', () => {
  test.use({ deviceScaleFactor: 2 });

  test('the picture follows the window and pixel ratio, and is never blank on the way', async ({ page }) => {
    const studio = await openCornell(page, 'webasm', { Bounces: 1, Samples: 1 });
    const canvas = studio.view.locator('canvas');
    const ratios = (): Promise<number[]> =>
      canvas.evaluate((it: HTMLCanvasElement) => [it.width / it.clientWidth, it.height / it.clientHeight]);
    await studio.waitUntilDone();
    expect(await ratios()).toEqual([2, 2]);

    const darkest = await canvas.evaluateHandle((it: HTMLCanvasElement) => {
      const seen = { level: 255, widths: new Set<number>() };
      const context = new OffscreenCanvas(8, 8).getContext('2d', { willReadFrequently: true })!;
      (function look(): void {
        context.clearRect(0, 0, 8, 8);
        context.drawImage(it, 0, 0, 8, 8);
        seen.level = Math.min(
          seen.level,
          Math.max(...context.getImageData(0, 0, 8, 8).data.filter((_, i) => i % 4 < 3)),
        );
        seen.widths.add(it.width);
        requestAnimationFrame(look);
      })();
      return seen;
    });
    await studio.orbit(10);
    await page.setViewportSize({ width: 760, height: 220 });
    await studio.waitUntilDone();
    expect(await ratios()).toEqual([2, 2]);
    expect(await darkest.evaluate(({ widths }) => widths.size)).toBeGreaterThan(2);
    expect(await darkest.evaluate(({ level }) => level)).toBeGreaterThan(60);
    expect(colorAt(await studio.picture(), 0.5, 0.4)[0]).toBeGreaterThan(60);
  });
});
