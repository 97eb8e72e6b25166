// Two tabs edit, save, undo, open, rename, delete and close at random. Nothing saved is lost, and "Saved" is never
// false.
import type { Page } from '@playwright/test';
import fc from 'fast-check';
import { EMPTY_DOCUMENT, type SceneDocument } from '../../../src/scene/document.ts';
import * as History from '../../../src/scene/editing/history.ts';
import { expect } from '../../support/test.ts';
import { list, load, test } from './harness.ts';
import { rawDatabase } from './raw-database.ts';

/** Each edit gives the document a seed of its own, which then stands for its content. */
interface Version {
  readonly seed: number;
  name: string;
}

/** What the test expects of a state in the undo history. `from` is the save that its scene came from. */
interface State {
  readonly seed: number;
  readonly scene: { from?: Version };
}

interface Tab {
  page: Page;
  history: History.History<State>;
}

const ACTIONS = [
  'edit',
  'edit',
  'edit',
  'save',
  'save',
  'save',
  'saveAs',
  'undo',
  'undo',
  'redo',
  'open',
  'open',
  'open',
  'rename',
  'remove',
  'reload',
  'close',
] as const;
const STEP = fc.record({ tab: fc.nat(1), action: fc.constantFrom(...ACTIONS), choice: fc.nat(5) });

const blank = (): History.History<State> => History.startHistory({ seed: 0, scene: {} });

function start(page: Page, restores: boolean): Promise<void> {
  return page.evaluate(
    async (given) => {
      const last = given.restores ? await storage.autosave.restore() : undefined;
      const { document, ...source } = last ?? { document: given.empty, unsaved: false };
      app.startScene(document, { ...source, draft: storage.autosave.draft });
      await app.consultLibrary();
      app.startKeeping(() => false);
    },
    { restores, empty: EMPTY_DOCUMENT },
  );
}

const shownIn = (page: Page): Promise<{ seed: number; name: string; state: string }> =>
  page.evaluate(() => ({ seed: app.scene.value.sampling.seed, name: app.sceneName.value, state: app.saveState.value }));

class World {
  readonly library = new Map<string, Version>();
  readonly bin: Version[] = [];
  private count = 0;
  private readonly openTab: () => Promise<Page>;

  constructor(openTab: () => Promise<Page>) {
    this.openTab = openTab;
  }

  async edit(tab: Tab): Promise<void> {
    const seed = ++this.count;
    await tab.page.evaluate((value) => (app.endGesture(), app.editSettings('Seed', 'sampling', { seed: value })), seed);
    tab.history = History.record(tab.history, { ...tab.history.present, seed }, 'Seed');
  }

  async save(tab: Tab, _id?: string, newName?: string): Promise<void> {
    const { seed, scene } = tab.history.present;
    const replaced = [...this.library].find(([, version]) => newName === undefined && version === scene.from);
    const { id, name } = await tab.page.evaluate((given) => app.saveScene(given), newName);
    if (replaced) expect(id).toBe(replaced[0]);
    else expect(this.library.has(id), 'the save overwrote work that it did not come from').toBe(false);
    this.library.set(id, (scene.from = { seed, name: newName ?? replaced?.[1].name ?? name }));
    expect((await shownIn(tab.page)).state).toBe('Saved');
  }

  saveAs(tab: Tab): Promise<void> {
    return this.save(tab, undefined, `Scene ${++this.count}`);
  }

  async undo(tab: Tab): Promise<void> {
    await tab.page.evaluate(() => app.undo());
    tab.history = History.undo(tab.history);
  }

  async redo(tab: Tab): Promise<void> {
    await tab.page.evaluate(() => app.redo());
    tab.history = History.redo(tab.history);
  }

  async open(tab: Tab, id?: string): Promise<void> {
    if (!id) return;
    await tab.page.evaluate((key) => app.openSaved(key), id);
    const from = this.library.get(id)!;
    tab.history = History.record(tab.history, { seed: from.seed, scene: { from } }, 'Open');
  }

  async rename({ page }: Tab, id?: string): Promise<void> {
    if (!id) return;
    const name = (this.library.get(id)!.name = `Renamed ${++this.count}`);
    await page.evaluate((given) => storage.library.rename(given.id, given.name), { id, name });
  }

  async remove({ page }: Tab, id?: string): Promise<void> {
    if (!id) return;
    await page.evaluate((key) => storage.library.remove(key), id);
    this.bin.push(this.library.get(id)!);
    this.library.delete(id);
  }

  async reload(tab: Tab): Promise<void> {
    await tab.page.reload();
    await start(tab.page, true);
    tab.history = History.startHistory(tab.history.present);
  }

  async close(tab: Tab): Promise<void> {
    const { seed, scene } = tab.history.present;
    await Promise.all([tab.page.waitForEvent('close'), tab.page.close({ runBeforeUnload: true })]);
    const page = await this.openTab();
    Object.assign(tab, { page, history: blank() });
    await start(page, false);
    const recovered = async (): Promise<number[]> => {
      const entries = (await list(page)).filter((entry) => entry.recovered);
      return Promise.all(entries.map(async ({ id }) => (await load(page, id)).sampling.seed));
    };
    if (seed !== (scene.from?.seed ?? 0)) await expect.poll(recovered, { intervals: [20] }).toContain(seed);
  }

  async check(tabs: readonly Tab[]): Promise<void> {
    const stored = Object.entries(await rawDatabase(tabs[0].page));
    const under = (kind: string): [string, Version][] =>
      stored
        .filter(([key]) => key.startsWith(kind))
        .map(([key, { name, document }]) => [
          key,
          { name: name as string, seed: (document as SceneDocument).sampling.seed },
        ]);
    expect(new Map(under('scene/'))).toEqual(this.library);
    expect(under('bin/').map(([, version]) => version)).toEqual(expect.arrayContaining(this.bin));

    for (const { page, history } of tabs) {
      const { seed, scene } = history.present;
      const isHeld = [...this.library.values()].some((version) => version === scene.from && version.seed === seed);
      // Word from the other tab takes a moment to arrive.
      const isTruthful = async (): Promise<boolean> => {
        const shown = await shownIn(page);
        return shown.seed === seed && (shown.state !== 'Saved' || (isHeld && shown.name === scene.from?.name));
      };
      await expect.poll(isTruthful, { intervals: [10] }).toBe(true);
    }
  }
}

for (const seed of [1, 2, 3]) {
  test(`two tabs lose nothing that is saved, and never claim a save falsely (seed ${seed})`, async ({ openTab }) => {
    const world = new World(openTab);
    const tabs: Tab[] = [
      { page: await openTab(), history: blank() },
      { page: await openTab(), history: blank() },
    ];
    for (const { page } of tabs) await start(page, false);
    for (const [index, { tab, action, choice }] of fc.sample(STEP, { seed, numRuns: 100 }).entries()) {
      await test.step(`${index}: ${action} in tab ${tab}`, async () => {
        // Few scenes are chosen from, so that the tabs often meet.
        const ids = [...world.library.keys()].slice(0, 2);
        await world[action](tabs[tab], ids[choice % ids.length]);
        await world.check(tabs);
      });
    }
  });
}
