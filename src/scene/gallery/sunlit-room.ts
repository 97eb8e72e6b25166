// Sunlight through a glazed window into dusty air.
import { splat, vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument, type ShapeObject } from '../document.ts';
import { block, GLASS, glaze, lookingAt, matte, SHOWCASE_SAMPLING, standing } from './props.ts';

const PLASTER = matte(vec3(0.72, 0.68, 0.62));
const WOOD = glaze(vec3(0.3, 0.17, 0.08), 0.45);
const FRAME = matte(splat(0.08));
/** The window is in the left wall. */
const [LEFT, SILL, LINTEL, FAR, NEAR] = [-2.5, 0.9, 2.7, -1.4, 0.6];

const wall = (name: string, y: [number, number], z: [number, number]): ShapeObject =>
  block(name, vec3(LEFT - 0.15, y[0], z[0]), vec3(LEFT, y[1], z[1]), PLASTER);

function mullion(index: number): ShapeObject {
  const z = FAR + ((NEAR - FAR) * index) / 3;
  return block(`Mullion ${index}`, vec3(LEFT - 0.1, SILL, z - 0.07), vec3(LEFT - 0.04, LINTEL, z + 0.07), FRAME);
}

function transom(index: number): ShapeObject {
  const y = SILL + ((LINTEL - SILL) * index) / 3;
  return block(`Transom ${index}`, vec3(LEFT - 0.11, y - 0.07, FAR), vec3(LEFT - 0.03, y + 0.07, NEAR), FRAME);
}

export const sunlitRoom: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Sunlit room',
  camera: lookingAt(vec3(-0.6, 1.25, -0.4), vec3(0.6, 1.45, 4.6), 34),
  objects: [
    block('Floor', vec3(LEFT - 0.15, 0, -2.65), vec3(3.15, 0.1, 5.15), WOOD),
    block('Ceiling', vec3(LEFT - 0.15, 3.1, -2.65), vec3(3.15, 3.2, 5.15), PLASTER),
    block('Far wall', vec3(LEFT, 0.1, -2.65), vec3(3, 3.1, -2.5), matte(vec3(0.2, 0.26, 0.3))),
    block('Near wall', vec3(LEFT, 0.1, 5), vec3(3, 3.1, 5.15), PLASTER),
    block('Right wall', vec3(3, 0.1, -2.65), vec3(3.15, 3.1, 5.15), PLASTER),
    wall('Wall below', [0.1, SILL], [FAR, NEAR]),
    wall('Wall above', [LINTEL, 3.1], [FAR, NEAR]),
    wall('Wall beyond', [0.1, 3.1], [-2.65, FAR]),
    wall('Wall before', [0.1, 3.1], [NEAR, 5.15]),
    block('Pane', vec3(LEFT - 0.073, SILL - 0.02, FAR - 0.02), vec3(LEFT - 0.067, LINTEL + 0.02, NEAR + 0.02), GLASS),
    ...[1, 2].flatMap((index) => [mullion(index), transom(index)]),
    standing('Plinth', 'cylinder', vec3(-0.2, 0.1, -0.5), vec3(0.6, 0.45, 0.6), PLASTER),
    standing('Sculpture', 'knot', vec3(-0.2, 0.55, -0.5), 0.75, glaze(vec3(0.75, 0.25, 0.12), 0.3), 5),
  ],
  environment: { source: { kind: 'sky', elevation: 30, azimuth: 183, turbidity: 2.5 }, rotation: 0, strength: 1 },
  fog: { density: 0.08, color: splat(0.95), anisotropy: 0.3, height: 0 },
  display: { ...EMPTY_DOCUMENT.display, exposure: 3 },
  sampling: SHOWCASE_SAMPLING,
};
