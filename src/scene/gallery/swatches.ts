// Balls of some of the library's materials.
import { vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../document.ts';
import { libraryMaterial } from '../materials/library.ts';
import { lookingAt, SHOWCASE_SAMPLING, standing } from './props.ts';

const SPACING = 1.25;
// oxfmt-ignore
const SHOWN = [
  'Glass', 'Oak', 'Diamond', 'Gold',
  'Hammered copper', 'White marble', 'Chrome', 'Brushed steel', 'Glossy blue plastic',
  'Terrazzo', 'Red car paint', 'Carbon fibre', 'Velvet',
  'Tan leather', 'Wax', 'Jade', 'Walnut', 'Blue mosaic tiles',
];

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
  objects: SHOWN.map((name, index) => {
    const { x, z } = place(index);
    return standing(name, 'sphere', vec3(SPACING * x, 0, SPACING * z), 1, libraryMaterial(name)!);
  }),
  environment: { ...EMPTY_DOCUMENT.environment, rotation: -35 },
  floor: { kind: 'solid', color: vec3(0.13, 0.14, 0.16), roughness: 0.9 },
  sampling: SHOWCASE_SAMPLING,
};
