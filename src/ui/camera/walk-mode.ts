// Whether the user is walking about in the scene, rather than orbiting it. The walking itself is loaded when it is
// first needed.
import { signal } from '@preact/signals';
import type { Vec3 } from '../../math/vector.ts';
import { attempt } from '../notices/toasts.ts';
import type { Moves } from '../orbit-controls.ts';
import { sitting } from '../state/scene.ts';

export interface Walk {
  /** What drags, pinches and the wheel do meanwhile. */
  readonly moves: Moves;
  goTo(point: Vec3): void;
  end(): void;
}

export const walk = signal<Walk>();

export function stopWalking(): void {
  walk.peek()?.end();
  walk.value = undefined;
}

export function startWalking(): void {
  attempt('The walk could not start', async () => {
    const { beginWalk } = await import('./walking.ts');
    const begun = await beginWalk();
    stopWalking();
    walk.value = begun?.();
  });
}

export const toggleWalking = (): void => (walk.peek() ? stopWalking() : startWalking());

// A pace suits only the scene that it was chosen for.
sitting.subscribe(stopWalking);
