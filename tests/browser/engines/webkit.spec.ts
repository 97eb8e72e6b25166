// The app in WebKit, Safari's engine: it opens a model, renders, saves and exports.
import { expect } from '../../support/test.ts';
import { test, type WebKit } from '../../support/webkit.ts';
import { CORNELL, TINY_WINDOW } from '../render/support.ts';

test.skip(process.platform !== 'linux', 'WebKitGTK runs on Linux.');

const button = (label: string): string => `//button[@aria-label="${label}"]`;
const field = (label: string): string => `//input[@type="text"][@aria-label="${label}"]`;
const inDialog = (xpath: string): string => `//dialog${xpath}`;
const notice = (words: string): string => `//*[@role="log"][contains(., "${words}")]`;

const statusOf = (webkit: WebKit): Promise<Record<string, string | undefined>> =>
  webkit.evaluate(() => Object.assign({}, document.querySelector<HTMLElement>('[data-samples]')?.dataset));

async function expectPictures(webkit: WebKit, backend: string): Promise<void> {
  await expect.poll(() => statusOf(webkit)).toEqual({ backend, phase: 'done', samples: '2' });
  await expectCornell(webkit, await webkit.screenshot('//canvas'));
  await expectCornell(webkit, await exportPng(webkit));
}

/** The Cornell box has a red wall on the left and a green one on the right. */
async function expectCornell(webkit: WebKit, png: Uint8Array): Promise<void> {
  const [red, green] = await webkit.evaluate(
    async (bytes) => {
      const context = new OffscreenCanvas(32, 32).getContext('2d')!;
      context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0, 32, 32);
      return [
        [0, 0, 1],
        [16, 1, 0],
      ].map(([left, more, less]) => {
        const { data } = context.getImageData(left, 0, 16, 32);
        return (
          Array.from({ length: 512 }, (_, pixel) => data[4 * pixel + more] - data[4 * pixel + less]).filter(
            (lead) => lead > 25,
          ).length / 512
        );
      });
    },
    [...png],
  );
  expect(Math.min(red, green)).toBeGreaterThan(0.05);
}

/** WebDriver cannot fetch a download, so the file is caught as the page hands it over. */
async function exportPng(webkit: WebKit): Promise<Uint8Array> {
  await webkit.evaluate(() => {
    URL.createObjectURL = (blob) => {
      Object.assign(window, { exported: blob });
      return '#';
    };
    HTMLAnchorElement.prototype.click = () => undefined;
  });
  await webkit.click(button('Export'));
  for (const [label, value] of Object.entries({ Width: 64, Height: 48, Samples: 4 })) {
    await webkit.type(inDialog(field(label)), String(value));
  }
  await webkit.click(inDialog(button('Export')));
  await webkit.find(notice('64 × 48, 4 samples'));
  return Uint8Array.from(
    await webkit.evaluate(async () => [
      ...new Uint8Array(await (Reflect.get(window, 'exported') as Blob).arrayBuffer()),
    ]),
  );
}

async function showSettings(webkit: WebKit, url: string): Promise<void> {
  await webkit.goto(url);
  await expect.poll(() => webkit.send('title')).toMatch(/ · Raystep$/);
  await webkit.click('//*[@role="tab"][contains(., "Render")]');
}

const heldLocks = (webkit: WebKit): Promise<unknown> =>
  webkit.evaluate(async () => (await navigator.locks.query()).held!.map(({ name }) => name));

const samplesInDrafts = (webkit: WebKit): Promise<number[]> =>
  webkit.evaluate(
    () =>
      new Promise((resolve) => {
        const opening = indexedDB.open('raystep');
        opening.addEventListener('success', () => {
          const store = opening.result.transaction('entries').objectStore('entries');
          const drafts = store.getAll(IDBKeyRange.bound('draft/', 'draft0'));
          store.transaction.addEventListener('complete', () =>
            resolve(drafts.result.map(({ document }) => document.sampling.samples).sort((a, b) => a - b)),
          );
        });
      }),
  );

test('WebKit opens, renders, saves and exports, on webasm and on WebGL 2', async ({ webkit, server }) => {
  await webkit.send('window/rect', { width: TINY_WINDOW.width, height: 2 * TINY_WINDOW.height });
  await webkit.goto(`${server.url}?backend=webasm`);
  await expect.poll(() => webkit.send('title')).toMatch(/ · Raystep$/);
  await webkit.evaluate(
    (name, bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document
        .querySelector('canvas')!
        .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    CORNELL.name,
    [...CORNELL.bytes],
  );
  await webkit.find(notice('Opened “'));
  await webkit.click('//*[@role="tab"][contains(., "Render")]');
  await webkit.type(field('Samples'), '2');
  await expectPictures(webkit, 'webasm');
  await webkit.click(button('Save'));
  await webkit.type(inDialog('//input'), 'Kept');
  await webkit.find(notice('Saved “Kept”'));

  await webkit.goto(`${server.url}?backend=webgl2`);
  await expect.poll(() => webkit.send('title')).toBe('Kept · Raystep');
  await expectPictures(webkit, 'webgl2');
  await webkit.click(button('Scenes'));
  await webkit.find(inDialog(button('Open Kept')));
});

test('a page that is frozen for the Back button while it autosaves blocks no other, and goes on when it returns', async ({
  webkit,
  server,
}) => {
  const samples = (): Promise<string> =>
    webkit.find(field('Samples')).then((element) => webkit.send(`${element}/property/value`));
  await webkit.send('window/rect', { width: TINY_WINDOW.width, height: 2 * TINY_WINDOW.height });
  await showSettings(webkit, `${server.url}?backend=webasm`);
  await webkit.evaluate(() => Object.assign(window, { first: true }) && undefined);
  for (const count of ['2', '3']) await webkit.type(field('Samples'), count);

  await showSettings(webkit, `${server.url}?backend=webasm&second`);
  expect(await samples()).toBe('3');
  // Now the first page's draft has changed under it, so it must let go of that one and start another.
  await webkit.type(field('Samples'), '4');
  await expect.poll(() => samplesInDrafts(webkit)).toEqual([4]);

  await webkit.send('back', {});
  expect(await webkit.evaluate(() => 'first' in window)).toBe(true);
  await expect.poll(() => heldLocks(webkit)).toContainEqual(expect.stringContaining('raystep/draft/'));
  await webkit.type(field('Samples'), '5');
  await expect.poll(() => samplesInDrafts(webkit)).toEqual([4, 5]);
  await webkit.click(button('Save'));
  await webkit.type(inDialog('//input'), 'Thawed');
  await webkit.find(notice('Saved “Thawed”'));
});

test('an export ends when its page is frozen, so that no checkpoint blocks another page', async ({
  webkit,
  server,
}) => {
  await webkit.send('window/rect', { width: TINY_WINDOW.width, height: 2 * TINY_WINDOW.height });
  await showSettings(webkit, `${server.url}?backend=webasm`);
  await webkit.click(button('Export'));
  await webkit.click(inDialog(button('Export')));
  await webkit.find('//*[@data-phase="exporting"]');

  await webkit.goto(`${server.url}icon.svg`);
  await webkit.send('back', {});
  await webkit.find('//*[contains(., "the page was left during an export")]');
  await webkit.click(button('Save'));
  await webkit.type(inDialog('//input'), 'Thawed');
  await webkit.find(notice('Saved “Thawed”'));
});
