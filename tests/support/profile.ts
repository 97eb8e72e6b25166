// Playwright's `test` in a real browser profile. Its usual contexts are incognito, where nothing can be installed and
// no setting applies.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { chromiumOptions } from './browser.ts';
import { SMALL_WINDOW } from './studio.ts';
import { test as base } from './test.ts';

export const test = base.extend<{ preferences: object }>({
  preferences: [{}, { option: true }],
  context: async ({ baseURL, preferences }, use, info) => {
    const profile = info.outputPath('profile');
    await mkdir(join(profile, 'Default'), { recursive: true });
    await writeFile(join(profile, 'Default', 'Preferences'), JSON.stringify(preferences));
    // Installing makes shortcuts and file associations, which must not land in the home folder of whoever runs the
    // tests.
    const home = info.outputPath('home');
    const env = { ...process.env, HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
    const context = await chromium.launchPersistentContext(profile, {
      ...chromiumOptions(),
      baseURL,
      viewport: SMALL_WINDOW,
      env,
    });
    await use(context);
    await context.close();
  },
});
