// The scene library and its assets, in one tab and in several.
import { readFileSync } from 'node:fs';
import { assetHashes } from '../../../src/scene/persistence/asset-hashes.ts';
import { VERSION_1_DOCUMENT } from '../../fixtures/version-1/expected.ts';
import { VERSION_2_DOCUMENT } from '../../fixtures/version-2/expected.ts';
import { VERSION_3_DOCUMENT } from '../../fixtures/version-3/expected.ts';
import { documentUsing, sha256 } from '../../support/documents.ts';
import { expect } from '../../support/test.ts';
import { autosave, importInto, list, load, names, readText, restore, save, test } from './harness.ts';
import { rawDatabase, storedKeys, type Entries } from './raw-database.ts';

const frozenDatabase = (version: number): Entries =>
  JSON.parse(readFileSync(new URL(`../../fixtures/version-${version}/database.json`, import.meta.url), 'utf8'));

test('a saved scene can be listed, renamed, duplicated and loaded, and its file is stored once, as an ArrayBuffer', async ({
  openTab,
}) => {
  const tab = await openTab();
  const scene = await importInto(tab, 'Teapot', 'teapot');
  const saved = await save(tab, scene);
  const { id } = saved;
  await tab.evaluate((origin) => storage.library.setThumbnail(origin, new Uint8Array([0, 1, 2, 3]).subarray(1)), saved);
  await save(tab, await importInto(tab, 'Imported again', 'teapot'));
  await tab.evaluate((key) => storage.library.rename(key, 'Kettle'), id);
  expect(await save(tab, scene, saved)).toMatchObject({ id, name: 'Kettle', conflict: false });
  const copy = await tab.evaluate(async (key) => storage.library.duplicate(await storage.library.duplicate(key)), id);

  await tab.reload();
  expect(await names(tab)).toEqual(['Imported again', 'Kettle', 'Kettle copy', 'Kettle copy 2']);
  expect(await load(tab, copy)).toEqual({ ...scene, name: 'Kettle copy 2' });
  const stored = await rawDatabase(tab);
  expect(stored[copy].thumbnail).toEqual({ bytes: btoa('\x01\x02\x03') });
  expect(await storedKeys(tab, 'asset')).toEqual([`asset/${sha256('teapot')}`]);
  expect(stored[`asset/${sha256('teapot')}`]).toEqual({ bytes: btoa('teapot') });
});

test('a deletion can be undone though another tab tidies up; emptying the bin frees what no other scene uses', async ({
  openTab,
}) => {
  const [tab, other] = [await openTab(), await openTab()];
  await save(tab, await importInto(tab, 'Kept', 'shared'));
  await importInto(tab, 'Doomed', 'own');
  const { id } = await save(tab, documentUsing('Doomed', sha256('shared'), sha256('own')));
  await tab.reload();

  const binId = await tab.evaluate((key) => storage.library.remove(key), id);
  expect(await names(other)).toEqual(['Kept']);
  await other.evaluate(() => storage.tidyStorage());
  await other.evaluate((key) => storage.library.bringBack(key!), binId);
  expect(await names(other)).toEqual(['Doomed', 'Kept']);
  expect(await readText(other, sha256('own'))).toBe('own');

  await tab.evaluate((key) => storage.library.remove(key).then(() => storage.library.emptyBin()), id);
  expect(await storedKeys(tab, 'asset')).toEqual([`asset/${sha256('shared')}`]);
});

test('a file stays while an undo history or an export needs it, and no longer', async ({ openTab }) => {
  const [tab, other] = [await openTab(), await openTab()];
  const [first, second] = [await importInto(tab, 'First', 'first'), await importInto(tab, 'Second', 'second')];
  for (const document of [first, second, documentUsing('Empty')]) await autosave(tab, { document, unsaved: true });
  await importInto(tab, 'Still importing', 'third');
  await other.evaluate(() => storage.tidyStorage());
  expect(await storedKeys(other, 'asset')).toHaveLength(2);

  await tab.evaluate((history) => storage.assets.keepOnly(history), [second]);
  expect(await storedKeys(other, 'asset')).toEqual([`asset/${sha256('second')}`]);
  expect(await readText(tab, sha256('third'))).toBe('third');

  const id = await tab.evaluate(async (hash) => {
    const key = storage.newExportId();
    await storage.assets.commitWith([hash], async (transaction) =>
      storage.recordExport(transaction, key, 'job', [hash]),
    );
    await storage.saveCheckpoint(key, 2, new Float32Array([0.5, 2]));
    await storage.assets.keepOnly([]);
    return key;
  }, sha256('second'));
  expect(await other.evaluate((key) => storage.loadExport(key), id)).toMatchObject({ job: 'job', samples: 2 });
  expect(await other.evaluate((key) => storage.loadCheckpoint(key), id)).toEqual(new Float32Array([0.5, 2]));
  expect(await readText(other, sha256('second'))).toBe('second');
  await other.evaluate((key) => storage.removeExport(key).then(storage.tidyStorage), id);
  expect(await storedKeys(other, 'export-part')).toEqual([]);
  expect(await storedKeys(other, 'asset')).toEqual([]);
});

