// The back ends that run in Node, against the same TypeScript called directly.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Device } from '../../../src/render/device.ts';
import { openBestDevice } from '../../../src/render/devices/open.ts';
import { CHECKS } from '../../support/devices/conformance.ts';

describe.each([
  ['cpu', 1],
  ['webasm', 3],
] as const)('%s on %i threads', (only, threads) => {
  let device: Device;
  beforeAll(async () => {
    device = await openBestDevice({ only, threads });
    expect([device.backend, device.threads]).toEqual([only, threads]);
  });
  afterAll(() => device.dispose());
  test.each(Object.entries(CHECKS))('%s', (_, check) => check(device));
});
