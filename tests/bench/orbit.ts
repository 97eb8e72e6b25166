// Drags the camera around a model in the built page, counting frames, long tasks and compiles from outside the app.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { reference } from '../support/command.ts';
import { Studio } from '../support/studio.ts';
import { renderWorker, settle, withPage } from './page.ts';
import { figure, target } from './report.ts';

const DRAG_MS = 6000;
const POINTER_INTERVAL_MS = 1000 / 60;

interface Counts {
  frames: number;
  compiles: number;
}

declare const counts: Counts;
declare const longTasks: number[];

/** Runs in the render worker. */
function installCounters(): void {
  const totals: Counts = { frames: 0, compiles: 0 };
  const count = (owner: object | undefined, method: string, counter: keyof Counts): void => {
    if (!owner) return;
    Reflect.set(
      owner,
      method,
      new Proxy(Reflect.get(owner, method), {
        apply: (original, self, args) => (totals[counter]++, Reflect.apply(original, self, args)),
        construct: (original, args) => (totals[counter]++, Reflect.construct(original, args)),
      }),
    );
  };
  count(ImageBitmapRenderingContext.prototype, 'transferFromImageBitmap', 'frames');
  count(WebAssembly, 'Module', 'compiles');
  count(WebGL2RenderingContext.prototype, 'linkProgram', 'compiles');
  count(globalThis.GPUDevice?.prototype, 'createShaderModule', 'compiles');
  Object.assign(globalThis, { counts: totals });
}

/** Runs in the page. Browsers report only tasks of over 50 ms. */
function watchLongTasks(): void {
  const durations: number[] = [];
  new PerformanceObserver((list) => durations.push(...list.getEntries().map(({ duration }) => duration))).observe({
    type: 'longtask',
  });
  Object.assign(globalThis, { longTasks: durations });
}

async function dragAbout(studio: Studio, milliseconds: number): Promise<void> {
  const { mouse } = studio.page;
  const [x, y] = await studio.placeAt(0.5, 0.5);
  await mouse.move(x, y);
  await mouse.down();
  const startedAt = performance.now();
  for (let elapsed = 0; elapsed < milliseconds; elapsed = performance.now() - startedAt) {
    await Promise.all([
      mouse.move(x + 200 * Math.sin(elapsed / 800), y + 20 * Math.sin(elapsed / 500)),
      sleep(POINTER_INTERVAL_MS),
    ]);
  }
  await mouse.up();
}

async function measure(page: Page): Promise<void> {
  const studio = new Studio(page);
  await page.goto('./');
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
  await settle(page);
  await studio.pickFiles({ name: 'sun-knot.glb', bytes: readFileSync(reference('sun-knot.glb')) });
  await studio.notices.getByText('Opened').waitFor();
  await settle(page);
  await studio.dismissNotices();
  const worker = renderWorker(page);
  await worker.evaluate(installCounters);
  const countsNow = (): Promise<Counts> => worker.evaluate(() => counts);
  figure('Back end', String(await studio.status.getAttribute('data-backend')));

  await page.evaluate(watchLongTasks);
  const startedAt = performance.now();
  await dragAbout(studio, DRAG_MS);
  const { frames } = await countsNow();
  target('New frames a second', (1000 * frames) / (performance.now() - startedAt), 'at least', 20, '');
  target('UI-thread tasks over 50 ms', await page.evaluate(() => longTasks.length), 'at most', 0, '');

  await studio.showTab('Objects');
  await studio.objects.first().click();
  await settle(page);
  const before = await countsNow();
  await studio.type('Roughness', 0.37);
  await settle(page);
  target('Compiles for a change of roughness', (await countsNow()).compiles - before.compiles, 'at most', 0, '');
}

export const orbit = (): Promise<void> => withPage(measure);
