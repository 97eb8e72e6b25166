// Two rows of columns beside a pool, late in the day.
import { splat, vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument, type ShapeObject } from '../document.ts';
import { GOLD, lookingAt, matte, metal, placed, SHOWCASE_SAMPLING, standing } from './props.ts';

const STONE = matte(vec3(0.84, 0.72, 0.6));
const CLAY = matte(vec3(0.8, 0.36, 0.24));
const BAYS = 6;
const BAY = 2;

function side(name: string, x: number): ShapeObject[] {
  const middle = (-BAY * (BAYS - 1)) / 2 + 3;
  const column = (bay: number): ShapeObject =>
    standing(`${name} column ${bay + 1}`, 'cylinder', vec3(x, 0.25, 3 - BAY * bay), vec3(0.55, 4, 0.55), STONE);
  return [
    ...Array.from({ length: BAYS }, (_, bay) => column(bay)),
    standing(`${name} terrace`, 'box', vec3(x, 0, middle), vec3(1.7, 0.25, BAY * BAYS), STONE),
    standing(`${name} beam`, 'box', vec3(x, 4.25, middle), vec3(0.8, 0.45, BAY * BAYS), CLAY),
  ];
}

export const colonnade: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Colonnade',
  camera: lookingAt(vec3(0, 1.3, -2), vec3(0.9, 1.3, 10), 36),
  objects: [
    placed('Ring', 'torus', vec3(0, 1.75, -3), vec3(2.7, 1.6, 2.7), metal(GOLD, 0.22), vec3(90, -20, 0)),
    standing('Pedestal', 'cylinder', vec3(0, 0, -3), vec3(2, 0.4, 2), CLAY),
    standing('Mirror ball', 'sphere', vec3(1.5, 0, 2.2), 0.8, metal(splat(0.9), 0)),
    ...side('Left', -3.3),
    ...side('Right', 3.3),
  ],
  environment: { source: { kind: 'sky', elevation: 9, azimuth: 160, turbidity: 3 }, rotation: 0, strength: 1 },
  floor: { kind: 'solid', color: vec3(0.01, 0.09, 0.11), roughness: 0.04 },
  display: { ...EMPTY_DOCUMENT.display, exposure: 0.6 },
  sampling: SHOWCASE_SAMPLING,
};
