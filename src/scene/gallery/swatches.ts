// A ball of each material preset that is neither a light nor a leaf.
import { vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../document.ts';
import { MATERIAL_PRESETS } from '../materials/material-presets.ts';
import { lookingAt, SHOWCASE_SAMPLING, standing } from './props.ts';

const SPACING = 1.25;

/** Rows alternate between four and five, as oranges are packed. */
function place(index: number): { x: number; z: number } {
  const within = index % 9;
  const row = 2 * Math.floor(index / 9) + (within < 4 ? 0 : 1);
  return { x: within < 4 ? within - 1.5 : within - 6, z: 1.5 - row };
}

export const swatches: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Swatches',
  camera: lookingAt(vec3(0, 0.35, 0.1), vec3(0, 9, 9), 23.5),
  objects: MATERIAL_PRESETS.filter(({ id }) => id !== 'light' && id !== 'leaf').map(({ label, factors }, index) => {
    const { x, z } = place(index);
    return standing(label, 'sphere', vec3(SPACING * x, 0, SPACING * z), 1, factors);
  }),
  environment: { ...EMPTY_DOCUMENT.environment, rotation: -35 },
  floor: { kind: 'solid', color: vec3(0.13, 0.14, 0.16), roughness: 0.9 },
  sampling: SHOWCASE_SAMPLING,
};
