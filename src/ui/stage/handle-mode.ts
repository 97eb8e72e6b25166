// What the selected object's handles do, and whether they snap.
import { computed, signal } from '@preact/signals';
import type { SceneObject } from '../../scene/document.ts';
import { hasArea } from '../../scene/lighting/lamps.ts';
import { selectedObject } from '../state/selection.ts';

export type HandleMode = 'move' | 'rotate' | 'scale';

export const hasSize = (object: SceneObject): boolean =>
  object.kind === 'light' ? hasArea(object.light.type) : object.kind !== 'section';

const wanted = signal<HandleMode>('move');

export const handleMode = computed(() =>
  wanted.value === 'scale' && selectedObject.value && !hasSize(selectedObject.value) ? 'move' : wanted.value,
);
export const snapping = signal(false);

export function setHandleMode(mode: HandleMode): void {
  wanted.value = mode;
}
