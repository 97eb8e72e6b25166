// Whatever does not answer leads to a retry, the next back end or a message, and the diagnostic report tells which.
import type { Page } from '@playwright/test';
import { Studio } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';
import { CORNELL, POSING_AS_GPU, prefaceRenderWorker, TINY_WINDOW, workerOf } from './support.ts';

test.use({ viewport: TINY_WINDOW, serviceWorkers: 'block' });

/** Lets a test make seconds pass for the deadlines, which count the ticks of timers. */
const HURRYING = `{
  const ticks = new Map();
  const { setInterval: start, clearInterval: stop } = globalThis;
  globalThis.setInterval = (tick, ms) => { const id = start(tick, ms); if (ms === 1000) ticks.set(id, tick); return id; };
  globalThis.clearInterval = (id) => { ticks.delete(id); stop(id); };
  globalThis.hurry = (seconds) => {
    if (ticks.size === 0) setTimeout(hurry, 10, seconds);
    else for (let i = 0; i < seconds; i++) for (const tick of [...ticks.values()]) tick();
  };
}`;

/** In a worker: never answers, and has so many seconds pass meanwhile. */
const silent = (seconds: number): string => `() => new Promise(() => setTimeout(hurry, 0, ${seconds}))`;

async function open(page: Page, fault: string, query = ''): Promise<Studio> {
  await page.addInitScript(HURRYING);
  await prefaceRenderWorker(page, `${HURRYING}{${fault}}`);
  const studio = new Studio(page);
  await studio.goto(query);
  return studio;
}

async function reportOf(studio: Studio): Promise<string> {
  await studio.chooseFromMenu('More', 'Diagnostic report…');
  return studio.field('Report', studio.dialog).inputValue();
}

test('an adapter that never comes is passed over, and the report can be copied', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const studio = await open(page, `GPU.prototype.requestAdapter = ${silent(20)}`);
  await studio.waitForSamples();
  const report = await reportOf(studio);
  expect(report).toMatch(
    /webgpu: Failed: While opening, it did not answer for 20 seconds[^]*"adapter":"ANGLE.*"maxTextureSize":\d+[^]*First sample/,
  );
  expect(report).toMatch(/Browser: Mozilla[^]*Back end: webasm/);
  await studio.button('Copy', studio.dialog).click();
  await expect(studio.button('Copied', studio.dialog)).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(report);
});

test('a compile that never ends gives way to the next back end', async ({ page }) => {
  const studio = await open(
    page,
    `
    Object.defineProperty(GPUAdapter.prototype, 'info', { value: { architecture: 'real' } });
    const { createShaderModule } = GPUDevice.prototype;
    GPUDevice.prototype.createShaderModule = function ({ code }) {
      return code.length > 20000 ? { getCompilationInfo: ${silent(60)} } : createShaderModule.call(this, { code });
    }`,
  );
  await expect(studio.notices).toContainText(
    'The webgpu back end failed (it did not answer for 60 seconds). Rendering goes on with webasm.',
  );
  await studio.waitForSamples();
});

test('threads that never start are done without', async ({ page }) => {
  const studio = await open(
    page,
    `
    Object.defineProperty(WorkerNavigator.prototype, 'hardwareConcurrency', { value: 4 });
    Worker.prototype.postMessage = ${silent(15)}`,
    '?backend=webasm',
  );
  await studio.waitForSamples();
  expect(await reportOf(studio)).toMatch(/Back end: webasm, threads: 1[^]*"threads":4/);
});

test('a driver that blocks its worker gets a notice, and then a new worker does without it', async ({ page }) => {
  const blocked = page.waitForEvent('console', (message) => message.text() === 'blocked');
  const studio = await open(
    page,
    `${POSING_AS_GPU};
    const { shaderSource } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.shaderSource = function (shader, source) {
      if (source.length < 40000) return shaderSource.call(this, shader, source);
      console.log('blocked');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    }`,
  );
  await blocked;
  await expect(async () => {
    await page.evaluate('hurry(15)');
    await expect(studio.notices).toContainText('taking longer than usual', { timeout: 500 });
  }).toPass();
  await page.evaluate('hurry(60)');
  await expect(studio.notices).toContainText('it did not answer for 60 seconds');
  await studio.waitForSamples();
  await expect(studio.status).toHaveAttribute('data-backend', 'webasm');
  await expect(studio.notices).not.toContainText('taking longer than usual');
});

test('a worker that never starts is tried again, and ends in a message', async ({ page }) => {
  const studio = await open(page, 'await new Promise(() => {})');
  await expect(async () => {
    await page.evaluate('hurry(45)');
    await expect(page.getByRole('alert').filter({ hasText: 'This keeps happening' })).toBeVisible({ timeout: 1000 });
  }).toPass();
  await studio.dismissNotices();
  await studio.button('Diagnostic report').dispatchEvent('click');
  await expect(studio.field('Report', studio.dialog)).toHaveValue(
    /did not answer for 45 seconds\)\. It has been started again/,
  );
});

test('storage that never answers gets a message, and the stored scene is there when it answers again', async ({
  page,
  context,
}) => {
  const studio = await open(page, '', '?backend=webasm');
  await studio.openFiles(CORNELL);
  await studio.save('Waiting');
  const other = await context.newPage();
  await other.goto(new URL('icon.svg', page.url()).href);
  await other.evaluate(
    () =>
      new Promise<void>((holding) => {
        const opening = indexedDB.open('raystep');
        opening.addEventListener('success', () => {
          const store = opening.result.transaction('entries', 'readwrite').objectStore('entries');
          const hold = (): void => store.count().addEventListener('success', () => (holding(), hold()));
          hold();
        });
      }),
  );
  await page.reload();
  await expect(async () => {
    await page.evaluate('hurry(20)');
    await expect(studio.notices).toContainText('storage is busy', { timeout: 500 });
  }).toPass();
  await studio.waitForSamples();
  await other.close();
  await page.reload();
  await expect(page).toHaveTitle('Waiting · Raystep');
});

test('a dropped model opens even if the worker that is to pack it dies meanwhile', async ({ page }) => {
  const studio = await open(page, '', '?backend=webasm');
  await expect(studio.status).toHaveAttribute('data-phase', /compiling|rendering/);
  // It dies when it starts to listen for the model.
  await (await workerOf(page, 'import')).evaluate('void (MessagePort.prototype.start = () => close())');
  await studio.openFiles(CORNELL);
  await expect(studio.objects).toHaveText(['cornell']);
});

test('the render worker opens the database only for an export, since the page cannot end its transactions', async ({
  page,
}) => {
  const counting = `const { open } = indexedDB; globalThis.opened = 0; indexedDB.open = (name) => (opened++, open.call(indexedDB, name));`;
  const studio = await open(page, counting, '?backend=webasm');
  await studio.openFiles(CORNELL);
  await studio.waitForSamples(1);
  const worker = await workerOf(page, 'render');
  expect(await worker.evaluate('opened')).toBe(0);
  await studio.exportImage({ width: 16, height: 16, samples: 1 });
  expect(await worker.evaluate('opened')).toBe(1);
});
