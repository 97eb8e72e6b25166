// Starts a headless browser for one page. It ends when this process does.
import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { findChromium, QUIET_FLAGS, SOFTWARE_GPU_FLAGS } from './chromium.ts';

const LINUX_GPU_DEVICES = ['/dev/dri/renderD128', '/dev/nvidia0', '/dev/dxg'];
const LINUX_GPU_FLAGS = ['--use-angle=vulkan', '--enable-features=Vulkan', '--disable-vulkan-surface'];
const HARDWARE_GPU_FLAGS = [
  '--enable-gpu',
  '--ignore-gpu-blocklist',
  '--enable-unsafe-webgpu',
  ...(process.platform === 'linux' ? LINUX_GPU_FLAGS : []),
];
const KILL_AFTER_MS = 5000;

export type Adapter = 'hardware' | 'software';

/** Best first. Linux shows whether there is a GPU, which saves starting a browser to find out. */
export function adaptersToTry(): Adapter[] {
  return process.platform === 'linux' && !LINUX_GPU_DEVICES.some((device) => existsSync(device))
    ? ['software']
    : ['hardware', 'software'];
}

export interface Browser {
  /** Resolves with the reason if the browser exits or the page crashes. */
  readonly ended: Promise<string>;
  open(url: string): void;
  close(): Promise<void>;
}

function flagsFor(adapter: Adapter, profile: string): string[] {
  return [
    '--headless',
    '--remote-debugging-pipe',
    `--user-data-dir=${profile}`,
    '--no-startup-window',
    '--no-proxy-server',
    '--disable-extensions',
    '--disable-dev-shm-usage',
    '--disable-background-timer-throttling',
    '--disable-renderer-backgrounding',
    '--password-store=basic',
    '--use-mock-keychain',
    ...QUIET_FLAGS,
    // Nothing is shown, so the browser need not prepare its own pages, nor draw its window on a GPU that takes cores
    // from the render.
    '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
    ...(adapter === 'software' ? [...SOFTWARE_GPU_FLAGS, '--disable-gpu-compositing'] : HARDWARE_GPU_FLAGS),
    // Chromium refuses to start its sandbox as root.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
}

/** The browser's helpers, which are the rest of the shell's own process group, may outlive it and write to the profile. */
const TIDYING = `"$@"; code=$?; trap '' TERM; kill -TERM 0; sleep 1; rm -rf -- "$0"; exit $code`;

/** Runs the rest of a command line and then removes the profile, even if a signal has ended this process meanwhile. */
const tidyingAfter = (profile: string): string[] =>
  process.platform === 'win32' ? [] : ['/bin/sh', '-c', TIDYING, profile];

/** Ends whatever is left of the browser: a GPU process that is stuck compiling would outlive the rest. */
function destroy(browser: ChildProcess, profile: string): void {
  try {
    if (browser.pid !== undefined) process.kill(process.platform === 'win32' ? browser.pid : -browser.pid, 'SIGKILL');
  } catch {
    // All of it has already exited.
  }
  for (const pipe of browser.stdio) pipe?.destroy();
  rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
}

export async function launchBrowser(adapter: Adapter): Promise<Browser> {
  const program = findChromium();
  const profile = await mkdtemp(join(tmpdir(), 'raystep-browser-'));
  // Detached, so that Ctrl-C reaches only us and the picture can still be fetched. The browser exits when its debugging
  // pipe closes.
  const [command, ...args] = [...tidyingAfter(profile), program, ...flagsFor(adapter, profile)];
  const browser = spawn(command, args, { detached: true, stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'] });
  const cleanUp = (): void => destroy(browser, profile);
  process.once('exit', cleanUp);
  const [log, commands, events] = browser.stdio.slice(2) as [Readable, Writable, Readable];
  for (const pipe of [commands, events]) pipe.on('error', () => undefined);
  const send = (method: string, params: object = {}): boolean =>
    commands.write(`${JSON.stringify({ id: 1, method, params })}\0`);

  let lastWords = '';
  log.on('data', (chunk: Buffer) => (lastWords = chunk.toString().trim().split('\n').at(-1) ?? ''));
  const exited = new Promise<string>((resolve) => {
    browser.on('error', (error) => resolve(`${program} did not start: ${error.message}`));
    browser.on('exit', (code, signal) =>
      resolve(`${program} stopped (${signal ?? `exit code ${code}`}). ${lastWords}`.trim()),
    );
  });
  const crashed = new Promise<string>((resolve) => {
    events.on(
      'data',
      (chunk: Buffer) =>
        chunk.includes('Target.targetCrashed') &&
        resolve("The browser's page crashed, most likely for lack of memory."),
    );
  });

  send('Target.setDiscoverTargets', { discover: true });
  return {
    ended: Promise.race([exited, crashed]),
    // Not as an argument, which other users of the machine could read.
    open: (url) => void send('Target.createTarget', { url }),
    async close() {
      send('Browser.close');
      await Promise.race([exited, setTimeout(KILL_AFTER_MS, undefined, { ref: false })]);
      process.off('exit', cleanUp);
      cleanUp();
    },
  };
}
