// Aiming a light, and giving it a measured beam.
import { hashOf } from '../../scene/asset-hashes.ts';
import type { LightObject } from '../../scene/document.ts';
import { changeLamp, changeTransform, findObject } from '../../scene/edits.ts';
import { aimedAt, mirroredAt } from '../../scene/transforming.ts';
import { pickFiles } from '../files/gather.ts';
import { baseName, keepAssets } from '../files/importing.ts';
import { attempt } from '../notices/toasts.ts';
import { askForClick } from '../stage/click-request.ts';
import { edit, endGesture, scene, settings } from '../state/scene.ts';

export function aimAtTarget({ id, transform: { position } }: LightObject): void {
  edit('Aim', changeTransform(id, { rotation: aimedAt(position, settings.camera.value.target) }));
}

export const HIGHLIGHT_PROMPT = 'Click where the highlight should be';

export function placeHighlight({ id }: LightObject): void {
  askForClick(HIGHLIGHT_PROMPT, ({ owner, position, normal, sight }) => {
    const light = findObject(scene.value, id);
    endGesture();
    if (light && owner?.objectId !== id) edit('Place highlight', changeTransform(id, mirroredAt(light.transform, settings.camera.value.target, position, normal, sight)));
  });
}

export function chooseProfile({ id }: LightObject): void {
  const picked = pickFiles();
  attempt('The profile could not be used', async () => {
    const [given] = await picked;
    if (!given) return;
    const [name, bytes] = [baseName(given.path), new Uint8Array(await given.file.arrayBuffer())];
    // Read here first, so that a broken file never enters the scene.
    (await import('../../formats/ies.ts')).readIes(name, bytes);
    const hash = await hashOf(bytes);
    keepAssets(new Map([[hash, bytes]]));
    endGesture();
    edit('IES profile', changeLamp(id, { profile: { name, hash } }));
  });
}
