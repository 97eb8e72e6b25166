// Whether the user is walking about in the scene, rather than orbiting it. That is part of the camera, so undo, saved
// views and reloads all keep it. The walking itself is loaded when it is first needed.
import { computed, effect, signal } from '@preact/signals';
import { attempt } from '../notices/toasts.ts';
import type { Moves } from '../orbit-controls.ts';
import { edit, settings, sitting } from '../state/scene.ts';
import { LOOKING } from './looking.ts';
import type { Walk } from './walking.ts';

export const isWalking = computed(() => settings.camera.value.walking === true);
export const walk = signal<Walk>();

/** Until the walk is ready the walker can only look around, as an orbit would leave the room. */
export const walkingMoves = (): Moves | undefined => (isWalking.peek() ? (walk.peek()?.moves ?? LOOKING) : undefined);

export function stopWalking(): void {
  if (isWalking.peek())
    edit('Stop walking', ({ camera: { walking: _, ...camera }, ...document }) => ({ ...document, camera }));
}

export function toggleWalking(): void {
  if (isWalking.peek()) stopWalking();
  else attempt('The walk could not start', async () => (await import('./walking.ts')).stepIn());
}

export function followWalking(): void {
  // A pace suits only the scene that it was chosen for.
  const walkedIn = computed(() => (isWalking.value ? sitting.value : undefined));
  effect(() => {
    if (!walkedIn.value) return undefined;
    const over = new AbortController();
    attempt('The walk could not start', async () => {
      const { beginWalk } = await import('./walking.ts');
      const begun = await beginWalk(over.signal);
      if (!over.signal.aborted) walk.value = begun;
    });
    return () => {
      over.abort();
      walk.value = undefined;
    };
  });
}
