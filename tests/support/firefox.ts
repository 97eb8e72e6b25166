// Playwright's `test` with the installed Firefox, driven through Marionette. Playwright drives only its own build of
// Firefox, and WebDriver BiDi attaches a debugger to workers, under which about one `new Worker` in a hundred inside a
// worker never returns.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { Browser, createProfile, launch } from '@puppeteer/browsers';
import { connectMarionette, type Marionette } from './marionette.ts';
import { SMALL_WINDOW } from './studio.ts';
import { test as base } from './test.ts';

/**
 * Puppeteer's profile turns off updates and telemetry. These turn off the rest of what Firefox does on the network by
 * itself.
 */
const QUIET_PREFERENCES = {
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'dom.push.connection.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'extensions.systemAddon.update.enabled': false,
  'app.normandy.enabled': false,
  'messaging-system.rsexperimentloader.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

function findFirefox(): string {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['firefox-esr', 'firefox'].map((name) => join(folder, name)));
  const found = (process.env.RAYSTEP_FIREFOX ? [process.env.RAYSTEP_FIREFOX] : onPath).find((path) => existsSync(path));
  if (!found)
    throw new Error('No Firefox was found. Install one (on Debian, firefox-esr), or set RAYSTEP_FIREFOX to its path.');
  return found;
}

async function listeningPort(output: NodeJS.ReadableStream): Promise<number> {
  for await (const line of createInterface(output)) {
    const port = /Marionette.*Listening on port (\d+)/.exec(line)?.[1];
    if (port) return Number(port);
  }
  throw new Error('Firefox stopped before it could be driven.');
}

export class Firefox {
  /** What served scripts have thrown and not caught. */
  readonly errors: string[] = [];
  private readonly send: Marionette;

  constructor(send: Marionette) {
    this.send = send;
  }

  goto(url: string): Promise<void> {
    return this.send('WebDriver:Navigate', { url });
  }

  evaluate<Args extends unknown[], Value>(
    action: (...args: Args) => Value | Promise<Value>,
    ...args: Args
  ): Promise<Value> {
    return this.send('WebDriver:ExecuteScript', { script: `return (${String(action)})(...arguments);`, args });
  }

  /** A PNG, in base 64. */
  async screenshot(selector: string): Promise<string> {
    const [id] = Object.values(
      await this.send<object>('WebDriver:FindElement', { using: 'css selector', value: selector }),
    );
    return this.send('WebDriver:TakeScreenshot', { id, full: false });
  }

  async setViewport({ width, height }: typeof SMALL_WINDOW): Promise<void> {
    const frame = await this.evaluate(() => ({ width: outerWidth - innerWidth, height: outerHeight - innerHeight }));
    await this.send('WebDriver:SetWindowRect', { width: width + frame.width, height: height + frame.height });
  }
}

export const test = base.extend<{ firefox: Firefox }>({
  firefox: async ({ server }, use, info) => {
    const profile = info.outputPath('profile');
    await createProfile(Browser.FIREFOX, {
      path: profile,
      preferences: { ...QUIET_PREFERENCES, 'marionette.port': 0 },
    });
    // Release builds heed the settings server's preference only with this variable set.
    const env = { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' };
    const program = launch({
      executablePath: findFirefox(),
      args: ['--headless', '--marionette', '--profile', profile],
      env,
    });
    try {
      const send = await connectMarionette(await listeningPort(program.nodeProcess.stdout!));
      await send('WebDriver:NewSession');
      const firefox = new Firefox(send);
      createInterface(program.nodeProcess.stderr!).on('line', (line) => {
        if (line.startsWith(`JavaScript error: ${server.url}`)) firefox.errors.push(line);
      });
      await firefox.setViewport(SMALL_WINDOW);
      await use(firefox);
    } finally {
      await program.close();
    }
  },
});
