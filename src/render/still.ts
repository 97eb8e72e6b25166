// Renders a packed scene to pixels.
import type { PackedScene } from '../packing/packed-scene.ts';
import type { Device } from './device.ts';
import { Engine } from './engine.ts';
import type { Presentation } from './film/display.ts';
import { developPass } from './passes/develop-pass.ts';
import { StillJob } from './stills/job.ts';
import { TILE_SIZE } from './stills/limits.ts';
import type { Still, StillOptions, StillOutput, StillPicture, StillSettings, StillState } from './stills/types.ts';

export { SceneTooLargeError } from './capacity.ts';
export { LONGEST_SIDE } from './stills/limits.ts';
export { mergeStates } from './stills/merge.ts';
export type * from './stills/types.ts';

async function withEngine<Result>(device: Device, work: (engine: Engine) => Promise<Result>): Promise<Result> {
  const engine = new Engine(device);
  try {
    return await work(engine);
  } finally {
    engine.dispose();
  }
}

/** Leaves nothing behind on the device. */
export function renderStill<Output extends StillOutput>(
  device: Device,
  scene: PackedScene,
  settings: StillSettings,
  options: StillOptions<Output>,
): Promise<Still<Output>> {
  return withEngine(device, (engine) => new StillJob(scene, settings, options).run(engine));
}

/** Makes pictures of a state without its scene, and so without denoising. To denoise one, resume it. */
export function developState<Output extends StillOutput>(
  device: Device,
  state: StillState,
  presentation: Presentation,
  outputs: readonly Output[],
  pass?: string,
): Promise<Pick<StillPicture, Output>> {
  return withEngine(device, (engine) =>
    developPass(engine, state, pass, { presentation, outputs, tileSize: TILE_SIZE }),
  );
}
