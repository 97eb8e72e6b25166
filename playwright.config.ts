// Runs the browser tests on the production build, in the installed Chromium.
import { defineConfig } from '@playwright/test';
import { chromiumOptions, lightOptions } from './tests/support/browser.ts';

const ON_A_GPU = /(devices|render\/live|studio\/finishing)\.spec/;

export default defineConfig({
  testDir: 'tests/browser',
  outputDir: 'test-results/browser',
  // A render takes every core, so a second test gains only what the first spends waiting.
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [
    { name: 'gpu', testMatch: ON_A_GPU, use: { launchOptions: chromiumOptions() } },
    { name: 'page', testIgnore: ON_A_GPU, use: { launchOptions: lightOptions() } },
  ],
  use: { viewport: { width: 960, height: 600 }, screenshot: 'only-on-failure' },
});
