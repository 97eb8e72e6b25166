// What a click in the picture does: inspect a pixel, set the focus, answer a tool, walk there, or select.
import type { Picked } from '../../render/live/page/live-view.ts';
import { focusing, focusOn } from '../camera/camera-actions.ts';
import { isWalking, walk } from '../camera/walk-mode.ts';
import { inspectPixel } from '../inspector/inspection.ts';
import { attempt } from '../notices/toasts.ts';
import { tab } from '../state/layout.ts';
import { liveView, sceneInfo } from '../state/renderer.ts';
import { select, selection } from '../state/selection.ts';
import { clickRequest } from './click-request.ts';

/** The object is selected at once, and its part when the list of those is here. */
async function selectPicked(picked: Picked | undefined, adds: boolean): Promise<void> {
  const id = picked?.owner?.objectId;
  if (id !== selection.value?.id) select(id);
  if (id === undefined) return;
  tab.value = 'objects';
  const { partAt, selectParts, selectsSeveral } = await import('../parts/chosen-parts.ts');
  const paths = (await partAt(picked))?.parts.map(({ path }) => path) ?? [];
  if (id === selection.value?.id) selectParts(id, paths, adds || selectsSeveral.value);
}

export function tapAt(clientX: number, clientY: number, adds = false): void {
  if (!sceneInfo.value) return;
  const pixel = liveView().pixelAt(clientX, clientY);
  if (tab.value === 'rays' && !focusing.value) return inspectPixel(pixel);

  attempt('Nothing could be picked there', async () => {
    const picked = await liveView().pick(pixel);
    if (focusing.value) return picked && focusOn(picked.position);
    if (clickRequest.value) return picked && clickRequest.value.use(picked);
    if (isWalking.value) return picked && walk.value?.goTo(picked.position);
    await selectPicked(picked, adds);
  });
}
