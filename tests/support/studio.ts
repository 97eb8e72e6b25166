// The app as a user drives it, so that tests need not know its markup.
import { readFile } from 'node:fs/promises';
import { expect, type Locator, type Page } from '@playwright/test';
import type { Bitmap } from '../../src/scene/material.ts';
import { READERS_REQUEST } from '../../src/ui/pwa/messages.ts';

export interface TestFile {
  readonly name: string;
  readonly bytes: Uint8Array | string;
}

export interface SavedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface ExportChoices {
  readonly format?: 'PNG' | 'JPEG' | 'WebP' | 'EXR';
  readonly width: number;
  readonly height: number;
  readonly samples?: number;
  readonly denoise?: boolean;
  readonly transparent?: boolean;
}

export type TabName = 'Objects' | 'Lighting' | 'Camera' | 'Render' | 'Rays';

/** The smallest window with the desktop layout. Its picture is 400 x 300. */
export const SMALL_WINDOW = { width: 740, height: 362 };

/** The status trails a change by a trip to the worker, so "done" is believed only once it has held this long. */
const STEADY_MS = 400;

export class Studio {
  readonly page: Page;
  /** Carries data-samples, data-backend and data-phase. */
  readonly status: Locator;
  readonly view: Locator;
  readonly notices: Locator;
  readonly dialog: Locator;
  /** The buttons of the object list. */
  readonly objects: Locator;

  constructor(page: Page) {
    this.page = page;
    this.status = page.locator('[data-samples]');
    this.view = page.getByLabel('Rendered picture');
    this.notices = page.getByRole('log', { name: 'Notices' });
    this.dialog = page.getByRole('dialog');
    this.objects = page.getByRole('list', { name: 'Objects' }).locator('button[aria-pressed]');
  }

  /** Resolves once the app takes input. `query` is, for instance, '?backend=webgl2'. */
  async goto(query = ''): Promise<void> {
    await this.page.goto(`./${query}`);
    await this.started();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.started();
  }

  async started(): Promise<void> {
    await expect(this.page).toHaveTitle(/ · Raystep$/);
  }

  button(name: string, within: Page | Locator = this.page): Locator {
    return within.getByRole('button', { name, exact: true });
  }

  field(name: string, within: Page | Locator = this.page): Locator {
    return within.getByRole('textbox', { name, exact: true });
  }

  async samples(): Promise<number> {
    return Number(await this.status.getAttribute('data-samples'));
  }

  async waitForSamples(count = 1): Promise<void> {
    await expect
      .poll(async () => ((await this.status.getAttribute('data-phase')) === 'loading' ? 0 : this.samples()), {
        intervals: [100],
      })
      .toBeGreaterThanOrEqual(count);
  }

  async waitUntilDone(): Promise<void> {
    let since = Date.now();
    await expect
      .poll(
        async () => {
          if ((await this.status.getAttribute('data-phase')) !== 'done') since = Date.now();
          return Date.now() - since;
        },
        { intervals: [50], message: 'the picture to be finished' },
      )
      .toBeGreaterThan(STEADY_MS);
  }

  /** Resolves once the service worker has cached the app and the large readers, and serves this page. */
  async waitUntilOffline(): Promise<void> {
    await expect.poll(() => this.page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
    await this.page.evaluate(
      (type) =>
        new Promise<void>((resolve) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = () => resolve();
          navigator.serviceWorker.controller?.postMessage({ type }, [port2]);
        }),
      READERS_REQUEST,
    );
  }

  async showTab(name: TabName): Promise<void> {
    const tab = this.page.getByRole('tab', { name });
    if (!(await this.page.getByRole('tabpanel', { name }).isVisible())) await tab.click();
  }

  async type(name: string, value: string | number, within: Page | Locator = this.page): Promise<void> {
    await this.field(name, within).fill(String(value));
    await this.field(name, within).press('Enter');
  }

  /** Sets fields of a tab by their labels, such as { Samples: 4, Denoise: false }. */
  async set(tab: TabName, values: Readonly<Record<string, string | number | boolean>>): Promise<void> {
    await this.showTab(tab);
    for (const [name, value] of Object.entries(values)) {
      if (typeof value === 'boolean') await this.page.getByRole('switch', { name, exact: true }).setChecked(value);
      else await this.type(name, value);
    }
  }

  async chooseFromMenu(menu: 'More' | 'Add', item: string): Promise<void> {
    await this.button(menu).click();
    await this.page.getByRole('menuitem', { name: item, exact: true }).click();
  }

