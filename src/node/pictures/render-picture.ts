// Renders a file to one image file or part, with checkpoints on the way.
import type { Size } from '../../math/size.ts';
import type { StillReport } from '../../render/stills/types.ts';
import { prepareOutput, type Output } from '../files/output.ts';
import { withRenderer, type Render } from '../jobs/render-job.ts';
import { warnOnce, type RenderListener } from '../listener.ts';
import { pictureSize } from '../opening/adjust-scene.ts';
import { openScene } from '../opening/open-scene.ts';
import { DEFAULT_CHECKPOINT_SECONDS, type RenderOptions } from '../options/options.ts';
import { Checkpoint } from './checkpoint.ts';
import { findResumption } from './resumption.ts';

export interface PictureResult
  extends
    Size,
    Pick<StillReport, 'backend' | 'software' | 'samples' | 'resumedSamples' | 'stoppedBy' | 'setupMs' | 'renderMs'> {
  readonly out: string;
  readonly exposure: number;
  readonly decisions: readonly string[];
  readonly warnings: readonly string[];
}

/** Times, and the time limit, count from the start of the process. */
export async function renderPicture(
  path: string,
  options: RenderOptions,
  listener: RenderListener,
): Promise<PictureResult> {
  const output = await prepareOutput(options.out);
  return withRenderer(options, (render) => renderWith(render, path, output, options, listener));
}

export async function renderWith(
  render: Render,
  path: string,
  output: Output,
  options: RenderOptions,
  listener: RenderListener,
  startedAt = 0,
): Promise<PictureResult> {
  const { firstSample, checkpoint: checkpointSeconds = DEFAULT_CHECKPOINT_SECONDS } = options;
  listener.onActivity('Reading');
  const scene = await openScene(path, options);
  const size = pictureSize(options, scene.document);

  const warnings = new Set<string>();
  const onWarnings = warnOnce(warnings, listener);
  onWarnings(scene.warnings);
  listener.onDecisions(scene.decisions);

  const stop = new AbortController();
  const checkpoint = checkpointSeconds > 0 ? new Checkpoint(output.path, scene.document, listener) : undefined;
  let refusal: Error | undefined;
  const resumption = await findResumption(checkpoint, options.resume, listener, (error) => {
    refusal = error;
    stop.abort();
  });

  let hasNewSamples = false;
  listener.onStart(stop, () => hasNewSamples);
  const still = await render({
    scene,
    size,
    firstSample,
    onWarnings,
    options: {
      outputs: output.needs,
      startedAt,
      signal: stop.signal,
      resume: resumption.state,
      checkpointMs: 1000 * checkpointSeconds,
      onCheckpoint:
        checkpoint &&
        ((state) => {
          hasNewSamples = true;
          return checkpoint.write(state);
        }),
      onProgress(progress) {
        hasNewSamples ||= progress.samples > progress.resumedSamples;
        resumption.hear(progress);
        listener.onPictureProgress(progress, scene.document.sampling.samples);
      },
    },
  });
  resumption.hear(still);
  listener.onActivity('');
  if (refusal) throw refusal;
  if (still.software)
    listener.onNotice(
      `No GPU was found, so ${still.backend} ran on the browser's software adapter. webasm is faster here.`,
    );

  if (still.stoppedBy === 'cancel') await checkpoint?.write(still.state);
  await output.write(still, { state: still.state, look: scene.document });
  if (still.stoppedBy !== 'cancel') await checkpoint?.remove();

  const {
    software,
    samples,
    resumedSamples,
    stoppedBy,
    setupMs,
    renderMs,
    state: { width, height },
  } = still;
  return {
    out: output.path,
    width,
    height,
    backend: still.backend,
    software,
    samples,
    resumedSamples,
    stoppedBy,
    setupMs,
    renderMs,
    exposure: scene.document.display.exposure,
    decisions: scene.decisions,
    warnings: [...warnings],
  };
}
