// Aiming a light, and giving it a measured beam.
import type { DroppedFile } from '../../render/live/page/live-view.ts';
import { hashOf } from '../../scene/persistence/asset-hashes.ts';
import type { Lamp, LightObject } from '../../scene/document.ts';
import { changeLamp, changeTransform, findObject } from '../../scene/editing/edits.ts';
import { aimedAt, mirroredAt } from '../../scene/editing/transforming.ts';
import { pickFiles } from '../files/gather.ts';
import { baseName, keepAssets } from '../files/importing.ts';
import { attempt } from '../notices/toasts.ts';
import { askForClick } from '../stage/click-request.ts';
import { edit, endGesture, scene, settings } from '../state/scene.ts';
import { selectedObject } from '../state/selection.ts';
import { addLight } from './adding.ts';

export function aimAtTarget({ id, transform: { position } }: LightObject): void {
  edit('Aim', changeTransform(id, { rotation: aimedAt(position, settings.camera.value.target) }));
}

export const HIGHLIGHT_PROMPT = 'Click where the highlight should be';

export function placeHighlight({ id }: LightObject): void {
  askForClick(HIGHLIGHT_PROMPT, ({ owner, position, normal, sight }) => {
    const light = findObject(scene.value, id);
    endGesture();
    if (light && owner?.objectId !== id)
      edit(
        'Place highlight',
        changeTransform(id, mirroredAt(light.transform, settings.camera.value.target, position, normal, sight)),
      );
  });
}

/** Read here first, so that a broken file never enters the scene. */
async function keepProfile({ path, file }: DroppedFile): Promise<Lamp['profile']> {
  const [name, bytes] = [baseName(path), new Uint8Array(await file.arrayBuffer())];
  (await import('../../formats/ies/ies.ts')).readIes(name, bytes);
  const hash = await hashOf(bytes);
  keepAssets(new Map([[hash, bytes]]));
  return { name, hash };
}

/** For the selected point or spot light, or else for a new one. */
export async function applyProfile(file: DroppedFile): Promise<void> {
  const selected = selectedObject.value;
  const profile = await keepProfile(file);
  if (selected?.kind !== 'light' || !['point', 'spot'].includes(selected.light.type)) return addLight('point', profile);
  endGesture();
  edit('IES profile', changeLamp(selected.id, { profile }));
}

export function chooseProfile(): void {
  const picked = pickFiles();
  attempt('The profile could not be used', async () => {
    const [file] = await picked;
    if (file) await applyProfile(file);
  });
}
