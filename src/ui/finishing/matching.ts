// Whether the user is laying lines along a backplate's edges.
import { signal } from '@preact/signals';
import { tab } from '../state/layout.ts';
import { settings, sitting } from '../state/scene.ts';

export const matching = signal(false);

const stop = (): void => void (matching.value = false);
sitting.subscribe(stop);
tab.subscribe(stop);
settings.background.subscribe(({ kind }) => kind === 'photo' || stop());
