// How soon the page has something to look at: on a first visit, and after a model is dropped in.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { GALLERY } from '../../src/scene/gallery/gallery.ts';
import { reference, ROOT } from '../support/command.ts';
import { Studio } from '../support/studio.ts';
import { renderWorker, settle, withPage } from './page.ts';
import { figure, rounded, target } from './report.ts';

declare const framesAfterMs: number[];

/**
 * Runs in the page. Milliseconds from the start of navigation, with `picture` as the only image that counts as the
 * poster.
 */
async function paintTimes(picture: string): Promise<{ first: number; poster: number }> {
  const paints = await new Promise<PerformanceEntryList>((resolve) => {
    new PerformanceObserver((list) => resolve(list.getEntries())).observe({
      type: 'largest-contentful-paint',
      buffered: true,
    });
  });
  // A paint keeps only the start of a data URL, so the whole is looked up in the page's source.
  const source = new DOMParser().parseFromString(await (await fetch('./')).text(), 'text/html');
  const isPicture = (url: string): boolean =>
    url !== '' && Array.from(source.images, ({ src }) => src).find((src) => src.startsWith(url)) === picture;
  const poster = (paints as LargestContentfulPaint[]).find(({ url, renderTime }) => renderTime > 0 && isPicture(url));
  return {
    first: performance.getEntriesByName('first-contentful-paint')[0].startTime,
    poster: poster?.renderTime ?? Infinity,
  };
}

/** Runs in the render worker, and times each frame from the moment that it reports having to compile. */
function timeFrames(): void {
  const times: number[] = [];
  let compilingAt: number | undefined;
  const watch = (owner: object, method: string, note: (argument?: { status?: { phase: string } }) => void): void => {
    Reflect.set(
      owner,
      method,
      new Proxy(Reflect.get(owner, method), {
        apply: (original, self, args) => (note(args[0]), Reflect.apply(original, self, args)),
      }),
    );
  };
  watch(
    MessagePort.prototype,
    'postMessage',
    (event) => event?.status?.phase === 'compiling' && (compilingAt ??= performance.now()),
  );
  watch(
    ImageBitmapRenderingContext.prototype,
    'transferFromImageBitmap',
    () => compilingAt && times.push(performance.now() - compilingAt),
  );
  Object.assign(globalThis, { framesAfterMs: times });
}

async function measure(page: Page): Promise<void> {
  await page.goto('./');
  await settle(page);
  const sampledAt = await page.evaluate(() => performance.now());
  const picture = readFileSync(join(ROOT, `public/gallery/${GALLERY[0].id}.jpg`), 'base64');
  const { first, poster } = await page.evaluate(paintTimes, `data:image/jpeg;base64,${picture}`);
  figure(
    'A first visit',
    `first paint ${rounded(first)} ms, picture ${rounded(poster)} ms, first whole sample ${rounded(sampledAt)} ms`,
  );
  target('Time to a picture / to the first paint', poster / first, 'at most', 1.5);

  const studio = new Studio(page);
  await renderWorker(page).evaluate(timeFrames);
  await studio.pickFiles({ name: 'textured.glb', bytes: readFileSync(reference('textured.glb')) });
  await studio.notices.getByText('Opened').waitFor();
  await settle(page);
  const [sketch, traced] = await renderWorker(page).evaluate(() => framesAfterMs);
  figure('A model, once it is read', `sketched after ${rounded(sketch)} ms, traced after ${rounded(traced)} ms`);
  target('Time to its sketch / to its first traced frame', sketch / traced, 'at most', 0.5);
}

export const firstPicture = (): Promise<void> => withPage(measure);
