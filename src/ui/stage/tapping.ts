// What a click in the picture does: inspect a pixel, set the focus, answer a tool, walk there, or select.
import type { Picked } from '../../render/live/page/live-view.ts';
import { findObject } from '../../scene/editing/edits.ts';
import { materialInVariant } from '../../scene/editing/variants.ts';
import { focusing, focusOn } from '../camera/camera-actions.ts';
import { isWalking, walk } from '../camera/walk-mode.ts';
import { inspectPixel } from '../inspector/inspection.ts';
import { attempt } from '../notices/toasts.ts';
import { tab } from '../state/layout.ts';
import { liveView, sceneInfo } from '../state/renderer.ts';
import { scene } from '../state/scene.ts';
import { select } from '../state/selection.ts';
import { clickRequest } from './click-request.ts';

function materialOf({ objectId, part }: NonNullable<Picked['owner']>): number | undefined {
  const [object, info] = [findObject(scene.value, objectId), sceneInfo.value?.models[objectId]];
  return object?.kind === 'model' && info?.parts[part]
    ? materialInVariant(info, info.parts[part], object.variant)
    : undefined;
}

export function tapAt(clientX: number, clientY: number): void {
  if (!sceneInfo.value) return;
  const pixel = liveView().pixelAt(clientX, clientY);
  if (tab.value === 'rays' && !focusing.value) return inspectPixel(pixel);

  attempt('Nothing could be picked there', async () => {
    const picked = await liveView().pick(pixel);
    if (focusing.value) return picked && focusOn(picked.position);
    if (clickRequest.value) return picked && clickRequest.value.use(picked);
    if (isWalking.value) return picked && walk.value?.goTo(picked.position);
    const owner = picked?.owner;
    select(owner?.objectId, owner && materialOf(owner));
    if (owner) tab.value = 'objects';
  });
}
