// Whether the user is laying lines along a backplate's edges, and how the camera moves meanwhile.
import { signal } from '@preact/signals';
import { pan, zoom } from '../../camera/orbit.ts';
import { RADIANS_PER_SIDE, type Moves } from '../orbit-controls.ts';
import { tab } from '../state/layout.ts';
import { settings, sitting } from '../state/scene.ts';

export const matching = signal(false);

/** An orbit would undo the match, so a drag carries the model across the photograph. */
export const PLACING: Moves = {
  turn: (camera, right, down) => pan(camera, right / RADIANS_PER_SIDE, down / RADIANS_PER_SIDE),
  slide: pan,
  zoom,
};

const stop = (): void => void (matching.value = false);
sitting.subscribe(stop);
tab.subscribe(stop);
settings.background.subscribe(({ kind }) => kind === 'photo' || stop());
