// Whatever goes wrong with storage, the message is clear and earlier saves are whole.
import { randomBytes } from 'node:crypto';
import { documentUsing, sha256 } from '../../support/documents.ts';
import { expect } from '../../support/test.ts';
import { autosave, importInto, names, readText, save, test } from './harness.ts';
import { rawDatabase } from './raw-database.ts';

/** Random, because the browser compresses what it stores. */
const BULK = randomBytes(2 ** 20).toString('base64');

test('when the quota is full a save changes nothing, and succeeds once there is room', async ({
  openTab,
  context,
  server,
}) => {
  const tab = await openTab();
  const browser = await context.newCDPSession(tab);
  const { origin } = new URL(server.url);
  await browser.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 500_000 });
  const small = await save(tab, await importInto(tab, 'Small', 'small'));
  const before = await rawDatabase(tab);

  const large = await importInto(tab, 'Large', BULK);
  await expect(save(tab, large, small)).rejects.toThrow('storage is full');
  await expect(autosave(tab, { document: large, unsaved: true })).rejects.toThrow('storage is full');
  expect(await rawDatabase(tab)).toEqual(before);
  expect(sha256(await readText(tab, sha256(BULK)))).toBe(sha256(BULK));

  await browser.send('Storage.overrideQuotaForOrigin', { origin });
  await tab.evaluate(() => storage.autosave.flush());
  expect(await save(tab, large, small)).toMatchObject({ id: small.id, name: 'Large', conflict: false });
  expect((await tab.evaluate(() => storage.storageUsage()))?.used).toBeGreaterThan(2 ** 20);
});

test('a tab that dies in the middle of a save leaves the earlier save whole', async ({ openTab, context }) => {
  const tab = await openTab();
  const origin = await save(tab, await importInto(tab, 'Before', 'before'));
  const before = await rawDatabase(tab);
  const scene = await importInto(tab, 'After', 'after');

  // Holds the save's transaction open once its last write has succeeded, so that the crash comes just before the
  // commit.
  await tab.evaluate(
    ({ document, key }) =>
      new Promise<void>((written) => {
        const put = Object.getOwnPropertyDescriptor(IDBObjectStore.prototype, 'put')?.value;
        IDBObjectStore.prototype.put = function (value, name) {
          const request = put.call(this, value, name);
          const spin = (): unknown => (this.count('none').onsuccess = spin);
          if (name === key.id) request.onsuccess = () => [written(), spin()];
          return request;
        };
        void storage.library.save(document, key);
      }),
    { document: scene, key: origin },
  );
  const browser = await context.newCDPSession(tab);
  void browser.send('Page.crash').catch(() => undefined);
  await tab.waitForEvent('crash');

  expect(await rawDatabase(await openTab())).toEqual(before);
});

test('a scene that would not load again is not saved over one that does', async ({ openTab }) => {
  const tab = await openTab();
  const scene = documentUsing('Sound');
  const origin = await save(tab, scene);
  await expect(save(tab, { ...scene, name: 'Broken', camera: { ...scene.camera, fov: NaN } }, origin)).rejects.toThrow(
    'camera.fov',
  );
  await expect(save(tab, documentUsing('Incomplete', sha256('never imported')), origin)).rejects.toThrow(
    'no longer in the browser’s storage',
  );
  expect(await names(tab)).toEqual(['Sound']);
});
