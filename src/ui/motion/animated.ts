// The model that the timeline is about.
import { computed, signal } from '@preact/signals';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import type { Clip } from '../../scene/motion/motion.ts';
import { sceneInfo } from '../state/renderer.ts';
import { objects } from '../state/scene.ts';
import { selection } from '../state/selection.ts';

export interface Animated {
  readonly object: ModelObject;
  readonly info: ModelInfo;
  readonly clips: readonly Clip[];
}

/** The visible models that have clips. */
export const allAnimated = computed(() =>
  objects.value.flatMap((object): Animated[] => {
    const info = sceneInfo.value?.models[object.id];
    return object.kind === 'model' && object.visible && info?.motion?.clips.length
      ? [{ object, info, clips: info.motion.clips }]
      : [];
  }),
);

/** The selected one, or else the first. */
export const animated = computed(
  () => allAnimated.value.find(({ object }) => object.id === selection.value?.id) ?? allAnimated.value.at(0),
);
export const hasClips = computed(() => animated.value !== undefined);

/** Stands for one spell of playing its clip. */
export const playing = signal<object>();
