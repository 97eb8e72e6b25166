// `raystep render` for a video: each frame to an image file, and then, for an MP4 or a GIF, those files to one.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { shapeFor } from '../../camera/viewport.ts';
import type { Size } from '../../math/size.ts';
import { sceneIdOf } from '../../render/stills/fingerprint.ts';
import type { StillReport } from '../../render/stills/types.ts';
import { VideoPace } from '../../render/stills/video-pace.ts';
import { frameDocument } from '../../scene/motion/video-frames.ts';
import { pictureSize } from '../opening/adjust-scene.ts';
import { checkWritable } from '../files/atomic-file.ts';
import { say, sayDecisions, warnOnce, type Outcome } from '../../cli/command.ts';
import { UsageError } from '../../cli/flags/parse.ts';
import { abortOnSignals } from '../../cli/terminal/interruption.ts';
import { openScene } from '../opening/open-scene.ts';
import { prepareOutput } from '../files/output.ts';
import { formatDuration, showStatus, videoProgressBar } from '../../cli/terminal/progress-bar.ts';
import type { RenderValues } from '../../cli/flags/render-flags.ts';
import { withRenderer } from '../jobs/render-job.ts';
import { FrameFiles, numbered } from './frame-files.ts';
import { framedThroughout, planVideo, type PlannedVideo } from './plan.ts';
import { checkVideo, isVideoFile, writeVideo } from './video-file.ts';

const STILL_ONLY = { timeLimit: '--time-limit', firstSample: '--first-sample', resume: '--resume' } as const;

/** A lone # may be part of a picture's name. */
export function asksForVideo({ out = '', clip, turntable, duration, fps, frames }: RenderValues): boolean {
  const hasNumber = /##|%0\dd/.test(basename(out));
  return isVideoFile(out) || [turntable, duration, fps, frames].some((value) => value !== undefined) || (hasNumber && clip !== undefined);
}

async function checkRequest(values: RenderValues): Promise<string> {
  const { out } = values;
  if (out === undefined) throw new UsageError('Say where to write the video, as in --out video.mp4 or --out frame-####.png.');
  const misplaced = Object.entries(STILL_ONLY).find(([name]) => name in values);
  if (misplaced) throw new UsageError(`${misplaced[1]} is for one picture. All the frames of a video take the same samples.`);
  if (isVideoFile(out)) await checkWritable(out);
  else if (/\.(png|jpe?g|exr|pfm)$/i.test(out)) await checkWritable(numbered(out, values.frames?.first ?? 0));
  else throw new UsageError(`For a video, --out takes a name that ends in .mp4 or .gif, or numbered images such as frame-####.png, not "${out}".`);
  return out;
}

function fingerprintOf({ document, plan }: PlannedVideo, size: Size): string {
  const { camera, background, display, sampling } = document;
  return createHash('sha256').update(JSON.stringify([sceneIdOf(document), camera, background, display, sampling, plan, size])).digest('hex');
}

export async function renderVideo(path: string, values: RenderValues): Promise<Outcome> {
  const out = await checkRequest(values);
  showStatus('Reading');
  const scene = await openScene(path, values);
  const assets = await scene.loader.load(scene.document);
  const asked = pictureSize(values, shapeFor(scene.document.camera));
  const planned = planVideo(scene.document, assets, values);
  const { plan, range } = planned;
  const size = isVideoFile(out) ? checkVideo(out, asked, plan.fps) : asked;
  const document = scene.isFramed ? framedThroughout(planned, assets, size.width / size.height) : planned.document;

  const warnings = new Set<string>();
  const onWarnings = (messages: readonly string[]): void => warnOnce(warnings, messages);
  onWarnings(scene.warnings);
  sayDecisions(scene.decisions);
  if (size.width !== asked.width || size.height !== asked.height) onWarnings([`An MP4's sides must be even, so it is ${size.width}x${size.height}.`]);

  const files = new FrameFiles(out, range, values.frames !== undefined && !isVideoFile(out), fingerprintOf({ ...planned, document }, size));
  const { paths } = files;
  const resumedFrames = await files.open();
  if (resumedFrames > 0) say(`Carrying on from ${resumedFrames} of ${paths.length} frames.`);

  const stop = new AbortController();
  abortOnSignals(stop, () => true);
  const pace = new VideoPace(paths.length, resumedFrames);
  const drawBar = videoProgressBar();
  let done = resumedFrames;
  let last: StillReport | undefined;
  await withRenderer(values, async (render) => {
    for (; done < paths.length && !stop.signal.aborted; done++) {
      const output = await prepareOutput(paths[done]);
      const frame = frameDocument(document, plan, range.first + done, ({ source }) => assets.model(source));
      const still = await render({
        scene: { ...scene, document: frame }, size, onWarnings,
        options: { outputs: output.needs, signal: stop.signal, onProgress: (progress) => drawBar(pace.progress(progress)) },
      });
      if (still.stoppedBy === 'cancel') return;
      await output.write(still, { state: still.state, look: frame });
      await files.note(done + 1);
      pace.finishFrame();
      last = still;
    }
  });
  showStatus('');
  try {
    stop.signal.throwIfAborted();
    if (isVideoFile(out)) await writeVideo(out, paths, plan.fps, stop.signal);
  } catch (error) {
    throw stop.signal.aborted ? new Error(`Stopped after ${done} of ${paths.length} frames. The same command carries on from there.`) : error;
  }
  await files.close();

  const { backend = values.backend ?? 'webasm', software = false } = last ?? {};
  const [{ samples }, { exposure }, renderMs] = [document.sampling, document.display, performance.now()];
  const written = isVideoFile(out) ? out : [...new Set([paths[0], paths.at(-1)])].join(' to ');
  return {
    json: { out, ...size, frames: paths.length, firstFrame: range.first, totalFrames: plan.frames, fps: plan.fps, resumedFrames, backend, software, samples, exposure, renderMs, warnings: [...warnings] },
    text: `Wrote ${written}: ${size.width}x${size.height}, ${paths.length} ${paths.length === 1 ? 'frame' : 'frames'} of ${samples} ${samples === 1 ? 'sample' : 'samples'} on ${backend} in ${formatDuration(renderMs)}.`,
  };
}
