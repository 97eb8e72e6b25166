// What lies under a place in the window.
import type { Picked } from '../../render/live/page/live-view.ts';
import { liveView } from '../state/renderer.ts';

/** Undefined outside the picture too. */
export async function pickUnder(clientX: number, clientY: number): Promise<Picked | undefined> {
  const { left, right, top, bottom } = liveView().canvas.getBoundingClientRect();
  const isWithin = clientX > left && clientX < right && clientY > top && clientY < bottom;
  return isWithin ? liveView().pick(liveView().pixelAt(clientX, clientY)) : undefined;
}
