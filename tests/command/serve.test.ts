import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runRaystep, startRaystep, type Running } from '../support/command.ts';

let server: Running;
let url: string;
let port: number;

beforeAll(async () => {
  server = startRaystep(['serve', '--port', 0, '--json']);
  await Promise.race([server.exit, new Promise((resolve) => server.child.stdout?.once('data', resolve))]);
  ({ url, port } = JSON.parse(server.printed.stdout));
});
afterAll(() => void server.child.kill());

/** Unlike `fetch`, this sends the path as it is written. */
function statusOf(path: string): Promise<number | undefined> {
  return new Promise((resolve, reject) =>
    get({ host: '127.0.0.1', port, path }, (response) => resolve(response.resume().statusCode)).on('error', reject),
  );
}

test('the app is on loopback, isolated, and may not evaluate code in its page', async () => {
  expect(url).toBe(`http://127.0.0.1:${port}/`);
  const response = await fetch(`${url}?backend=cpu`);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
    'content-security-policy': expect.stringContaining("default-src 'self'"),
  });
  expect(response.headers.get('content-security-policy')).not.toContain('unsafe');
  const script = /<script type="module"[^>]* src="([^"]+)"/.exec(await response.text())?.[1] ?? 'no-script';
  expect((await fetch(new URL(script, url))).headers.get('content-type')).toContain('text/javascript');
});

test.each([
  '/package.json',
  '/../node/raystep.js',
  '/%2e%2e/%2e%2e/package.json',
  '/..%5c..%5cpackage.json',
  '/assets/',
  '/%',
  '/a%00',
])('%s is not found', async (path) => {
  expect(await statusOf(path)).toBe(404);
});

test('nothing can be written', async () => {
  expect((await fetch(url, { method: 'PUT', body: 'x' })).status).toBe(405);
});

test('a busy port is named', async () => {
  expect(await runRaystep(['serve', '--port', port])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`port ${port}: it is in use`),
  });
});
