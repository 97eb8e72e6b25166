// The built app on a plain static host, under a sub-path, and then with no host at all.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Page, Worker } from '@playwright/test';
import { sha256 } from '../../support/documents.ts';
import { APP_FOLDER } from '../../support/server.ts';
import { SMALL_WINDOW, Studio } from '../../support/studio.ts';
import { expect, test } from '../../support/test.ts';

test.use({ host: { plain: true, base: '/tools/raystep/' }, viewport: SMALL_WINDOW });

/** What the content security policy has blocked since the page or worker began. */
function violations(target: Page | Worker): Promise<string[]> {
  return (target as Page).evaluate(() => {
    const observer = new ReportingObserver(() => {}, { types: ['csp-violation'], buffered: true });
    observer.observe();
    return observer.takeRecords().map((report) => JSON.stringify(report.body));
  });
}

function builtFiles(): Record<string, string> {
  const files = readdirSync(APP_FOLDER, { recursive: true, withFileTypes: true }).filter(
    (file) => file.isFile() && file.name !== 'service-worker.js',
  );
  const paths = files.map((file) => join(file.parentPath, file.name));
  return Object.fromEntries(
    paths.map((path) => [relative(APP_FOLDER, path).replaceAll(sep, '/'), sha256(readFileSync(path))]),
  );
}

function fetchHashes(page: Page, paths: string[]): Promise<Record<string, string>> {
  return page.evaluate(
    async (all) =>
      Object.fromEntries(
        await Promise.all(
          all.map(async (path) => {
            const digest = await crypto.subtle.digest(
              'SHA-256',
              await (await fetch(path, { cache: 'no-store' })).arrayBuffer(),
            );
            return [path, Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('')];
          }),
        ),
      ),
    paths,
  );
}

test('after one visit the app renders with the server stopped, isolated, with every file at hand', async ({
  page,
  context,
  server,
}) => {
  const requested: string[] = [];
  context.on('request', (request) => requested.push(request.url()));

  await test.step('the first visit runs on one thread, and says so', async () => {
    await page.goto('./?backend=webasm');
    await page.getByText('Ready to work offline').waitFor();
    await new Studio(page).waitForSamples();
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await expect(page.getByText('Running on one thread')).toBeVisible();
  });

  await server.close();
  await test.step('the service worker serves the page, with isolation', async () => {
    await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Reload' }).click()]);
    await new Studio(page).waitForSamples();
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
    if (await page.evaluate(() => navigator.hardwareConcurrency > 1))
      await expect(page.locator('[data-backend]')).toContainText(/\d+ threads/);
  });

  await test.step('every built file is cached whole, and nothing came from elsewhere', async () => {
    const files = builtFiles();
    expect(await fetchHashes(page, Object.keys(files))).toEqual(files);
    expect(requested.filter((url) => !url.startsWith(server.url) && !/^(blob|data):/.test(url))).toEqual([]);
  });

  await test.step('the policy is in force in the page and its workers, and the app keeps to it', async () => {
    const workers = page.workers().filter((worker) => worker.url().startsWith(server.url));
    expect(workers.length).toBeGreaterThan(0);
    for (const target of [page, ...workers]) expect(await violations(target)).toEqual([]);

    await page.evaluate(() =>
      document.head.append(Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' })),
    );
    await expect.poll(() => violations(page)).toEqual([expect.stringContaining('script-src')]);
    await workers[0].evaluate(() => import('data:text/javascript,').catch(() => undefined));
    await expect.poll(() => violations(workers[0])).toEqual([expect.stringContaining('script-src')]);
  });
});
