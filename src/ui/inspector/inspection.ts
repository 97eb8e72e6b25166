// Which sample is being inspected, and its replay.
import { computed, effect, signal } from '@preact/signals';
import type { Camera } from '../../camera/camera.ts';
import type { Inspection, Pixel, Vantage } from '../../render/live/page/live-view.ts';
import { sameJson } from '../../render/live/same-json.ts';
import { attempt } from '../notices/toasts.ts';
import { tab } from '../state/layout.ts';
import { channel, liveView, sceneInfo, status } from '../state/renderer.ts';
import { settings, sitting } from '../state/scene.ts';

/** A sample of one picture. It keeps that picture's camera and size, so the user can orbit round its path. */
export interface Probe {
  readonly pixel: Pixel;
  readonly sample: number;
  readonly from: Vantage;
}

export type Inspected = Inspection & { readonly camera: Camera };

/** Numbers that belong to another question are taken down after this long. A quick answer replaces them unseen. */
const STALE_MS = 150;

export const probe = signal<Probe>();
export const inspected = signal<Inspected>();
/** The scene's camera, for as long as the user has left it to look at a path from the side. */
export const shotCamera = signal<Camera>();
/** 0 is the making of the camera ray; n is the end of the path's nth ray. */
export const currentStep = signal(0);

export function inspectPixel(pixel: Pixel): void {
  const { width, height } = status.value ?? { width: 1, height: 1 };
  probe.value = { pixel, sample: probe.value?.sample ?? 0, from: { camera: settings.camera.value, width, height } };
}

async function replay(asked: Probe, signal: AbortSignal): Promise<void> {
  const result = await liveView().inspect(asked.pixel, asked.sample, asked.from);
  if (signal.aborted) return;
  currentStep.value = Math.min(currentStep.value, result.path.steps.length);
  inspected.value = { ...result, camera: asked.from.camera };
}

/** A new value whenever anything that decides the path has changed. */
const question = computed(() => ({
  asked: probe.value,
  given: [sceneInfo.value, settings.sampling.value, settings.background.value],
}));

export function followProbe(): void {
  effect(() => {
    const { asked } = question.value;
    if (!asked) inspected.value = undefined;
    if (!asked || tab.value !== 'rays') return undefined;
    const stale = new AbortController();
    const earlier = inspected.peek();
    const timer = setTimeout(() => inspected.peek() === earlier && (inspected.value = undefined), STALE_MS);
    attempt('The sample could not be replayed', () => replay(asked, stale.signal));
    return () => {
      clearTimeout(timer);
      stale.abort();
    };
  });
  sitting.subscribe(() => (probe.value = shotCamera.value = undefined));
  // A camera that is set from another tab of the panel is a new shot.
  settings.camera.subscribe((camera) => {
    if (tab.peek() !== 'rays' || sameJson(camera, shotCamera.peek())) shotCamera.value = undefined;
  });
  tab.subscribe(() => (channel.value = 'color'));
}
