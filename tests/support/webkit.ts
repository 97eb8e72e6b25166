// Playwright's `test` with the installed WebKitGTK, Safari's engine, driven through WebDriver. Playwright drives only
// its own build of WebKit.
import { writeFile } from 'node:fs/promises';
import { listenOnLoopback } from '../../src/node/server/static-server.ts';
import { startDisplay, startProgram, stopProgram } from './display.ts';
import { test as base, expect } from './test.ts';

const [BACKSPACE, ENTER] = ['\uE003', '\uE007'];

const BROWSER_FLAGS = ['--automation', '--features=+AllowWebGLInWorkers'];

async function request<Value>(method: string, url: string, body?: object): Promise<Value> {
  const response = await fetch(url, { method, ...(body && { body: JSON.stringify(body) }) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit answered ${value.error}: ${value.message}`);
  return value;
}

/** The driver cannot choose a port by itself. */
async function freePort(): Promise<string> {
  const server = await listenOnLoopback(0, async () => {});
  await server.close();
  return new URL(server.url).port;
}

export class WebKit {
  private readonly session: string;

  constructor(session: string) {
    this.session = session;
  }

  send<Value>(command: string, body?: object): Promise<Value> {
    return request(body ? 'POST' : 'GET', `${this.session}/${command}`, body);
  }

  goto(url: string): Promise<void> {
    return this.send('url', { url });
  }

  evaluate<Args extends unknown[], Value>(
    action: (...args: Args) => Value | Promise<Value>,
    ...args: Args
  ): Promise<Value> {
    return this.send('execute/sync', { script: `return (${String(action)})(...arguments);`, args });
  }

  /** Waits for an element that `xpath` finds, and gives its address. */
  async find(xpath: string): Promise<string> {
    const [id] = Object.values(await this.send<object>('element', { using: 'xpath', value: xpath }));
    return `element/${id}`;
  }

  async click(xpath: string): Promise<void> {
    await this.send(`${await this.find(xpath)}/click`, {});
  }

  /** Types over what a field holds, and presses Enter. */
  async type(xpath: string, text: string): Promise<void> {
    await this.send(`${await this.find(xpath)}/value`, { text: `${BACKSPACE.repeat(20)}${text}${ENTER}` });
  }

  /** A PNG. */
  async screenshot(xpath: string): Promise<Uint8Array> {
    return Buffer.from(await this.send<string>(`${await this.find(xpath)}/screenshot`), 'base64');
  }
}

export const test = base.extend<{ webkit: WebKit }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  webkit: async ({}, use, info) => {
    const [display, port, home] = [await startDisplay(), await freePort(), info.outputPath('home')];
    // Safari has shared memory in an isolated page, and WebGL in workers. In WebKitGTK both have to be switched on.
    const env = {
      ...display.env,
      HOME: home,
      XDG_DATA_HOME: home,
      XDG_CACHE_HOME: home,
      XDG_CONFIG_HOME: home,
      NO_AT_BRIDGE: '1',
      JSC_useSharedArrayBuffer: '1',
    };
    try {
      const driver = await startProgram('WebKitWebDriver', [`--port=${port}`], env);
      try {
        const origin = `http://127.0.0.1:${port}`;
        await expect(() => request('GET', `${origin}/status`)).toPass();
        const capabilities = {
          alwaysMatch: {
            timeouts: { implicit: info.timeout / 3, script: info.timeout / 3 },
            'webkitgtk:browserOptions': { args: BROWSER_FLAGS },
          },
        };
        const session = `${origin}/session/${(await request<{ sessionId: string }>('POST', `${origin}/session`, { capabilities })).sessionId}`;
        const webkit = new WebKit(session);
        await use(webkit);
        if (info.status !== 'passed')
          await writeFile(info.outputPath('failure.png'), await webkit.screenshot('//body'));
        await request('DELETE', session);
      } finally {
        await stopProgram(driver);
      }
    } finally {
      await display.close();
    }
  },
});
