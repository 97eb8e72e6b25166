// A new version arrives while tabs are open.
import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { JSHandle, Page } from '@playwright/test';
import { APP_FOLDER } from '../../support/server.ts';
import { SMALL_WINDOW, Studio } from '../../support/studio.ts';
import { expect, test as base } from '../../support/test.ts';

const test = base.extend({
  viewport: SMALL_WINDOW,
  host: async ({ browserName }, use, info) => {
    const folder = info.outputPath(`site-${browserName}`);
    await cp(APP_FOLDER, folder, { recursive: true });
    await use({ folder, plain: true, base: '/app/' });
  },
});

async function replaceIn(path: string, pattern: RegExp, replacement: string): Promise<void> {
  const text = await readFile(path, 'utf8');
  expect(text).toMatch(pattern);
  await writeFile(path, text.replace(pattern, replacement));
}

/** As a new build would: a changed page, and a service worker that lists it under a new revision. */
async function publishNewVersion(folder: string): Promise<void> {
  await replaceIn(join(folder, 'index.html'), /<html/, '<html data-version="new"');
  await replaceIn(
    join(folder, 'service-worker.js'),
    /"revision":"\w+","url":"index.html"/,
    '"revision":"new","url":"index.html"',
  );
}

/** Makes the tab's writes fail as on a full disk, until the function that it gives is called. */
const breakStorage = (tab: Page): Promise<JSHandle<() => void>> =>
  tab.evaluateHandle(() => {
    const working = Object.getOwnPropertyDescriptors(IDBObjectStore.prototype).put;
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
    return () => void Object.defineProperty(IDBObjectStore.prototype, 'put', working);
  });

test('an update waits until every tab has saved, then each comes back as the new version with its own edits', async ({
  page,
  context,
  host,
}) => {
  await new Studio(page).goto('?backend=webasm');
  await new Studio(page).waitUntilOffline();
  const other = await context.newPage();
  await new Studio(other).goto('?backend=webasm');

  await new Studio(page).type('Scene name', 'Edited here');
  const mendStorage = await breakStorage(other);
  await new Studio(other).type('Scene name', 'Edited there');
  await publishNewVersion(host.folder);
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update().then(() => undefined));
  await expect(other.getByText('A new version is ready')).toBeAttached();

  await page.getByRole('button', { name: 'Update' }).click();
  await expect(page.getByText('storage is full')).toBeVisible();
  for (const tab of [page, other]) await expect(tab.locator('html')).not.toHaveAttribute('data-version');

  await mendStorage.evaluate((mend) => mend());
  await page.getByRole('button', { name: 'Update' }).click();
  for (const tab of [page, other]) await expect(tab.locator('html')).toHaveAttribute('data-version', 'new');
  await expect(page.getByLabel('Scene name')).toHaveValue('Edited here');
  await expect(other.getByLabel('Scene name')).toHaveValue('Edited there');
});
