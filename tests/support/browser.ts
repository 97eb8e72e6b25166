// Starts the installed Chromium on its software GPU, so that tests give the same pictures on every machine.
import { existsSync } from 'node:fs';
import { chromium, type Browser, type LaunchOptions } from 'playwright-core';
import { findChromium, QUIET_FLAGS, SOFTWARE_GPU_FLAGS } from '../../src/node/jobs/browser/chromium.ts';

export const chromiumOptions = (): LaunchOptions => ({
  executablePath: findChromium(),
  args: [...QUIET_FLAGS, ...SOFTWARE_GPU_FLAGS],
});

/** Debian's Chromium with no window code, which opens a page in half the time. It cannot install an app. */
const SHELL = '/usr/bin/chromium-headless-shell';

/** For tests that draw nothing on a GPU. To compose the page on an emulated one would take a third of their time. */
export function lightOptions(): LaunchOptions {
  const { executablePath, args = [] } = chromiumOptions();
  return {
    executablePath: !process.env.RAYSTEP_BROWSER && existsSync(SHELL) ? SHELL : executablePath,
    args: [...args, '--disable-gpu-compositing'],
  };
}

/** For tests outside Playwright's runner. */
export const launchChromium = (): Promise<Browser> => chromium.launch(lightOptions());
