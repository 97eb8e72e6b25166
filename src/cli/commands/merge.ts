// `raystep merge`: parts with different samples of one picture, to an image file; or frames, to a video.
import { openDevice } from '../../render/devices/open.ts';
import { developState, mergeStates } from '../../render/still.ts';
import { samplesOf } from '../../render/stills/state.ts';
import { adjustDisplay } from '../../node/opening/adjust-scene.ts';
import { defineCommand, say } from '../command.ts';
import { reasonOf } from '../../node/errors.ts';
import { UsageError } from '../flags/parse.ts';
import { FPS_FLAG } from '../flags/motion-flags.ts';
import { prepareOutput } from '../../node/files/output.ts';
import { readPart, type Part } from '../../node/files/part-file.ts';
import { OUTPUT_FLAGS } from '../flags/render-flags.ts';
import { joinVideo } from '../../node/video/join.ts';
import { isVideoFile } from '../../node/video/video-file.ts';

const INTRODUCTION = `Usage: raystep merge PART... --out IMAGE [options]
       raystep merge FRAME... --out VIDEO [--fps RATE]

Combines parts of one picture, each weighted by its samples. Parts of different
scenes or settings, and parts that share samples, are refused.

Or joins numbered images, a folder of them, or MP4 pieces into an MP4 or a GIF.

Examples:
  raystep render chair.glb --first-sample 0  --samples 64 --out a.part
  raystep render chair.glb --first-sample 64 --samples 64 --out b.part
  raystep merge a.part b.part --out chair.png
  raystep merge walk-*.png --out walk.mp4`;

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

export const command = defineCommand({
  introduction: INTRODUCTION,
  flags: { ...OUTPUT_FLAGS, fps: FPS_FLAG },
  async run(files, values) {
    if (files.length === 0) throw new UsageError('Name the parts to merge.');
    if (values.out !== undefined && isVideoFile(values.out)) {
      if (values.exposure !== undefined || values.toneMap) throw new UsageError('Frames are joined as they are: give --exposure and --tone-map when rendering them.');
      return joinVideo(files, values.out, values.fps);
    }
    const output = await prepareOutput(values.out);
    const { state, look: saved } = await mergeFiles(files);
    const look = { ...saved, display: adjustDisplay(saved.display, values) };

    const { width, height, ranges } = state;
    const warnings = ranges.slice(1).map(({ first }, i) => `No part has samples ${ranges[i].first + ranges[i].count} to ${first - 1}.`);
    if (look.display.denoise && output.needs.length > 0) warnings.push('Denoising needs the scene: merge to a .part file, and render with --resume.');
    for (const warning of warnings) say(`Warning: ${warning}`);

    const device = await openDevice('webasm');
    const picture = await developState(device, state, look, output.needs).finally(() => device.dispose());
    await output.write(picture, { state, look });
    const samples = samplesOf(state);
    return {
      json: { out: output.path, width, height, samples, parts: files.length, warnings },
      text: `Wrote ${output.path}: ${width}x${height}, ${samples} samples from ${files.length} ${files.length === 1 ? 'part' : 'parts'}.`,
    };
  },
});
