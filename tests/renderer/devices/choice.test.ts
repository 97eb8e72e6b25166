// Which back end is picked, on machines imitated by relabelling the cpu device.
import { expect, test } from 'vitest';
import type { Backend, Device } from '../../../src/render/device.ts';
import { openBestDevice, openDevice, type DeviceChoice } from '../../../src/render/devices/open.ts';

type Machine = Partial<Record<Backend, 'works' | 'software' | 'draws black'>>;

async function choose(machine: Machine, choice: DeviceChoice = {}): Promise<Backend> {
  const open = new Set<Device>();
  const chosen = await openBestDevice(choice, async (backend) => {
    if (!machine[backend]) throw new Error('Not here.');
    const device: Device = Object.assign(await openDevice('cpu'), {
      backend,
      software: machine[backend] === 'software',
      dispose: () => open.delete(device),
    });
    if (machine[backend] === 'draws black') device.compile = () => ({ async run() {}, dispose() {} });
    open.add(device);
    return device;
  });
  expect([...open]).toEqual([chosen]);
  expect(chosen.counters.resources).toBe(0);
  return chosen.backend;
}

test.each<[string, Machine, Backend]>([
  ['WebGPU comes first', { webgpu: 'works', webgl2: 'works', webasm: 'works', cpu: 'works' }, 'webgpu'],
  ['a driver that draws black is passed over', { webgpu: 'draws black', webgl2: 'works', webasm: 'works' }, 'webgl2'],
  ['real WebGL beats emulated WebGPU', { webgpu: 'software', webgl2: 'works', webasm: 'works' }, 'webgl2'],
  ['webasm beats an emulated GPU', { webgpu: 'software', webgl2: 'software', webasm: 'works' }, 'webasm'],
  ['an emulated GPU beats cpu', { webgl2: 'software', cpu: 'works' }, 'webgl2'],
  ['cpu is the last resort', { webgl2: 'draws black', cpu: 'works' }, 'cpu'],
])('%s', async (_, machine, expected) => {
  expect(await choose(machine)).toBe(expected);
});

test('a back end can be forced or ruled out', async () => {
  const machine: Machine = { webgpu: 'software', webgl2: 'works', webasm: 'works' };
  expect(await choose(machine, { only: 'webgpu' })).toBe('webgpu');
  expect(await choose(machine, { exclude: ['webgl2'] })).toBe('webasm');
});

test('when none works, each one gives its reason', async () => {
  await expect(choose({ webgl2: 'draws black' })).rejects.toThrow(
    /webgpu: Not here\. webgl2: It drew the wrong colours.*cpu: Not here/,
  );
});

test.each(['webgpu', 'webgl2'] as const)('%s does not fall back where it is missing', async (backend) => {
  await expect(openDevice(backend)).rejects.toThrow('is not available');
});
