// Renders a document to an image file, with checkpoints that outlive the tab.
import { encodeExr, encodeJpeg, encodePng } from '../../../formats/images/write-image.ts';
import type { SceneDocument } from '../../../scene/document.ts';
import {
  clearCheckpoint,
  loadCheckpointState,
  loadCheckpointSummary,
  saveCheckpoint,
} from '../../../storage/checkpoints.ts';
import { sceneIdOf } from '../../stills/fingerprint.ts';
import { topRowFirst } from '../../stills/row-order.ts';
import { samplesOf } from '../../stills/state.ts';
import type { RenderStill, StillSettings, StillState } from '../../stills/types.ts';
import type { ExportedImage, ExportOptions, ExportRequest, InterruptedExport } from '../types.ts';

const CHECKPOINT_MS = 10_000;
const MEDIA_TYPES = { png: 'image/png', jpeg: 'image/jpeg', exr: 'image/x-exr' } as const;

function settingsFor({ camera, background, display, sampling }: SceneDocument, request: ExportRequest): StillSettings {
  const transparent = request.transparent ?? background.kind === 'transparent';
  const opaqueKind = background.kind === 'transparent' ? 'color' : background.kind;
  return {
    width: request.width,
    height: request.height,
    camera: request.camera ?? camera,
    background: { ...background, kind: transparent && request.format !== 'jpeg' ? 'transparent' : opaqueKind },
    display: { ...display, denoise: request.denoise ?? display.denoise },
    sampling: { ...sampling, samples: request.samples ?? sampling.samples },
  };
}

/** Storage that is full or blocked costs the export only its safety net. */
const ifPossible = <Result>(action: Promise<Result>): Promise<Result | undefined> => action.catch(() => undefined);

export async function exportImage(
  render: RenderStill,
  document: SceneDocument,
  request: ExportRequest,
  options: ExportOptions,
): Promise<ExportedImage> {
  const sceneId = sceneIdOf(document);
  const earlier = await ifPossible(loadCheckpointSummary<InterruptedExport>());
  const mayResume = earlier !== undefined && sceneIdOf(earlier.document) === sceneId;
  let checkpointed = false;
  const settings = settingsFor(document, request);
  const {
    state: _state,
    display,
    linear,
    ...report
  } = await render(settings, {
    ...options,
    outputs: [request.format === 'exr' ? 'linear' : 'display'],
    sceneId,
    resume: mayResume ? await ifPossible(loadCheckpointState<StillState>()) : undefined,
    checkpointMs: CHECKPOINT_MS,
    async onCheckpoint(state) {
      checkpointed = true;
      await ifPossible(saveCheckpoint<InterruptedExport>({ document, request, samples: samplesOf(state) }, state));
    },
  });
  const bytes = await (request.format === 'exr'
    ? encodeExr(topRowFirst(linear))
    : request.format === 'png'
      ? encodePng(display, settings.camera)
      : encodeJpeg(display, settings.camera));
  if (checkpointed || report.resumedSamples > 0) await ifPossible(clearCheckpoint());
  return { ...report, blob: new Blob([bytes], { type: MEDIA_TYPES[request.format] }) };
}
