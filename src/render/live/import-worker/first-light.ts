// Lights and exposes a newly opened model before its first picture, so that the picture never jumps.
import type { ScenePacker } from '../../../packing/scene-packer.ts';
import type { SceneAssets } from '../../../scene/persistence/assets.ts';
import { ADDED_STUDIO, describeExposure, inStudio } from '../../../scene/opening/decisions.ts';
import type { SceneDocument } from '../../../scene/document.ts';
import { changeSettings } from '../../../scene/editing/edits.ts';
import { meterDocument } from '../../light-meter.ts';

export interface Lighted {
  readonly document: SceneDocument;
  readonly decisions: readonly string[];
}

/** The file's lights have missed if they reach less than this share of what is in view. */
const HARDLY_LIT = 0.05;
/** A picture within this many stops of the meter's choice may be dim or bright by design. */
const LATITUDE = 1.8;

export async function firstLight(
  staged: SceneDocument,
  packer: ScenePacker,
  load: (document: SceneDocument) => Promise<SceneAssets>,
  aspect: number,
): Promise<Lighted> {
  const decisions: string[] = [];
  let document = staged;
  let reading = meterDocument(packer, document, await load(document), aspect);
  if (reading.lit < HARDLY_LIT && document.environment.source.kind === 'none') {
    document = inStudio(document);
    decisions.push(ADDED_STUDIO);
    reading = meterDocument(packer, document, await load(document), aspect);
  }
  const { exposure } = reading;
  if (Math.abs(exposure) < LATITUDE) return { document, decisions };
  return {
    document: changeSettings('display', { exposure })(document),
    decisions: [...decisions, describeExposure(exposure)],
  };
}
