// The models that were opened together with the one that is shown, for an export of them all.
import { computed, signal } from '@preact/signals';
import type { DroppedFile } from '../../render/live/types.ts';
import { sitting } from '../state/scene.ts';
import type { Sitting } from '../state/sitting.ts';

export interface DroppedSet {
  readonly files: readonly DroppedFile[];
  /** The paths of the models among them. */
  readonly entries: readonly string[];
}

const latest = signal<DroppedSet & { readonly sitting: Sitting }>();

export const droppedSet = computed(() => (latest.value?.sitting === sitting.value ? latest.value : undefined));

/** For the scene that has just been opened from them. */
export function keepDroppedSet(set: DroppedSet): void {
  latest.value = { ...set, sitting: sitting.peek() };
}
