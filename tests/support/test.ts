// Playwright's `test`, with the built app served afresh to each test. `page.goto('./')` opens it.
import { test as base } from '@playwright/test';
import type { RunningServer } from '../../src/node/server/static-server.ts';
import { startServer, type HostOptions } from './server.ts';

export { expect } from '@playwright/test';

export const test = base.extend<{ host: HostOptions; server: RunningServer }>({
  host: [{}, { option: true }],
  server: async ({ host }, use) => {
    const server = await startServer(host);
    await use(server);
    await server.close();
  },
  baseURL: ({ server }, use) => use(server.url),
});
