// The real trace kernel, lowered, against its own source called directly.
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { traceKernel } from '../../../src/kernels/trace.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { reference } from '../../support/command.ts';
import { TRACE, traceJob, uploadInputs } from '../../support/devices/trace.ts';

const [WIDTH, HEIGHT] = [24, 18];

/**
 * In float32 a few paths fall on the other side of an edge or a choice, and end up elsewhere. cpu computes in double
 * precision.
 */
const AGREEMENT = { cpu: { tolerance: 1e-6, share: 1 }, webasm: { tolerance: 2e-3, share: 0.97 } };

test.each([
  ['cornell', 'every feature'],
  ['glass-mirror', 'its own features'],
  ['textured', 'its own features'],
  ['punctual', 'its own features'],
])('%s, with %s', async (name, compiled) => {
  const sky = reference(`${name}.hdr`);
  const job = await traceJob(
    readFileSync(reference(`${name}.glb`)),
    existsSync(sky) ? readFileSync(sky) : undefined,
    WIDTH,
    HEIGHT,
  );
  const expected = Array.from({ length: WIDTH * HEIGHT }, (_, pixel) =>
    traceKernel(pixel % WIDTH, Math.floor(pixel / WIDTH), job.inputs),
  );
  expect(expected.filter(({ y }) => y > 0).length).toBeGreaterThan(expected.length / 4);

  for (const backend of ['cpu', 'webasm'] as const) {
    const device = await openDevice(backend, { threads: 1 });
    const target = device.createImage(WIDTH, HEIGHT);
    await device
      .compile(TRACE, compiled === 'every feature' ? undefined : job.features)
      .run(target, uploadInputs(device, job.inputs));
    const { data } = await device.read(target);
    device.dispose();
    const { tolerance, share } = AGREEMENT[backend];
    const agreeing = expected.filter(({ x, y, z, w }, pixel) =>
      [x, y, z, w].every((value, channel) => Math.abs(data[4 * pixel + channel] - value) <= tolerance * (value + 0.01)),
    );
    expect(agreeing.length / expected.length, backend).toBeGreaterThanOrEqual(share);
  }
});
