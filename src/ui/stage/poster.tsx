// A ready-made picture of the opening scene, which a newcomer sees until the first whole sample of it is there. index.html starts with the same.
import { effect, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { GALLERY } from '../../scene/gallery.ts';
import { isFirstLook } from '../scenes/working-scene.ts';
import { writePreference } from '../state/preferences.ts';
import { channel, fatalFault, status } from '../state/renderer.ts';

const shown = signal(true);

/** To be called once the scene to start with is known. */
export function retirePoster(): void {
  effect(() => {
    if (
      !isFirstLook.value ||
      (status.value?.samples ?? 0) > 0 ||
      channel.value !== 'color' ||
      fatalFault.value !== undefined
    )
      shown.value = false;
  });
  // Tells public/first-paint.js that the next visit will bring back another scene.
  isFirstLook.subscribe((first) => writePreference('own-scene', first ? undefined : 'yes'));
}

export const Poster = (): VNode | null =>
  shown.value ? <img class="poster" src={`./gallery/${GALLERY[0].id}.jpg`} alt="" /> : null;
