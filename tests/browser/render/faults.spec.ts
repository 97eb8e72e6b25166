// Crashed workers, bad drivers, background tabs and killed exports.
import { difference, Studio } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';
import { CORNELL, openCornell, POSING_AS_GPU, prefaceRenderWorker, TINY_WINDOW, workerOf } from './support.ts';

test.use({ viewport: TINY_WINDOW, serviceWorkers: 'block' });

test('a worker that throws or dies is replaced with the scene intact', async ({ page }) => {
  const studio = await openCornell(page, 'webasm', { Bounces: 2, Samples: 2 });
  await studio.waitUntilDone();
  const before = await studio.picture();
  const crashes = [
    ['render', 'setTimeout(() => { throw new Error("out of luck"); })'],
    ['import', 'setTimeout(close)'],
    ['render', 'setTimeout(close)'],
  ] as const;
  for (const [name, crash] of crashes) {
    await studio.dismissNotices();
    await (await workerOf(page, name)).evaluate(crash);
    await expect(studio.notices).toContainText('started again');
    await studio.waitUntilDone();
    expect(difference(await studio.picture(), before)).toBeLessThan(0.1);
  }
  await studio.orbit(30);
  await studio.waitUntilDone();
  expect(difference(await studio.picture(), before)).toBeGreaterThan(3);
});

test('a worker that always crashes ends in a message, not a loop', async ({ page }) => {
  await prefaceRenderWorker(page, 'throw new Error("no luck")');
  await page.goto('./');
  await expect(page.locator('body')).toContainText('This keeps happening');
});

test('the message that nothing can be rendered goes when a back end starts after all', async ({ page }) => {
  // As when the network fails, or Safari freezes the page, while a back end is loading.
  await prefaceRenderWorker(page, 'self.wasm = WebAssembly; delete self.WebAssembly');
  const studio = new Studio(page);
  await studio.goto('?backend=webasm');
  await expect(page.getByText('Raystep cannot render here')).toBeVisible();
  await (await workerOf(page, 'render')).evaluate('void (self.WebAssembly = wasm)');
  await studio.pickFiles(CORNELL);
  await studio.waitForSamples();
  await expect(page.getByText('Raystep cannot render here')).toBeHidden();
});

for (const [driver, fault, backend] of [
  ['works', '', 'webgl2'],
  ['draws black', 'WebGL2RenderingContext.prototype.drawArrays = () => {}', 'webasm'],
]) {
  test(`with a driver that ${driver}, the back end is ${backend}`, async ({ page }) => {
    await prefaceRenderWorker(page, `{${POSING_AS_GPU};${fault}}`);
    const studio = new Studio(page);
    await studio.goto();
    await expect(studio.status).toHaveAttribute('data-backend', backend);
  });
}

test('an export finishes where there are no animation frames and timers are slow, as in a background tab', async ({
  page,
}) => {
  const studio = await openCornell(page, 'webasm', { Bounces: 2, Samples: 1 });
  await studio.waitUntilDone();
  const inBackground = 'globalThis.requestAnimationFrame = globalThis.setTimeout = globalThis.setInterval = () => 0';
  await (await workerOf(page, 'render')).evaluate(`void (${inBackground})`);
  const file = await studio.exportImage({ width: 64, height: 48, samples: 16 });
  expect(await studio.decode(file.bytes)).toMatchObject({ width: 64, height: 48 });
});

test('an export whose tab was killed resumes, and gives the same picture', async ({ page }) => {
  const studio = await openCornell(page, 'webasm', { Bounces: 2, Samples: 1 });
  const choices = { width: 64, height: 48, samples: 64 };
  const whole = await studio.decode((await studio.exportImage(choices)).bytes);

  // Time races, so that a checkpoint is soon due, and the worker hangs as soon as one is stored.
  const hung = page.waitForEvent('console', (message) => message.text() === 'stored');
  await (
    await workerOf(page, 'render')
  ).evaluate(`{
    let now = performance.now();
    performance.now = () => (now += 100);
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...given) {
      this.transaction.addEventListener('complete', () => { console.log('stored'); MessagePort.prototype.postMessage = () => {}; });
      return put.apply(this, given);
    };
  }`);
  await studio.startExport(choices);
  await hung;
  await studio.reload();
  await expect(studio.notices).toContainText(/with [1-9]\d* of 64 samples done/);
  const resumed = await studio.download(() => studio.button('Resume', studio.notices).click());
  expect(difference(await studio.decode(resumed.bytes), whole)).toBeLessThan(0.01);

  await studio.reload();
  await studio.waitForSamples(1);
  await expect(studio.notices).not.toContainText('cut short');
});
