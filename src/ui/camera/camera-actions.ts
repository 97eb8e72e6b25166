// Aiming the camera at things in the scene.
import { signal } from '@preact/signals';
import { opticsOf } from '../../camera/viewport.ts';
import { dot, sub, type Vec3 } from '../../math/vector.ts';
import { attempt } from '../notices/toasts.ts';
import { composed, stageAspect } from '../stage/stage-view.ts';
import { liveView } from '../state/renderer.ts';
import { edit, editSettings, settings } from '../state/scene.ts';
import { selectedObject } from '../state/selection.ts';

/** The lens's radius, as a share of the focus distance, that a pinhole opens to so that focusing shows. */
const GENTLE_APERTURE = 0.015;

/** Whether the next click in the picture sets the focus. */
export const focusing = signal(false);

export function toggleFocusing(): void {
  focusing.value = !focusing.value;
}

export function focusOn(point: Vec3): void {
  const camera = settings.camera.value;
  const focusDistance = dot(sub(point, camera.eye), opticsOf(camera).tn);
  editSettings('Focus', 'camera', { focusDistance, aperture: camera.aperture || GENTLE_APERTURE * focusDistance });
  focusing.value = false;
}

/** With nothing selected, frames the whole scene. */
export function frameSelection(): void {
  attempt('The camera could not be aimed', async () => {
    const camera = await liveView().closeView(selectedObject.value?.id, stageAspect.value);
    edit('Frame', (document) => ({ ...document, camera: composed(camera) }));
  });
}
