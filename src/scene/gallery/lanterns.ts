// Glowing cubes among steel pebbles, set out like the seeds of a sunflower.
import { saturate } from '../../math/scalar.ts';
import { mix, splat, vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument, type ShapeObject } from '../document.ts';
import { glaze, glow, lookingAt, metal, SHOWCASE_SAMPLING, standing } from './props.ts';

const SEEDS = 96;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const [AMBER, ROSE, AZURE] = [vec3(1, 0.42, 0.08), vec3(1, 0.1, 0.22), vec3(0.1, 0.45, 1)];

function seed(index: number): ShapeObject {
  const angle = index * GOLDEN_ANGLE;
  const radius = 0.36 * Math.sqrt(index + 7);
  const place = vec3(radius * Math.cos(angle), 0, radius * Math.sin(angle));
  if (index % 2 === 1)
    return standing(`Pebble ${(index + 1) / 2}`, 'sphere', place, 0.26 + 0.06 * (index % 3), metal(splat(0.8), 0.24));
  const color = mix(AMBER, place.x < 0 ? ROSE : AZURE, saturate(Math.abs(place.x) - 0.7));
  return standing(`Lantern ${index / 2 + 1}`, 'box', place, vec3(0.11, 0.17, 0.11), glow(color, 14), 23 * index);
}

export const lanterns: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Lanterns',
  camera: lookingAt(vec3(0, 0.3, 0), vec3(0, 3.1, 6.2), 25, 0.05),
  objects: [
    standing('Porcelain knot', 'knot', vec3(0, 0, 0), 1.5, glaze(splat(0.9)), 15),
    standing('Heart', 'box', vec3(0, 0.58, 0), 0.09, glow(vec3(1, 0.6, 0.25), 45), 45),
    ...Array.from({ length: SEEDS }, (_, index) => seed(index)),
  ],
  environment: { source: { kind: 'color', color: vec3(0.012, 0.016, 0.04) }, rotation: 0, strength: 1 },
  floor: { kind: 'solid', color: splat(0.3), roughness: 0.35 },
  sampling: SHOWCASE_SAMPLING,
};
