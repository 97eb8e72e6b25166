// Runs the browser tests on the production build, in the installed Chromium.
import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './tests/support/browser.ts';

export default defineConfig({
  testDir: 'tests/browser',
  outputDir: 'test-results/browser',
  // A software GPU takes every core, so tests side by side would only slow each other down.
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions: chromiumOptions(), viewport: { width: 960, height: 600 }, screenshot: 'only-on-failure' },
});
