// Whether a scene fits on a device.
import { megabytes } from '../math/records.ts';
import type { PackedScene } from '../packing/packed-scene.ts';
import type { Device } from './device.ts';

export class SceneTooLargeError extends Error {
  override readonly name = 'SceneTooLargeError';
}

/** Why the scene does not fit, with the sizes; undefined if it does. */
export function misfitOf(device: Pick<Device, 'backend' | 'maxBufferSlots'>, scene: PackedScene): string | undefined {
  const most = device.maxBufferSlots;
  const [name, data] =
    Object.entries<Float32Array>({ ...scene.buffers }).find(([, { length }]) => length > 4 * most) ?? [];
  return (
    data &&
    `The scene's ${name} buffer takes ${megabytes(data.length / 4)}, and ${device.backend} holds at most ${megabytes(most)} in one buffer here.`
  );
}
