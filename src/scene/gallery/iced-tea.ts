// Solids within solids: bubbles in tea, ice that stands out of it, and tea that reaches into its glass.
import { splat, vec3, type Vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument, type ShapeObject } from '../document.ts';
import { GLASS, glaze, lookingAt, placed, SHOWCASE_SAMPLING, standing } from './props.ts';

const ICE = { ...GLASS, ior: 1.31 };
const TEA = { ...GLASS, ior: 1.34, attenuationColor: vec3(0.9, 0.42, 0.07), attenuationDistance: 0.7 };

const cube = (index: number, position: Vec3, rotation: Vec3): ShapeObject =>
  placed(`Ice ${index}`, 'rounded-box', position, splat(0.34), ICE, rotation);

function bubble(index: number): ShapeObject {
  const angle = 2.39996 * index;
  const position = vec3(0.39 * Math.cos(angle), 0.24 + 0.045 * index, 0.39 * Math.sin(angle));
  return placed(`Bubble ${index + 1}`, 'sphere', position, splat(0.025 + 0.01 * (index % 3)), { ...GLASS, ior: 1 });
}

export const icedTea: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Iced tea',
  camera: lookingAt(vec3(0.5, 0.5, 0.15), vec3(0.6, 2.7, 4.9), 23),
  objects: [
    standing('Glass', 'tumbler', vec3(0, 0, 0), vec3(1, 1.3, 1), GLASS),
    standing('Tea', 'cylinder', vec3(0, 0.15, 0), vec3(0.93, 0.83, 0.93), TEA),
    cube(1, vec3(-0.16, 0.95, 0.1), vec3(18, 25, 12)),
    cube(2, vec3(0.2, 0.92, -0.1), vec3(-12, 60, 24)),
    cube(3, vec3(0.03, 0.53, 0.1), vec3(35, 10, -20)),
    ...Array.from({ length: 14 }, (_, index) => bubble(index)),
    standing('Spare ice', 'rounded-box', vec3(0.85, 0, 0.95), 0.34, ICE, 25),
    standing('Lime', 'sphere', vec3(-0.85, 0, 0.45), vec3(0.5, 0.42, 0.42), glaze(vec3(0.2, 0.42, 0.02), 0.35), 30),
  ],
  environment: { source: { kind: 'sky', elevation: 36, azimuth: 200, turbidity: 2.5 }, rotation: 0, strength: 1 },
  floor: { kind: 'solid', color: vec3(0.56, 0.5, 0.42), roughness: 0.9 },
  display: { ...EMPTY_DOCUMENT.display, exposure: 1.1 },
  sampling: SHOWCASE_SAMPLING,
};
