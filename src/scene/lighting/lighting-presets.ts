// Ready-made environments to choose from.
import type { Environment, EnvironmentSource } from '../document.ts';

/** The panoramas that a document may name. Saved scenes depend on these names. */
export const STUDIO_NAMES = ['studio', 'dark-studio', 'neon', 'overcast', 'product', 'high-key', 'strips'] as const;
export const PHOTOGRAPH_NAMES = ['apartment', 'warehouse', 'city', 'forest', 'sunset', 'night'] as const;
export type StudioName = (typeof STUDIO_NAMES)[number];
export type PhotographName = (typeof PHOTOGRAPH_NAMES)[number];

/** What a model with no light of its own opens in. */
export const NEW_SCENE_LIGHT: EnvironmentSource = { kind: 'preset', name: 'product' };

export interface LightingPreset {
  /** What the command's `--env` takes. */
  readonly id: string;
  readonly name: string;
  readonly environment: Environment;
}

function lighting(
  id: string,
  name: string,
  source: EnvironmentSource = { kind: 'preset', name: id },
  strength = 1,
): LightingPreset {
  return { id, name, environment: { source, rotation: 0, strength } };
}

export const LIGHTING_PRESETS: readonly LightingPreset[] = [
  lighting('product', 'Product'),
  lighting('high-key', 'High key'),
  lighting('strips', 'Strips'),
  lighting('studio', 'Studio'),
  lighting('dark-studio', 'Dark studio'),
  lighting('neon', 'Neon'),
  lighting('overcast', 'Overcast'),
  lighting('daylight', 'Daylight', { kind: 'sky', elevation: 48, azimuth: 110, turbidity: 2.5 }),
  lighting('golden-hour', 'Golden hour', { kind: 'sky', elevation: 8, azimuth: 115, turbidity: 3 }),
  lighting('apartment', 'Apartment'),
  lighting('warehouse', 'Warehouse'),
  lighting('city', 'City'),
  lighting('forest', 'Forest'),
  lighting('sunset', 'Sunset'),
  lighting('night', 'Night', undefined, 4.5),
];
