// A tool's wish to be shown a place in the picture. It holds for one click after another, until it is withdrawn.
import { signal } from '@preact/signals';
import type { Picked } from '../../render/live/page/live-view.ts';
import { selection } from '../state/selection.ts';

interface ClickRequest {
  readonly prompt: string;
  readonly use: (picked: Picked) => void;
}

export const clickRequest = signal<ClickRequest>();

export function withdrawClickRequest(): void {
  clickRequest.value = undefined;
}

/** Asking again for the same withdraws the request, as a second press of its button should. */
export function askForClick(prompt: string, use: ClickRequest['use']): void {
  clickRequest.value = clickRequest.value?.prompt === prompt ? undefined : { prompt, use };
}

selection.subscribe(withdrawClickRequest);
