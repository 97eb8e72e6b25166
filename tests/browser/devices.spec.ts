// The back ends in a browser's worker, from a production build of their own.
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import type { Remote } from 'comlink';
import { build, mergeConfig } from 'vite';
import { root, sharedConfig } from '../../config/shared.ts';
import type { RunningServer } from '../../src/node/server/static-server.ts';
import type { DeviceWorker } from '../support/devices/worker.ts';
import { startServer } from '../support/server.ts';

declare const devices: Remote<DeviceWorker>;

let server: RunningServer;

test.beforeAll(async () => {
  const folder = join(root, '.cache/device-tests');
  await build(
    mergeConfig(sharedConfig(), {
      configFile: false,
      logLevel: 'error',
      root: join(root, 'tests/support/devices'),
      build: { outDir: folder, emptyOutDir: true },
    }),
  );
  server = await startServer({ folder });
});

test.beforeEach(({ page }) => page.goto(server.url));

test.afterAll(() => server.close());

for (const [backend, posing] of [
  ['webgpu', false],
  ['webgpu', true],
  ['webgl2', false],
  ['webgl2', true],
  ['webasm', false],
] as const) {
  test(`${backend} agrees with kernels called directly${posing ? ', compiled as for a real GPU' : ''}`, async ({
    page,
  }) => {
    if (posing) {
      await page.evaluate(() => devices.poseAsHardware());
      expect(await page.evaluate((only) => devices.choose({ only }), backend)).toEqual({ backend, software: false });
    }
    for (const name of await page.evaluate(async () => await devices.checks)) {
      await test.step(name, () => page.evaluate(([on, check]) => devices.check(on, check), [backend, name] as const));
    }
  });
}

for (const backend of ['webgpu', 'webgl2', 'webasm', 'cpu'] as const) {
  test(`${backend} presents images upright, with straight alpha, at any size`, async ({ page }) => {
    const [red, grey, faintBlue] = [
      [1, 0, 0, 1],
      [0.2, 0.4, 0.6, 1],
      [0, 0, 1, 0.4],
    ];
    const present = (width: number, pixels: number[][]): Promise<number[]> =>
      page.evaluate(([on, across, values]) => devices.present(on, across, values), [
        backend,
        width,
        pixels.flat(),
      ] as const);
    expect(await present(1, [red, grey, faintBlue])).toEqual([0, 0, 255, 102, 51, 102, 153, 255, 255, 0, 0, 255]);
    expect(await present(2, [red, grey])).toEqual([255, 0, 0, 255, 51, 102, 153, 255]);
  });
}

for (const backend of ['webgpu', 'webgl2'] as const) {
  test(`${backend} reports a lost GPU, and can be opened again`, ({ page }) =>
    page.evaluate((on) => devices.survivesLoss(on), backend));
}

test("the largest panorama and more textures than fit are traced on WebGPU's default limits", async ({ page }) => {
  const { bufferBytes, warnings, agreement } = await page.evaluate(() => devices.traceOnDefaultLimits());
  expect([bufferBytes, warnings]).toEqual([
    128 * 2 ** 20,
    [expect.stringMatching(/^2 textures were scaled down.*to 409\d×409\d/)],
  ]);
  expect(agreement).toBeGreaterThan(0.7);
});

test('a software GPU ranks below webasm and above cpu', async ({ page }) => {
  expect(await page.evaluate(() => devices.choose({}))).toEqual({ backend: 'webasm', software: false });
  expect(await page.evaluate(() => devices.choose({ exclude: ['webasm'] }))).toEqual({
    backend: 'webgpu',
    software: true,
  });
  expect(await page.evaluate(() => devices.choose({ exclude: ['webasm', 'webgpu'] }))).toEqual({
    backend: 'webgl2',
    software: true,
  });
});
