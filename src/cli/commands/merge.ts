// `raystep merge`: parts with different samples of one picture, to an image file; or frames, to a video.
import { UsageError } from '../../node/errors.ts';
import { mergeParts } from '../../node/pictures/merge-parts.ts';
import { joinVideo } from '../../node/video/join.ts';
import { isVideoFile } from '../../node/video/video-file.ts';
import { defineCommand } from '../command.ts';
import { FPS_FLAG } from '../flags/motion-flags.ts';
import { MERGE_PASS_FLAGS } from '../flags/pass-flags.ts';
import { OUTPUT_FLAGS } from '../flags/render-flags.ts';
import { terminalListener } from '../terminal/listener.ts';
import { counted } from '../terminal/messages.ts';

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

export const command = defineCommand({
  introduction: INTRODUCTION,
  flags: { ...OUTPUT_FLAGS, ...MERGE_PASS_FLAGS, fps: FPS_FLAG },
  async run(files, values) {
    if (files.length === 0) throw new UsageError('Name the parts to merge.');
    if (values.out !== undefined && isVideoFile(values.out)) {
      if (values.exposure !== undefined || values.toneMap)
        throw new UsageError('Frames are joined as they are: give --exposure and --tone-map when rendering them.');
      if (values.pass ?? values.passes ?? values.relight)
        throw new UsageError('Frames are joined as they are: choose passes and lights when rendering them.');
      const video = await joinVideo(files, values.out, values.fps, terminalListener());
      const { out, width, height, frames, fps } = video;
      return { json: video, text: `Wrote ${out}: ${width}x${height}, ${counted(frames, 'frame')} at ${fps} a second.` };
    }
    const picture = await mergeParts(files, values, terminalListener());
    const { out, width, height, samples, parts } = picture;
    return {
      json: picture,
      text: `Wrote ${out}: ${width}x${height}, ${samples} samples from ${counted(parts, 'part')}.`,
    };
  },
});
