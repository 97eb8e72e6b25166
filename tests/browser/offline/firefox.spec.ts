// Smoke tests in the installed Firefox.
import { test, type Firefox } from '../../support/firefox.ts';
import { expect } from '../../support/test.ts';

const samplesIn = (firefox: Firefox): Promise<number> =>
  firefox.evaluate(() => Number(document.querySelector<HTMLElement>('[data-samples]')?.dataset.samples ?? 0));

test.use({ host: { plain: true, base: '/tools/raystep/' } });

test('Firefox renders the start scene, and renders it again with the server stopped', async ({ firefox, server }) => {
  await firefox.goto(server.url);
  await expect.poll(() => firefox.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
  await expect.poll(() => samplesIn(firefox)).toBeGreaterThan(0);
  await server.close();
  await firefox.goto(server.url);
  await expect.poll(() => samplesIn(firefox)).toBeGreaterThan(1);
  expect(await firefox.evaluate(() => crossOriginIsolated)).toBe(true);

  // Reads the screen itself: the start scene is a gold knot on a teal floor, and the interface has little of either
  // colour.
  const shares = await firefox.evaluate(
    async (png) => {
      const picture = await createImageBitmap(
        new Blob([Uint8Array.from(atob(png), (character) => character.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(32, 32).getContext('2d');
      context?.drawImage(picture, 0, 0, 32, 32);
      const data = context?.getImageData(0, 0, 32, 32).data ?? [];
      const warmth = Array.from({ length: 32 * 32 }, (_, pixel) => data[4 * pixel] - data[4 * pixel + 2]);
      return {
        warm: warmth.filter((value) => value > 40).length / warmth.length,
        cool: warmth.filter((value) => value < -40).length / warmth.length,
      };
    },
    await firefox.screenshot('canvas'),
  );
  expect(shares.warm).toBeGreaterThan(0.04);
  expect(shares.cool).toBeGreaterThan(0.2);
  expect(firefox.errors).toEqual([]);
});

// For a screenshot, Firefox's UI thread waits for the canvas's worker. If that is waiting for the UI thread, both
// freeze and the copy is blank.
test("frames keep coming while Firefox's UI thread does nothing but copy the canvas", async ({ firefox, server }) => {
  await firefox.goto(`${server.url}?backend=webasm`);
  await expect.poll(() => samplesIn(firefox)).toBeGreaterThan(0);
  const alphas = await firefox.evaluate(() => {
    const context = new OffscreenCanvas(32, 32).getContext('2d', { willReadFrequently: true })!;
    const copies = new Map<string, number>();
    const giveUpAt = Date.now() + 25_000;
    while (copies.size < 3 && Date.now() < giveUpAt) {
      context.clearRect(0, 0, 32, 32);
      context.drawImage(document.querySelector('canvas')!, 0, 0, 32, 32);
      const { data } = context.getImageData(0, 0, 32, 32);
      copies.set(data.join(), data[4 * (16 * 32 + 16) + 3]);
    }
    return [...copies.values()];
  });
  expect(alphas).toEqual([255, 255, 255]);
});
