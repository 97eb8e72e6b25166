// The working scene outlives reloads and closed tabs, and tabs keep out of each other's way.
import type { Page } from '@playwright/test';
import { documentUsing, sha256 } from '../../support/documents.ts';
import { expect } from '../../support/test.ts';
import { autosave, importInto, list, names, readText, restore, save, test } from './harness.ts';
import { rawDatabase, storedKeys } from './raw-database.ts';

async function startWorking(tab: Page, name: string, unsaved = true): Promise<Page> {
  await restore(tab);
  await autosave(tab, { document: await importInto(tab, name, name), unsaved });
  return tab;
}

const restoredName = async (tab: Page): Promise<string | undefined> => (await restore(tab))?.document.name;
const lockCount = (tab: Page): Promise<number | undefined> =>
  tab.evaluate(async () => (await navigator.locks.query()).held?.length);

test('a burst of changes is written a few times, ends on the last, and comes back with its file and its library scene', async ({
  openTab,
}) => {
  const tab = await openTab();
  expect(await restore(tab)).toBeUndefined();
  const scene = await importInto(tab, 'Orbit', 'model');
  const origin = await save(tab, scene);
  const writes = await tab.evaluateHandle(
    ({ document, key }) => {
      const outcomes: unknown[] = [];
      storage.autosave.onWrite = (error) => outcomes.push(error);
      for (let fov = 1; fov <= 100; fov++)
        storage.autosave.update({
          document: { ...document, camera: { ...document.camera, fov } },
          origin: key,
          unsaved: false,
        });
      return outcomes;
    },
    { document: scene, key: origin },
  );
  await expect.poll(() => writes.jsonValue()).toEqual([undefined]);

  await tab.reload();
  expect(await restore(tab)).toEqual({
    document: { ...scene, camera: { ...scene.camera, fov: 100 } },
    origin,
    unsaved: false,
  });
  expect(await readText(tab, sha256('model'))).toBe('model');
  expect((await save(tab, scene, origin)).conflict).toBe(false);
});

test('a change made as the page goes away is kept', async ({ openTab }) => {
  const tab = await startWorking(await openTab(), 'Earlier');
  await tab.evaluate(
    (document) =>
      addEventListener('pagehide', () => {
        storage.autosave.update({ document, unsaved: true });
        void storage.autosave.flush();
      }),
    documentUsing('Last moment'),
  );
  await tab.reload();
  expect(await restoredName(tab)).toBe('Last moment');

  await autosave(tab, { document: documentUsing('Later'), unsaved: true });
  await tab.reload();
  expect(await restoredName(tab)).toBe('Later');
  expect(await storedKeys(tab, 'draft')).toHaveLength(1);
});

test('two tabs that reload together each get their own scene back', async ({ openTab }) => {
  const tabs = [await startWorking(await openTab(), 'Left'), await startWorking(await openTab(), 'Right')];
  await Promise.all(tabs.map((tab) => tab.reload()));
  expect(await Promise.all(tabs.map(restoredName))).toEqual(['Left', 'Right']);
  expect(await names(tabs[0])).toEqual([]);
});

test('a duplicated tab starts from the same scene, and then goes its own way', async ({ openTab, context }) => {
  const original = await startWorking(await openTab(), 'Original');
  // A window that a page opens gets a copy of its session storage, as a duplicated tab does.
  const [twin] = await Promise.all([context.waitForEvent('page'), original.evaluate(() => void open('./'))]);
  await twin.waitForFunction(() => 'storage' in window);
  expect(await restoredName(twin)).toBe('Original');
  await autosave(twin, { document: documentUsing('Twin'), unsaved: true });
  await Promise.all([original.reload(), twin.reload()]);
  expect(await Promise.all([original, twin].map(restoredName))).toEqual(['Original', 'Twin']);
});

test('after all tabs close, the next continues the newest scene and finds other unsaved work in the library', async ({
  openTab,
}) => {
  const tabs = [
    await startWorking(await openTab(), 'Older'),
    await startWorking(await openTab(), 'Only viewed', false),
  ];
  tabs.push(await startWorking(await openTab(), 'Newest'));
  for (const tab of tabs) await tab.close();

  const tab = await openTab();
  await expect.poll(() => lockCount(tab)).toBe(0);
  expect(await restoredName(tab)).toBe('Newest');
  const [entry, ...others] = await list(tab);
  expect([entry.name, entry.recovered, others]).toEqual(['Older', true, []]);
  await tab.evaluate(async (id) => {
    app.startKeeping(() => true);
    await app.openSaved(id);
    await app.saveScene('Older');
    await storage.autosave.flush();
  }, entry.id);
  expect((await list(tab)).filter(({ name }) => name === 'Older')).toMatchObject([{ recovered: false }]);
});

test('old drafts are tidied away with their files, unless they hold unsaved work or are the newest', async ({
  openTab,
}) => {
  const tab = await openTab();
  const draft = (name: string, savedAt: number, unsaved: boolean): Record<string, unknown> => ({
    name,
    savedAt,
    unsaved,
    revision: 'r',
    assets: [sha256(name)],
    document: documentUsing(name, sha256(name)),
  });
  await rawDatabase(tab, {
    'draft/viewed': draft('viewed', 1, false),
    'draft/edited': draft('edited', 2, true),
    'draft/newest': draft('newest', 3, false),
    [`asset/${sha256('viewed')}`]: { bytes: btoa('viewed') },
    [`asset/${sha256('edited')}`]: { bytes: btoa('edited') },
  });
  await tab.evaluate(() => storage.tidyStorage());
  expect(Object.keys(await rawDatabase(tab))).toEqual([`asset/${sha256('edited')}`, 'draft/edited', 'draft/newest']);
});

test('a draft that was not restored, as after a crash, is not overwritten', async ({ openTab }) => {
  const tab = await startWorking(await openTab(), 'Crashed');
  await tab.reload();
  await autosave(tab, { document: documentUsing('Fresh start'), unsaved: true });
  await expect.poll(() => list(tab)).toMatchObject([{ name: 'Crashed', recovered: true }]);
});
