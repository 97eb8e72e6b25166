// Installs Raystep as a user would, in folders outside the checkout, and uses it from there.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { decodeImage } from '../../src/formats/images/decode.ts';
import { pixelOf, quadObj, readImage, writeFiles } from '../command/fixtures.ts';
import { launchChromium } from '../support/browser.ts';
import { reference, ROOT, scratchFolder, start, succeed } from '../support/command.ts';
import { SAMPLES } from '../support/formats/samples.ts';
import { startServer } from '../support/server.ts';

const scratch = scratchFolder(afterAll);
const source = join(scratch, 'source');
/** `npm test` exports its own project's settings and puts its tools on the PATH. A user's shell has neither. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_ENV$)/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
};
const run = (cwd: string, program: string, ...args: string[]): Promise<string> =>
  succeed(start(program, args, { cwd, env }));
const tool = (name: string): string => join(ROOT, 'node_modules/.bin', name);

/**
 * A repository of the working tree as it is now, committed or not. Building there leaves this checkout's build to the
 * other tests.
 */
beforeAll(async () => {
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  for (const file of files.split('\0').filter((path) => path && existsSync(join(ROOT, path))))
    cpSync(join(ROOT, file), join(source, file));
  await run(source, 'git', 'init', '--quiet');
  await run(source, 'git', 'add', '--all');
  await run(
    source,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@localhost',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '--quiet',
    '-m',
    'Snapshot',
  );
});

async function packed(): Promise<string> {
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  await run(source, 'npm', 'pack');
  return join(source, readdirSync(source).find((name) => name.endsWith('.tgz')) ?? 'no tarball');
}

describe.each([
  ['git', () => `git+${pathToFileURL(source).href}`],
  ['tarball', packed],
])('installed from %s', (name, spec) => {
  const folder = join(scratch, name);
  beforeAll(async () => {
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await spec());
    cpSync(reference('cornell.glb'), join(folder, 'cornell.glb'));
  }, 600_000);

  test('it brings no other package and no native code, but the licences of what it bundles', () => {
    expect(readdirSync(join(folder, 'node_modules')).filter((entry) => !entry.startsWith('.'))).toEqual(['raystep']);
    expect(readdirSync(join(folder, 'node_modules/raystep'), { recursive: true }).join('\n')).not.toMatch(
      /\.node$|binding\.gyp|node_modules/m,
    );
    for (const bundle of ['app', 'browser', 'node']) {
      expect(readFileSync(join(folder, 'node_modules/raystep/dist', bundle, 'licenses.txt'), 'utf8')).toMatch(
        /^gpu\.js \d.*\n\n.*MIT/m,
      );
    }
  });

  test('npx raystep render works', async () => {
    await run(
      folder,
      'npx',
      '--no',
      'raystep',
      'render',
      'cornell.glb',
      '--width',
      '16',
      '--samples',
      '4',
      '--fov',
      '40',
      '--out',
      'out.png',
    );
    expect(pixelOf(await readImage(join(folder, 'out.png')), 8, 4)[0]).toBeGreaterThan(50);
  });

  test.each(SAMPLES)('raystep info opens $name', async (sample) => {
    writeFileSync(join(folder, sample.name), sample.bytes);
    const { bounds } = JSON.parse(
      await run(folder, join(folder, 'node_modules/.bin/raystep'), 'info', sample.name, '--json'),
    );
    expect(bounds.max).toEqual(sample.max.map((value) => expect.closeTo(value, 4)));
  });

  test('npx raystep serve works', async () => {
    const { child, printed } = start('npx', ['--no', 'raystep', 'serve', '--port', 0], {
      cwd: folder,
      env,
      detached: true,
    });
    onTestFinished(() => void process.kill(-child.pid!));
    await expect.poll(() => printed.stdout, { timeout: 60_000 }).toContain('http://');
    const [url] = /http:\S+/.exec(printed.stdout)!;
    expect(await (await fetch(url)).text()).toContain('<title>Raystep');
    expect((await fetch(`${url}manifest.webmanifest`)).ok).toBe(true);
  });
});

describe('the library', () => {
  const folder = join(scratch, 'tarball');
  beforeAll(() => cpSync(join(import.meta.dirname, 'consumer'), folder, { recursive: true }));

  test('its types check', async () => {
    const options = ['--noEmit', '--strict', '--allowJs', '--checkJs', '--module', 'nodenext', '--target', 'es2022'];
    expect(await run(folder, tool('tsc'), ...options, 'page.ts', 'script.mjs')).toBe('');
  });

  test("in Node it gives the command's pixels", async () => {
    writeFiles(folder, { 'bare.obj': quadObj('gone.mtl') });
    const picture = JSON.parse(await run(folder, process.execPath, 'script.mjs'));
    expect(picture).toMatchObject({
      width: 16,
      height: 12,
      samples: 4,
      warnings: [expect.stringContaining('gone.mtl is missing')],
      refusal: expect.stringContaining('backend takes one of'),
    });
    expect(picture.srgb).toEqual([...(await readImage(join(folder, 'out.png'))).data]);
    // The lamp is in the ceiling.
    expect(picture.linear.indexOf(Math.max(...picture.linear))).toBeLessThan(picture.linear.length / 3);
  });

  async function leftWall(page: Page): Promise<'red' | 'not red'> {
    const shot = await decodeImage(
      'shot.png',
      new Uint8Array(await page.locator('canvas').screenshot()),
      () => undefined,
    );
    const [red, green] = pixelOf(shot, 20, 36);
    return red > 2 * green + 20 ? 'red' : 'not red';
  }

  async function expectViewportAt(url: string): Promise<void> {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(url);
    await expect
      .poll(async () => errors.at(0) ?? page.locator('output').textContent(), { timeout: 120_000 })
      .toBe('4 samples');
    expect(await leftWall(page)).toBe('red');
    await expect(page.evaluate('viewport.open(new Blob(["no model"]))')).rejects.toThrow('this is not');
    await page.evaluate('viewport.setCamera({ up: [0, -1, 0] })');
    await expect.poll(() => leftWall(page), { timeout: 60_000 }).toBe('not red');
    await page.evaluate('viewport.dispose()');
    await expect.poll(() => page.workers(), { timeout: 30_000 }).toEqual([]);
    expect(errors).toEqual([]);
  }

  test('a site built by Vite, with no settings, shows a live viewport', async () => {
    await run(folder, tool('vite'), 'build');
    const server = await startServer({ folder: join(folder, 'dist'), plain: true });
    onTestFinished(() => server.close());
    await expectViewportAt(server.url);
  });

  test("so does Vite's development server", async () => {
    const server = await createServer({
      root: folder,
      configFile: false,
      logLevel: 'warn',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    await expectViewportAt((await server.listen()).resolvedUrls!.local[0]);
  });
});
