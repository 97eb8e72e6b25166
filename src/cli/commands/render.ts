// `raystep render`: a model or a saved scene to an image file or a video.
import { shapeFor } from '../../camera/viewport.ts';
import { FORMAT_NAMES } from '../../formats/registry.ts';
import type { Still } from '../../render/stills/types.ts';
import { pictureSize } from '../../node/opening/adjust-scene.ts';
import { renderAllViews } from '../../node/pictures/all-views.ts';
import { Checkpoint } from '../../node/pictures/checkpoint.ts';
import { defineCommand, oneFile, say, sayDecisions, warnOnce, type Outcome } from '../command.ts';
import { UsageError } from '../flags/parse.ts';
import { abortOnSignals } from '../terminal/interruption.ts';
import { openScene, type OpenScene } from '../../node/opening/open-scene.ts';
import { prepareOutput } from '../../node/files/output.ts';
import { formatDuration, progressBar, showStatus } from '../terminal/progress-bar.ts';
import { DEFAULT_CHECKPOINT_SECONDS, RENDER_FLAGS, type RenderValues } from '../flags/render-flags.ts';
import { renderJob } from '../../node/jobs/render-job.ts';
import { findResumption } from '../../node/pictures/resumption.ts';
import { asksForVideo, renderVideo } from '../../node/video/render-video.ts';

const INTRODUCTION = `Usage: raystep render FILE --out IMAGE [options]

FILE is a model, a ZIP archive or a folder that holds one, or a .raystep scene.
Models: ${FORMAT_NAMES}.
A model is seen from its first camera, or else from above and to one side.
A scene keeps its own settings unless told otherwise.

Ctrl-C writes the picture so far. After that, or a kill, the same command
carries on from IMAGE.checkpoint.

A video is an MP4, a GIF or numbered images. It plays a clip, or else is a turntable.

Examples:
  raystep render chair.glb --out chair.png --floor shadow --denoise
  raystep render chair.glb --out chair.mp4 --turntable --denoise
  raystep render robot.glb --out walk-####.png --clip Walk --frames 0-23`;

const STOP_REASONS = { samples: '', noise: ', clean enough', time: ', time limit reached', cancel: ', interrupted' };

function outcomeOf(still: Still, { document, decisions }: OpenScene, out: string, warnings: Set<string>): Outcome {
  const { backend, software, samples, resumedSamples, stoppedBy, setupMs, renderMs, state: { width, height } } = still;
  const effort = `${samples} ${samples === 1 ? 'sample' : 'samples'} on ${backend} in ${formatDuration(setupMs + renderMs)}`;
  return {
    json: { out, width, height, backend, software, samples, resumedSamples, stoppedBy, setupMs, renderMs, exposure: document.display.exposure, decisions, warnings: [...warnings] },
    text: `Wrote ${out}: ${width}x${height}, ${effort}${STOP_REASONS[stoppedBy]}.`,
  };
}

async function run(files: string[], values: RenderValues): Promise<Outcome> {
  const { backend, threads, firstSample, checkpoint: checkpointSeconds = DEFAULT_CHECKPOINT_SECONDS } = values;
  const path = oneFile(files);
  if (values.denoise && values.noDenoise) throw new UsageError('Give --denoise or --no-denoise, not both.');
  if (values.allViews) return renderAllViews(path, values, (each) => run(files, each));
  if (asksForVideo(values)) return renderVideo(path, values);
  const output = await prepareOutput(values.out);
  showStatus('Reading');
  const scene = await openScene(path, values);
  const size = pictureSize(values, shapeFor(scene.document.camera));

  const warnings = new Set<string>();
  const onWarnings = (messages: readonly string[]): void => warnOnce(warnings, messages);
  onWarnings(scene.warnings);
  sayDecisions(scene.decisions);

  const stop = new AbortController();
  const checkpoint = checkpointSeconds > 0 ? new Checkpoint(output.path, scene.document) : undefined;
  let refusal: Error | undefined;
  const resumption = await findResumption(checkpoint, values.resume, (error) => {
    refusal = error;
    stop.abort();
  });
  const drawBar = progressBar(scene.document.sampling.samples);

  let hasNewSamples = false;
  abortOnSignals(stop, () => hasNewSamples);
  const still = await renderJob({
    scene, size, firstSample, backend, threads, onWarnings,
    options: {
      outputs: output.needs,
      startedAt: 0,
      signal: stop.signal,
      resume: resumption.state,
      checkpointMs: 1000 * checkpointSeconds,
      onCheckpoint: checkpoint && ((state) => {
        hasNewSamples = true;
        return checkpoint.write(state);
      }),
      onProgress(progress) {
        hasNewSamples ||= progress.samples > progress.resumedSamples;
        resumption.hear(progress);
        drawBar(progress);
      },
    },
  });
  resumption.hear(still);
  showStatus('');
  if (refusal) throw refusal;
  if (still.software) say(`No GPU was found, so ${still.backend} ran on the browser's software adapter. webasm is faster here.`);

  if (still.stoppedBy === 'cancel') await checkpoint?.write(still.state);
  await output.write(still, { state: still.state, look: scene.document });
  if (still.stoppedBy !== 'cancel') await checkpoint?.remove();
  return outcomeOf(still, scene, output.path, warnings);
}

export const command = defineCommand({ introduction: INTRODUCTION, flags: RENDER_FLAGS, run });
