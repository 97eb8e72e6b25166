// The built page in a browser, for the parts that measure it.
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Page, type Worker } from 'playwright-core';
import { findChromium, QUIET_FLAGS } from '../../src/node/jobs/browser/chromium.ts';
import { startServer } from '../support/server.ts';

const TIMEOUT_MS = 120_000;

export async function withPage(measure: (page: Page) => Promise<void>): Promise<void> {
  const server = await startServer();
  // As a user's browser would be: with the GPU if there is one, and otherwise compositing in software.
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
  try {
    const page = await browser.newPage({ baseURL: server.url, viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(TIMEOUT_MS);
    await measure(page);
  } finally {
    await browser.close();
    await server.close();
  }
}

/** Waits until the last change has been rendered at full size. The status trails a change by a trip to the worker. */
export async function settle(page: Page): Promise<void> {
  await sleep(1000);
  await page
    .locator('[data-samples]:not([data-samples="0"], [data-phase="loading"], [data-phase="compiling"])')
    .waitFor();
}

export const renderWorker = (page: Page): Worker =>
  page.workers().find((candidate) => /\/render[^/]*$/.test(candidate.url()))!;
