// The stage's size, and the projection onto it of the scene's camera.
import { computed, signal } from '@preact/signals';
import type { Camera } from '../../camera/camera.ts';
import { PANORAMA_ASPECT } from '../../camera/viewport.ts';
import type { Size } from '../../math/size.ts';
import { phone } from '../state/layout.ts';
import { scene, settings } from '../state/scene.ts';
import { projectionFor } from './projection.ts';

/** Of the picture on the stage, in CSS pixels. */
export const stageSize = signal<Size>({ width: 1, height: 1 });
export const stageAspect = computed(() => stageSize.value.width / stageSize.value.height);
export const projection = computed(() => projectionFor(settings.camera.value, stageSize.value));

/** On a phone the stage changes shape with the sheet, so a view keeps the width that it was composed with. */
export const composed = (camera: Camera): Camera =>
  phone.peek() && !frameAspect.peek()
    ? { ...camera, aspect: Math.max(camera.aspect ?? 0, stageAspect.peek()) }
    : camera;

/** The export's width / height, if the scene has chosen one. A 360° picture has its own. */
export const frameAspect = computed(() => {
  const { camera, output } = scene.value;
  return output?.aspect && camera.projection === 'panorama' ? PANORAMA_ASPECT : output?.aspect;
});

/** Keeps the picture, and the marks on it, to the largest rectangle of the frame's shape that `stage` has room for. */
export function fitFrame(stage: HTMLElement, picture: HTMLElement): void {
  const fit = (): void => {
    const [{ clientWidth: width, clientHeight: height }, aspect] = [stage, frameAspect.peek()];
    const size = aspect && { width: Math.min(width, height * aspect), height: Math.min(height, width / aspect) };
    for (const side of ['width', 'height'] as const)
      stage.style.setProperty(`--frame-${side}`, size ? `${Math.max(Math.round(size[side]), 1)}px` : '100%');
    stageSize.value = { width: Math.max(picture.clientWidth, 1), height: Math.max(picture.clientHeight, 1) };
  };
  frameAspect.subscribe(fit);
  new ResizeObserver(fit).observe(stage);
}