test('two tabs that save one scene at once both keep their edits, and hear of each other', async ({ openTab }) => {
  const tabs = [await openTab(), await openTab()];
  const origin = await save(tabs[0], documentUsing('Shared'));
  const heard = await tabs[1].evaluateHandle(() => {
    const changes: null[] = [];
    storage.library.onChange(() => changes.push(null));
    return changes;
  });
  const edits = [await importInto(tabs[0], 'Shared', 'left'), await importInto(tabs[1], 'Shared', 'right')];
  const results = await Promise.all(tabs.map((tab, index) => save(tab, edits[index], origin)));

  expect(results.filter(({ conflict }) => conflict)).toHaveLength(1);
  expect(await names(tabs[0])).toEqual(['Shared', 'Shared copy']);
  for (const [index, result] of results.entries())
    expect((await load(tabs[0], result.id)).objects).toEqual(edits[index].objects);
  await expect.poll(() => heard.evaluate((changes) => changes.length)).toBeGreaterThanOrEqual(2);
});

test('a tab that saves twice in a row does not conflict with itself', async ({ openTab }) => {
  const tab = await openTab();
  const document = documentUsing('Twice');
  await tab.evaluate(async (scene) => {
    app.startScene(scene, { unsaved: true });
    await Promise.all([app.saveScene('Twice'), app.saveScene(), app.saveScene()]);
  }, document);
  expect(await names(tab)).toEqual(['Twice']);
});

test('a scene that one tab deletes can still be saved by the tab that has it open', async ({ openTab }) => {
  const [tab, other] = [await openTab(), await openTab()];
  const scene = await importInto(tab, 'Open here', 'model');
  const origin = await save(tab, scene);
  const { id } = origin;
  await other.evaluate((key) => storage.library.erase(key), id);
  await expect(load(other, id)).rejects.toThrow('no longer in the library');
  await save(tab, scene, origin);
  expect(await load(other, id)).toEqual(scene);
  expect(await readText(other, sha256('model'))).toBe('model');
});

for (const [index, expected] of [VERSION_1_DOCUMENT, VERSION_2_DOCUMENT, VERSION_3_DOCUMENT].entries()) {
  test(`the frozen version ${index + 1} database opens, and tidying takes nothing from it`, async ({ openTab }) => {
    const tab = await openTab();
    await rawDatabase(tab, frozenDatabase(index + 1));
    const working = await restore(tab);
    await tab.evaluate(() => storage.tidyStorage());
    const [entry, ...others] = await list(tab);
    expect([entry.name, others]).toEqual([expected.name, []]);
    expect(await load(tab, entry.id)).toEqual(expected);
    expect(working).toEqual({
      document: { ...expected, name: `${expected.name}, edited` },
      origin: { id: entry.id, revision: (await rawDatabase(tab))[entry.id].revision },
      unsaved: true,
    });
    expect(await storedKeys(tab, 'asset')).toEqual(assetHashes(expected).map((hash) => `asset/${hash}`));
    expect(await readText(tab, expected.objects[0].source.files['pyramid.mtl'])).toContain('newmtl stone');
  });
}

test('what a newer version stored is refused, and left untouched', async ({ openTab }) => {
  const tab = await openTab();
  const toNewer = ([key, value]: [string, Entries[string]]): unknown[] => [
    key,
    value.document ? { ...value, document: { version: 99 } } : value,
  ];
  const newer = await rawDatabase(tab, Object.fromEntries(Object.entries(frozenDatabase(1)).map(toNewer)));
  await expect(restore(tab)).rejects.toThrow('newer version of Raystep');
  const [{ id }] = await list(tab);
  await expect(load(tab, id)).rejects.toThrow('newer version of Raystep');

  await autosave(tab, { document: documentUsing('Meanwhile'), unsaved: true });
  await save(tab, documentUsing('Meanwhile'), { id, revision: 'an older one' });
  await tab.evaluate(() => storage.tidyStorage());
  expect(await rawDatabase(tab)).toMatchObject(newer);
});
