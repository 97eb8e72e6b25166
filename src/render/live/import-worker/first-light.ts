// Lights and exposes a newly opened model before its first picture, so that the picture never jumps.
import type { ScenePacker } from '../../../packing/scene-packer.ts';
import type { SceneAssets } from '../../../scene/persistence/assets.ts';
import { ADDED_STUDIO, describeExposure, inStudio } from '../../../scene/opening/decisions.ts';
import type { SceneDocument } from '../../../scene/document.ts';
import { changeSettings } from '../../../scene/editing/edits.ts';
import type { Opening } from '../../../scene/opening/opening.ts';
import { meterDocument, meterScene, packAside } from '../../light-meter.ts';
import { isViewOfRoom } from '../../room-meter.ts';
import { windowsAround } from '../../windows.ts';
import { firstRoom } from './first-room.ts';

export type Staged = Pick<Opening, 'document' | 'decisions' | 'shows' | 'needsMeter' | 'mayBeIndoors'>;

export interface Lighted extends Pick<Opening, 'document' | 'decisions'> {
  /** Whether the camera stands in a room, by the file's choice or by Raystep's. */
  readonly isIndoors: boolean;
}

/** The file's lights have missed if they reach less than this share of what is in view. */
const HARDLY_LIT = 0.05;
/** A picture within this many stops of the meter's choice may be dim or bright by design. */
const LATITUDE = 1.8;

/** A model whose light is baked in is shown as it is. */
const isExact = ({ display }: SceneDocument): boolean => display.toneMap === 'none';

export async function firstLight(
  staged: Staged,
  packer: ScenePacker,
  load: (document: SceneDocument) => Promise<SceneAssets>,
  aspect: number,
): Promise<Lighted> {
  const scene = packAside(packer, staged.document, await load(staged.document));
  const isRoom = staged.mayBeIndoors && (staged.shows === 'room' || isViewOfRoom(scene, staged.document, aspect));
  const windows = isRoom ? windowsAround(scene, staged.document.camera) : undefined;
  let { document, decisions } = windows && !isExact(staged.document) ? firstRoom(staged, windows) : staged;
  const isIndoors = windows !== undefined || staged.shows === 'room';
  if (!staged.needsMeter) return { document, decisions, isIndoors };

  let reading = meterScene(scene, document, aspect);
  if (reading.lit < HARDLY_LIT && document.environment.source.kind === 'none') {
    document = inStudio(document);
    decisions = [...decisions, ADDED_STUDIO];
    reading = meterDocument(packer, document, await load(document), aspect);
  }
  const { exposure } = reading;
  if (Math.abs(exposure) < LATITUDE) return { document, decisions, isIndoors };
  return {
    document: changeSettings('display', { exposure })(document),
    // A room's is only a first guess, until the renderer has metered it.
    decisions: windows ? decisions : [...decisions, describeExposure(exposure)],
    isIndoors,
  };
}
