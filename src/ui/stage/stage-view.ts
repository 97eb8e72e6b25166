// The stage's size, and the projection onto it of the scene's camera.
import { computed, signal } from '@preact/signals';
import type { Camera } from '../../camera/camera.ts';
import type { Size } from '../../math/size.ts';
import { phone } from '../state/layout.ts';
import { settings } from '../state/scene.ts';
import { projectionFor } from './projection.ts';

/** In CSS pixels. */
export const stageSize = signal<Size>({ width: 1, height: 1 });
export const stageAspect = computed(() => stageSize.value.width / stageSize.value.height);
export const projection = computed(() => projectionFor(settings.camera.value, stageSize.value));

/** On a phone the stage changes shape with the sheet, so a view keeps the width that it was composed with. */
export const composed = (camera: Camera): Camera =>
  phone.peek() ? { ...camera, aspect: Math.max(camera.aspect ?? 0, stageAspect.peek()) } : camera;

export function trackStageSize(stage: HTMLElement): void {
  const measure = (): void => {
    stageSize.value = { width: Math.max(stage.clientWidth, 1), height: Math.max(stage.clientHeight, 1) };
  };
  measure();
  new ResizeObserver(measure).observe(stage);
}
