// What the offline tests ask of the running app.
import type { Page } from '@playwright/test';
import { expect } from '../../support/test.ts';

/** These tests are about delivery, so they render as little as they can. */
export const SMALL_WINDOW = { width: 420, height: 420 };

export async function expectRendering(page: Page): Promise<void> {
  await expect(page.locator('[data-samples]')).toHaveAttribute('data-samples', /^[1-9]/);
}

export async function expectReadyOffline(page: Page): Promise<void> {
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
}

export async function renameScene(page: Page, name: string): Promise<void> {
  await page.getByLabel('Scene name').fill(name);
  await page.getByLabel('Scene name').press('Enter');
}
