// A plunge pool with steps, under a high sun.
import { vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument, type ShapeObject } from '../document.ts';
import { block, GLASS, glaze, lookingAt, matte, placed, SHOWCASE_SAMPLING, standing } from './props.ts';

const TILE = matte(vec3(0.62, 0.74, 0.76));
const STONE = matte(vec3(0.66, 0.57, 0.46));
const [HALF, DEPTH, DECK] = [2, 1.1, 9];

const step = (index: number): ShapeObject =>
  block(
    `Step ${index + 1}`,
    vec3(-HALF + 0.42 * index, 0.1, -HALF),
    vec3(-HALF + 0.42 * (index + 1), DEPTH - 0.3 - 0.22 * index, -0.2),
    TILE,
  );

export const pool: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Pool',
  camera: lookingAt(vec3(-0.35, 0.6, -0.3), vec3(1.7, 4.2, 3.7), 29),
  objects: [
    // The water reaches into the walls and the bottom, so that no air lies between.
    placed('Water', 'water', vec3(0, 0.54, 0), vec3(2 * HALF + 0.1, 1, 2 * HALF + 0.1), {
      ...GLASS,
      ior: 1.33,
      attenuationColor: vec3(0.42, 0.86, 0.92),
      attenuationDistance: 1.6,
    }),
    block('Bottom', vec3(-HALF - 0.2, 0, -HALF - 0.2), vec3(HALF + 0.2, 0.1, HALF + 0.2), TILE),
    block('Far deck', vec3(-DECK, 0, -DECK), vec3(DECK, DEPTH, -HALF), STONE),
    block('Near deck', vec3(-DECK, 0, HALF), vec3(DECK, DEPTH, DECK), STONE),
    block('Left deck', vec3(-DECK, 0, -HALF), vec3(-HALF, DEPTH, HALF), STONE),
    block('Right deck', vec3(HALF, 0, -HALF), vec3(DECK, DEPTH, HALF), STONE),
    ...[0, 1, 2].map(step),
    placed('Ring', 'torus', vec3(0.75, 1.02, -0.7), vec3(1, 1, 1), glaze(vec3(0.85, 0.1, 0.06), 0.3)),
    standing('Ball', 'sphere', vec3(-2.4, DEPTH, -0.3), 0.45, glaze(vec3(0.9, 0.6, 0.05), 0.3)),
  ],
  environment: { source: { kind: 'sky', elevation: 58, azimuth: 20, turbidity: 2.5 }, rotation: 0, strength: 1 },
  display: { ...EMPTY_DOCUMENT.display, exposure: 0.5 },
  sampling: SHOWCASE_SAMPLING,
};
