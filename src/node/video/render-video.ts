// Renders a video: each frame to an image file, and then, for an MP4 or a GIF, those files to one.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Size } from '../../math/size.ts';
import { sceneIdOf } from '../../render/stills/fingerprint.ts';
import type { StillReport } from '../../render/stills/types.ts';
import { VideoPace } from '../../render/stills/video-pace.ts';
import { frameDocument } from '../../scene/motion/video-frames.ts';
import { UsageError } from '../errors.ts';
import { checkWritable } from '../files/atomic-file.ts';
import { prepareOutput } from '../files/output.ts';
import { withRenderer } from '../jobs/render-job.ts';
import { warnOnce, type RenderListener } from '../listener.ts';
import { pictureSize } from '../opening/adjust-scene.ts';
import { openScene } from '../opening/open-scene.ts';
import type { RenderOptions } from '../options/options.ts';
import { FrameFiles, numbered } from './frame-files.ts';
import { framedThroughout, planVideo, type PlannedVideo } from './plan.ts';
import { checkVideo, isVideoFile, writeVideo } from './video-file.ts';

export interface VideoResult extends Size, Pick<StillReport, 'backend' | 'software' | 'samples'> {
  readonly out: string;
  /** The video's file, or else its numbered images. */
  readonly written: readonly string[];
  readonly frames: number;
  readonly firstFrame: number;
  readonly totalFrames: number;
  readonly fps: number;
  readonly resumedFrames: number;
  readonly exposure: number;
  /** Since the start of the process. */
  readonly renderMs: number;
  readonly warnings: readonly string[];
}

const STILL_ONLY = [
  ['timeLimit', '--time-limit'],
  ['firstSample', '--first-sample'],
  ['resume', '--resume'],
] as const;

/** A lone # may be part of a picture's name. */
export function asksForVideo({
  out = '',
  clip,
  turntable,
  cameraPath,
  day,
  duration,
  fps,
  frames,
}: RenderOptions): boolean {
  const hasNumber = /##|%0\dd/.test(basename(out));
  return (
    isVideoFile(out) ||
    [turntable, cameraPath, day, duration, fps, frames].some((value) => value !== undefined) ||
    (hasNumber && clip !== undefined)
  );
}

async function checkRequest(options: RenderOptions): Promise<string> {
  const { out } = options;
  if (out === undefined)
    throw new UsageError('Say where to write the video, as in --out video.mp4 or --out frame-####.png.');
  const misplaced = STILL_ONLY.find(([name]) => options[name] !== undefined);
  if (misplaced)
    throw new UsageError(`${misplaced[1]} is for one picture. All the frames of a video take the same samples.`);
  if (isVideoFile(out)) await checkWritable(out);
  else if (/\.(png|jpe?g|webp|exr|pfm)$/i.test(out)) await checkWritable(numbered(out, options.frames?.first ?? 0));
  else
    throw new UsageError(
      `For a video, --out takes a name that ends in .mp4 or .gif, or numbered images such as frame-####.png, not "${out}".`,
    );
  return out;
}

function fingerprintOf({ document, plan }: PlannedVideo, size: Size): string {
  const { camera, views, background, display, sampling } = document;
  return createHash('sha256')
    .update(
      JSON.stringify([
        sceneIdOf(document),
        camera,
        background,
        display,
        sampling,
        plan,
        size,
        plan.cameraPath && views,
      ]),
    )
    .digest('hex');
}

export async function renderVideo(
  path: string,
  options: RenderOptions,
  listener: RenderListener,
): Promise<VideoResult> {
  const out = await checkRequest(options);
  listener.onActivity('Reading');
  const scene = await openScene(path, options);
  const assets = await scene.loader.load(scene.document);
  const asked = pictureSize(options, scene.document);
  const planned = planVideo(scene.document, assets, options);
  const { plan, range } = planned;
  const size = isVideoFile(out) ? checkVideo(out, asked, plan.fps) : asked;
  const document = scene.isFramed ? framedThroughout(planned, assets, size.width / size.height) : planned.document;

  const warnings = new Set<string>();
  const onWarnings = warnOnce(warnings, listener);
  onWarnings(scene.warnings);
  listener.onDecisions(scene.decisions);
  if (size.width !== asked.width || size.height !== asked.height)
    onWarnings([`An MP4's sides must be even, so it is ${size.width}x${size.height}.`]);

  const files = new FrameFiles(
    out,
    range,
    options.frames !== undefined && !isVideoFile(out),
    fingerprintOf({ ...planned, document }, size),
  );
  const { paths } = files;
  const resumedFrames = await files.open(listener);
  if (resumedFrames > 0) listener.onNotice(`Carrying on from ${resumedFrames} of ${paths.length} frames.`);

  const stop = new AbortController();
  listener.onStart(stop, () => true);
  const pace = new VideoPace(paths.length, resumedFrames);
  let done = resumedFrames;
  let last: StillReport | undefined;
  await withRenderer(options, async (render) => {
    for (; done < paths.length && !stop.signal.aborted; done++) {
      const output = await prepareOutput(paths[done]);
      const frame = frameDocument(document, plan, range.first + done, ({ source }) => assets.model(source));
      const still = await render({
        scene: { ...scene, document: frame },
        size,
        onWarnings,
        options: {
          outputs: output.needs,
          signal: stop.signal,
          onProgress: (progress) => listener.onVideoProgress(pace.progress(progress)),
        },
      });
      if (still.stoppedBy === 'cancel') return;
      await output.write(still, { state: still.state, look: frame });
      await files.note(done + 1);
      pace.finishFrame();
      last = still;
    }
  });
  listener.onActivity('');
  try {
    stop.signal.throwIfAborted();
    if (isVideoFile(out)) await writeVideo(out, paths, plan.fps, listener, stop.signal);
  } catch (error) {
    throw stop.signal.aborted
      ? new Error(`Stopped after ${done} of ${paths.length} frames. The same command carries on from there.`)
      : error;
  }
  await files.close();

  const { backend = options.backend ?? 'webasm', software = false } = last ?? {};
  return {
    out,
    written: isVideoFile(out) ? [out] : paths,
    ...size,
    frames: paths.length,
    firstFrame: range.first,
    totalFrames: plan.frames,
    fps: plan.fps,
    resumedFrames,
    backend,
    software,
    samples: document.sampling.samples,
    exposure: document.display.exposure,
    renderMs: performance.now(),
    warnings: [...warnings],
  };
}
