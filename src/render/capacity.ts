// Whether a scene fits on a device.
import type { PackedScene } from '../packing/packed-scene.ts';
import type { Device } from './device.ts';

export class SceneTooLargeError extends Error {
  override readonly name = 'SceneTooLargeError';
}

const megabytes = (floats: number): string => `${Number(((floats * 4) / 2 ** 20).toPrecision(3))} MB`;

/** Why the scene does not fit, with the sizes; undefined if it does. */
export function misfitOf(device: Pick<Device, 'backend' | 'maxBufferSlots'>, scene: PackedScene): string | undefined {
  const most = 4 * device.maxBufferSlots;
  const [name, data] = Object.entries<Float32Array>({ ...scene.buffers }).find(([, { length }]) => length > most) ?? [];
  return data && `The scene's ${name} buffer takes ${megabytes(data.length)}, and ${device.backend} holds at most ${megabytes(most)} in one buffer here.`;
}