  /** Answers the file picker that `opener` brings up. */
  async pick(opener: Locator, files: readonly TestFile[]): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await opener.click();
    await (
      await chooser
    ).setFiles(files.map(({ name, bytes }) => ({ name, mimeType: '', buffer: Buffer.from(bytes) })));
  }

  /** Through the picker. It does not wait for the outcome. */
  pickFiles(...files: TestFile[]): Promise<void> {
    return this.pick(this.button('Open'), files);
  }

  /** Through the picker, and waits until the files have become the open scene. */
  async openFiles(...files: TestFile[]): Promise<void> {
    await this.dismissNotices();
    await this.pickFiles(...files);
    await expect(this.notices).toContainText('Opened “');
  }

  async dropFiles(...files: TestFile[]): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (given) => {
        const transfer = new DataTransfer();
        for (const { name, bytes } of given) transfer.items.add(new File([bytes as BlobPart], name));
        return transfer;
      },
      files.map(({ name, bytes }) => ({ name, bytes: new Uint8Array(Buffer.from(bytes)) })),
    );
    await this.view.dispatchEvent('drop', { dataTransfer });
  }

  async dismissNotices(): Promise<void> {
    await this.button('Dismiss', this.notices).evaluateAll((buttons) =>
      buttons.forEach((button) => (button as HTMLElement).click()),
    );
  }

  /** A place in the window, from shares of the picture's width and height counted from its top left. */
  async placeAt(across: number, down: number): Promise<[x: number, y: number]> {
    const { x, y, width, height } = (await this.view.boundingBox())!;
    return [x + across * width, y + down * height];
  }

  async clickPicture(across = 0.5, down = 0.5): Promise<void> {
    await this.dismissNotices();
    await this.page.mouse.click(...(await this.placeAt(across, down)));
  }

  async drag(
    [x, y]: readonly [number, number],
    right: number,
    down: number,
    button: 'left' | 'right' = 'left',
  ): Promise<void> {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down({ button });
    await this.page.mouse.move(x + right, y + down, { steps: 5 });
    await this.page.mouse.up({ button });
  }

  async orbit(right = 60, down = 0): Promise<void> {
    await this.dismissNotices();
    await this.drag(await this.placeAt(0.1, 0.5), right, down);
  }

  /** The picture as it is on screen, without what floats over it. */
  async picture(): Promise<Bitmap> {
    const bare = (on: boolean): Promise<void> =>
      this.view.evaluate((view, hide) => {
        const stage = view.parentElement!;
        stage.style.borderRadius = hide ? '0' : '';
        stage.style.visibility = hide ? 'hidden' : '';
        view.querySelector('canvas')!.style.visibility = hide ? 'visible' : '';
      }, on);
    const clip = (await this.view.boundingBox())!;
    await bare(true);
    return this.decode(await this.page.screenshot({ clip }).finally(() => bare(false)));
  }

  /** Decodes a PNG or JPEG with the browser's own decoder. */
  decode(file: Uint8Array): Promise<Bitmap> {
    return this.page.evaluate(async (bytes) => {
      const image = await createImageBitmap(new Blob([bytes as BlobPart]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true })!;
      context.drawImage(image, 0, 0);
      return {
        width: image.width,
        height: image.height,
        data: new Uint8Array(context.getImageData(0, 0, image.width, image.height).data.buffer),
      };
    }, new Uint8Array(file));
  }

  /** Saves as a new scene. It does not wait for the outcome. */
  async startSave(name: string): Promise<void> {
    await this.chooseFromMenu('More', 'Save as a new scene…');
    await this.type('Name', name, this.dialog);
  }

  async save(name: string): Promise<void> {
    await this.startSave(name);
    await expect(this.notices).toContainText(`Saved “${name}”`);
  }

  async showScenes(): Promise<void> {
    await this.button('Scenes').click();
    await expect(this.dialog).not.toContainText('Looking…');
  }

  async openSaved(name: string): Promise<void> {
    await this.showScenes();
    await this.button(`Open ${name}`, this.dialog).click();
    await expect(this.dialog).toBeHidden();
  }

  /** The file that `action` makes the browser save. */
  async download(action: () => Promise<unknown>): Promise<SavedFile> {
    const [download] = await Promise.all([this.page.waitForEvent('download', { timeout: 0 }), action()]);
    return { name: download.suggestedFilename(), bytes: new Uint8Array(await readFile(await download.path())) };
  }

  downloadSceneFile(): Promise<SavedFile> {
    return this.download(() => this.chooseFromMenu('More', 'Download .raystep file'));
  }

  async startExport({ format = 'PNG', width, height, samples, denoise, transparent }: ExportChoices): Promise<void> {
    await this.button('Export').click();
    await this.dialog.getByRole('radio', { name: format }).check();
    for (const [name, value] of Object.entries({ Width: width, Height: height, Samples: samples }))
      if (value !== undefined) await this.type(name, value, this.dialog);
    for (const [name, on] of Object.entries({ Denoise: denoise, 'Transparent background': transparent })) {
      if (on !== undefined) await this.dialog.getByRole('switch', { name }).setChecked(on);
    }
    await this.button('Export', this.dialog).click();
  }

  exportImage(choices: ExportChoices): Promise<SavedFile> {
    return this.download(() => this.startExport(choices));
  }
}

/** The mean absolute difference of two pictures' colour channels, from 0 to 255. */
export function difference(a: Bitmap, b: Bitmap): number {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  return (
    a.data.reduce((sum, value, index) => sum + (index % 4 === 3 ? 0 : Math.abs(value - b.data[index])), 0) /
    (3 * a.width * a.height)
  );
}

/** RGBA at shares of the width and height, counted from the top left. */
export function colorAt({ width, height, data }: Bitmap, across: number, down: number): number[] {
  const start =
    4 * (Math.min(Math.floor(down * height), height - 1) * width + Math.min(Math.floor(across * width), width - 1));
  return [...data.subarray(start, start + 4)];
}
