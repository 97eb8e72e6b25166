// A ready-made picture of the opening scene, which a newcomer sees until the first whole sample of it is there.
// index.html starts with the same.
import { effect, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { isFirstLook } from '../scenes/working-scene.ts';
import { writePreference } from '../state/preferences.ts';
import { channel, fatalFault, status } from '../state/renderer.ts';

const shown = signal(true);
let source: string | undefined;

/**
 * Leaves only the poster and what holds it, for Preact to adopt. A new image in its place would have to load and be
 * painted again.
 */
export function clearAroundPoster(root: HTMLElement): void {
  const poster = root.querySelector('.poster');
  source = poster?.getAttribute('src') ?? undefined;
  const clear = (parent: Node): void => {
    for (const child of Array.from(parent.childNodes)) {
      if (child.contains(poster)) clear(child);
      else child.remove();
    }
  };
  clear(root);
}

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
  shown.value ? <img class="poster" src={source} alt="" decoding="sync" /> : null;
