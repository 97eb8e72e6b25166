// Runs src/storage by itself in real tabs, with real IndexedDB, locks and quota, and without the cost of rendering.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { build } from 'vite';
import { root } from '../../../config/shared.ts';
import type { SceneDocument } from '../../../src/scene/document.ts';
import type * as Exports from '../../../src/storage/exports.ts';
import type * as StorageModule from '../../../src/storage/index.ts';
import type * as Keeping from '../../../src/ui/scenes/keeping.ts';
import type * as OpenScene from '../../../src/ui/state/scene.ts';
import { documentUsing, sha256 } from '../../support/documents.ts';
import { test as base } from '../../support/test.ts';

declare global {
  const storage: StorageModule.SceneStorage & typeof StorageModule & typeof Exports;
  /** The page's own code for the open scene. */
  const app: typeof Keeping & typeof OpenScene;
}

const PAGE = `<!doctype html><title>Storage</title><script type="module">
  import * as main from './index.js';
  import * as exported from './exports.js';
  import * as keeping from './keeping.js';
  import * as scene from './scene.js';
  import { storage } from './storage.js';
  window.storage = { ...main, ...exported, ...storage };
  window.app = { ...keeping, ...scene };
</script>`;

export const test = base.extend<{ openTab: () => Promise<Page> }, { harness: string }>({
  harness: [
    async ({ browserName }, use) => {
      const outDir = await mkdtemp(join(tmpdir(), `raystep-storage-${browserName}-`));
      const entry = {
        index: 'src/storage/index.ts',
        exports: 'src/storage/exports.ts',
        keeping: 'src/ui/scenes/keeping.ts',
        scene: 'src/ui/state/scene.ts',
        storage: 'src/ui/state/storage.ts',
      };
      await build({
        root,
        configFile: false,
        publicDir: false,
        logLevel: 'error',
        build: { outDir, lib: { entry, formats: ['es'] } },
      });
      await writeFile(join(outDir, 'index.html'), PAGE);
      await use(outDir);
      await rm(outDir, { recursive: true });
    },
    { scope: 'worker' },
  ],
  host: ({ harness }, use) => use({ folder: harness, plain: true }),
  openTab: ({ context }, use) =>
    use(async () => {
      const tab = await context.newPage();
      await tab.goto('./');
      return tab;
    }),
});

/** Gives the tab a file of `text` repeated, as an import would, and returns a scene that uses it. */
export async function importInto(tab: Page, name: string, text: string, repeats = 1): Promise<SceneDocument> {
  const file = { hash: sha256(text.repeat(repeats)), text, repeats };
  await tab.evaluate(
    ({ hash, text, repeats }) => storage.assets.add(hash, new TextEncoder().encode(text.repeat(repeats))),
    file,
  );
  return documentUsing(name, file.hash);
}

export const save = (
  tab: Page,
  document: SceneDocument,
  origin?: StorageModule.Origin,
): Promise<StorageModule.SaveResult> =>
  tab.evaluate((scene) => storage.library.save(scene.document, scene.origin), { document, origin });

export const load = (tab: Page, id: string): Promise<SceneDocument> =>
  tab.evaluate(async (key) => (await storage.library.load(key)).document, id);
export const list = (tab: Page): Promise<StorageModule.LibraryEntry[]> => tab.evaluate(() => storage.library.list());
export const names = async (tab: Page): Promise<string[]> => (await list(tab)).map(({ name }) => name).sort();
export const restore = (tab: Page): Promise<StorageModule.WorkingScene | undefined> =>
  tab.evaluate(() => storage.autosave.restore());

export const readText = (tab: Page, hash: string): Promise<string> =>
  tab.evaluate(async (key) => new TextDecoder().decode(await storage.assets.read(key)), hash);

export const autosave = (tab: Page, scene: StorageModule.WorkingScene): Promise<void> =>
  tab.evaluate((working) => {
    storage.autosave.update(working);
    return storage.autosave.flush();
  }, scene);
