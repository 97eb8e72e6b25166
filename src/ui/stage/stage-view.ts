// The stage's size, and the projection onto it of the scene's camera.
import { computed, signal } from '@preact/signals';
import type { Size } from '../../math/size.ts';
import { settings } from '../state/scene.ts';
import { projectionFor } from './projection.ts';

/** In CSS pixels. */
export const stageSize = signal<Size>({ width: 1, height: 1 });
export const stageAspect = computed(() => stageSize.value.width / stageSize.value.height);
export const projection = computed(() => projectionFor(settings.camera.value, stageSize.value));

export function trackStageSize(stage: HTMLElement): void {
  const measure = (): void => {
    stageSize.value = { width: Math.max(stage.clientWidth, 1), height: Math.max(stage.clientHeight, 1) };
  };
  measure();
  new ResizeObserver(measure).observe(stage);
}
