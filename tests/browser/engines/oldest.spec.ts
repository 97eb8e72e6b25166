// The least that Raystep may meet: a host that sends no headers, no service worker to add them, and only what the
// oldest browsers have.
import { SCRIPT_FEATURES } from '../../support/newer-features.ts';
import { colorAt, SMALL_WINDOW, Studio } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';
import { CORNELL } from '../render/support.ts';

test.use({ host: { plain: true, base: '/some/folder/' }, serviceWorkers: 'block', viewport: SMALL_WINDOW });

/** Playwright itself needs `checkVisibility`. */
const NEWER = SCRIPT_FEATURES.flatMap(({ owner, name, old }) =>
  old || name === 'checkVisibility' ? [] : [[owner, name]],
);

/** This covers the dependencies too, which the check of the source does not. */
const AGEING = `for (const [owner, name] of ${JSON.stringify(NEWER)}) {
  for (const holder of [globalThis[owner], globalThis[owner]?.prototype]) if (Object(holder) === holder) Reflect.deleteProperty(holder, name);
}`;

test('on a host without COOP and COEP, and with no newer interface, it opens, renders, saves and exports', async ({
  page,
}) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.route(/\/assets\/(index|render|import)-[\w-]+\.js$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${AGEING};\n${await response.text()}` });
  });
  const studio = new Studio(page);
  await studio.goto();
  expect(await page.evaluate(() => [crossOriginIsolated, 'any' in AbortSignal, 'gpu' in navigator])).toEqual([
    false,
    false,
    false,
  ]);
  await studio.openFiles(CORNELL);
  await studio.waitForSamples();
  await expect(studio.status).toContainText('WebAssembly, one thread');
  await studio.save('Kept');
  const exported = await studio.decode((await studio.exportImage({ width: 64, height: 48, samples: 4 })).bytes);
  expect(colorAt(exported, 0.5, 0.5)[0]).toBeGreaterThan(20);
  await studio.reload();
  await expect(page).toHaveTitle(/^Kept/);
  expect(errors).toEqual([]);
});
