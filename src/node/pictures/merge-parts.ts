// Combines parts with different samples of one picture into an image file, or a larger part.
import type { Size } from '../../math/size.ts';
import { openDevice } from '../../render/devices/open.ts';
import { developState, mergeStates } from '../../render/still.ts';
import { samplesOf } from '../../render/stills/state.ts';
import { reasonOf } from '../errors.ts';
import { prepareOutput } from '../files/output.ts';
import { readPart, type Part } from '../files/part-file.ts';
import type { Listener } from '../listener.ts';
import { adjustDisplay } from '../opening/adjust-scene.ts';
import { choosePasses, withGains } from '../opening/apply-passes.ts';
import type { RenderOptions } from '../options/options.ts';

export interface MergeResult extends Size {
  readonly out: string;
  readonly samples: number;
  readonly parts: number;
  readonly warnings: readonly string[];
}

/** One at a time, so that a hundred parts take no more memory than three. */
async function mergeFiles([first, ...others]: readonly string[]): Promise<Part> {
  let { state, look } = await readPart(first);
  for (const path of others) {
    const part = await readPart(path);
    try {
      state = mergeStates([state, part.state]);
    } catch (error) {
      throw new Error(`Cannot merge ${path}. ${reasonOf(error)}`);
    }
  }
  return { state, look };
}

export async function mergeParts(
  files: readonly string[],
  options: Pick<RenderOptions, 'out' | 'exposure' | 'toneMap' | 'pass' | 'passes' | 'relight'>,
  listener: Listener,
): Promise<MergeResult> {
  const output = await prepareOutput(options.out);
  const { state, look: saved } = await mergeFiles(files);
  const groups = state.passes?.lights.map(({ name }) => name) ?? [];
  const display = withGains(adjustDisplay(saved.display, options), options, groups);
  const look = { ...saved, display, output: choosePasses(saved.output ?? {}, options) };

  const { width, height, ranges } = state;
  const warnings = ranges
    .slice(1)
    .map(({ first }, i) => `No part has samples ${ranges[i].first + ranges[i].count} to ${first - 1}.`);
  if (look.display.denoise && output.needs.length > 0)
    warnings.push('Denoising needs the scene: merge to a .part file, and render with --resume.');
  if ((look.display.lut || look.background.kind === 'photo') && output.needs.length > 0)
    warnings.push('A backplate or a LUT needs the scene: merge to a .part file, and render with --resume.');
  for (const warning of warnings) listener.onWarning(warning);

  const device = await openDevice('webasm');
  const picture = await developState(device, state, look, output.needs, look.output.pass).finally(() =>
    device.dispose(),
  );
  // A part still asks to be denoised, but a picture was not.
  const denoise = display.denoise && output.needs.length === 0;
  await output.write(picture, { state, look: { ...look, display: { ...display, denoise } } });
  return { out: output.path, width, height, samples: samplesOf(state), parts: files.length, warnings };
}
