// Renders a document to an image file, with checkpoints that outlive the tab.
import { encodeJpeg, encodePng, encodeWebp } from '../../../formats/images/write-image.ts';
import { loadCheckpoint, saveCheckpoint } from '../../../storage/exports.ts';
import { exrOf } from '../../stills/exr.ts';
import { sceneIdOf } from '../../stills/fingerprint.ts';
import { samplesOf } from '../../stills/state.ts';
import type { RenderStill, StillOptions, StillState } from '../../stills/types.ts';
import type { ExportedImage, ExportOptions, ExportRequest } from '../types.ts';

const CHECKPOINT_MS = 10_000;
const ENCODERS = { png: encodePng, jpeg: encodeJpeg, webp: encodeWebp };

/** Storage that is full or blocked costs the export only its safety net. */
async function checkpointing(id: string): Promise<Pick<StillOptions, 'resume' | 'checkpointMs' | 'onCheckpoint'>> {
  return {
    resume: await loadCheckpoint<StillState>(id).catch(() => undefined),
    checkpointMs: CHECKPOINT_MS,
    onCheckpoint: (state) => saveCheckpoint(id, samplesOf(state), state).catch(() => undefined),
  };
}

/** A cancel rejects. */
export async function exportImage(
  render: RenderStill,
  { document, format, width, height }: ExportRequest,
  { exportId, ...options }: ExportOptions,
): Promise<ExportedImage> {
  const { pass, passes } = document.output ?? {};
  const { state, display, linear, ...report } = await render(
    { ...document, width, height, pass, passes },
    {
      ...options,
      ...(exportId !== undefined && (await checkpointing(exportId))),
      outputs: [format === 'exr' ? 'linear' : 'display'],
      sceneId: sceneIdOf(document),
    },
  );
  options.signal?.throwIfAborted();
  const bytes =
    format === 'exr' ? exrOf(linear, state, passes, document.display) : ENCODERS[format](display, document.camera);
  return { ...report, bytes: await bytes };
}
