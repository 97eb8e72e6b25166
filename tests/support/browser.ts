// Starts the installed Chromium on its software GPU, so that tests give the same pictures on every machine.
import { chromium, type Browser, type LaunchOptions } from 'playwright-core';
import { findChromium, QUIET_FLAGS, SOFTWARE_GPU_FLAGS } from '../../src/node/jobs/browser/chromium.ts';

export const chromiumOptions = (): LaunchOptions => ({
  executablePath: findChromium(),
  args: [...QUIET_FLAGS, ...SOFTWARE_GPU_FLAGS],
});

/** For tests outside Playwright's runner. */
export const launchChromium = (): Promise<Browser> => chromium.launch(chromiumOptions());
