// Renders a packed scene to pixels.
import type { PackedScene } from '../packing/packed-scene.ts';
import type { Device } from './device.ts';
import type { Still, StillOptions, StillOutput, StillPicture, StillSettings, StillState } from './stills/types.ts';

export type * from './stills/types.ts';

/** Leaves nothing behind on the device. */
export declare function renderStill<Output extends StillOutput>(
  device: Device, scene: PackedScene, settings: StillSettings, options: StillOptions<Output>,
): Promise<Still<Output>>;

/** Weighs parts by their counts. Throws if they differ in scene or settings, or share samples. */
export declare function mergeStates(parts: readonly StillState[]): StillState;

/** Makes pictures of a state without its scene, and so without denoising. */
export declare function developState<Output extends StillOutput>(
  device: Device, state: StillState, look: Pick<StillSettings, 'display' | 'background'>, outputs: readonly Output[],
): Promise<Pick<StillPicture, Output>>;
