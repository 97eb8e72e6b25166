// The start scene. It keeps to few material features and broad lights, so it compiles and converges quickly.
import { splat, vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../document.ts';
import { GLASS, glaze, GOLD, lookingAt, matte, metal, SHOWCASE_SAMPLING, standing } from './props.ts';

const PLASTER = matte(vec3(0.82, 0.76, 0.68));

export const stillLife: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Still life',
  camera: lookingAt(vec3(0, 0.68, 0), vec3(0, 2.5, 6.4), 22),
  objects: [
    standing('Gold knot', 'knot', vec3(0, 0.24, 0), 1.55, metal(GOLD, 0.11), -14),
    standing('Plinth', 'cylinder', vec3(0, 0, 0), vec3(1.7, 0.24, 1.7), PLASTER),
    standing('Glass ball', 'sphere', vec3(1.12, 0, 0.85), 0.68, GLASS),
    standing('Coral ball', 'sphere', vec3(-1.12, 0, 0.8), 0.54, glaze(vec3(0.85, 0.13, 0.07))),
    standing('Steel bead', 'sphere', vec3(-0.58, 0, 1.25), 0.24, metal(splat(0.85), 0.04)),
    standing('Cone', 'cone', vec3(-1.45, 0, -0.6), vec3(0.7, 1.15, 0.7), PLASTER),
    standing('Block', 'box', vec3(1.5, 0, -0.65), 0.58, matte(vec3(0.85, 0.36, 0.24)), 32),
    standing('Ivory ball', 'sphere', vec3(1.5, 0.58, -0.65), 0.42, glaze(vec3(0.88, 0.84, 0.76))),
  ],
  environment: { ...EMPTY_DOCUMENT.environment, rotation: -52, strength: 1.1 },
  floor: { kind: 'solid', color: vec3(0.012, 0.13, 0.17), roughness: 0.48 },
  sampling: SHOWCASE_SAMPLING,
};
