// Cut stones on polished slate.
import { splat, vec3, type Vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../document.ts';
import { GLASS, GOLD, lookingAt, metal, SHOWCASE_SAMPLING, standing, type Finish } from './props.ts';

const DIAMOND: Finish = { ...GLASS, ior: 2.42, dispersion: 0.6 };
const stone = (attenuationColor: Vec3): Finish => ({ ...GLASS, ior: 1.9, attenuationColor, attenuationDistance: 0.5 });

export const jewels: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Jewels',
  camera: lookingAt(vec3(0, 0.3, 0.1), vec3(0, 2.3, 4.6), 23, 0.09),
  objects: [
    standing('Diamond', 'gem', vec3(0, 0, 0), 1.2, DIAMOND, -12),
    standing('Ruby', 'gem', vec3(-1.02, 0, 0.3), 0.62, stone(vec3(0.95, 0.08, 0.16)), 30),
    standing('Sapphire', 'gem', vec3(1.02, 0, 0.25), 0.66, stone(vec3(0.12, 0.32, 0.97)), -12),
    standing('Emerald', 'gem', vec3(-1.1, 0, -1.1), 0.7, stone(vec3(0.1, 0.85, 0.4)), 10),
    standing('Topaz', 'gem', vec3(0.5, 0, 0.9), 0.32, stone(vec3(0.98, 0.5, 0.06)), -15),
    standing('Small diamond', 'gem', vec3(-0.48, 0, 0.95), 0.26, DIAMOND, 40),
    standing('Ring', 'torus', vec3(1.15, 0, -1.15), 0.95, metal(GOLD, 0.12)),
  ],
  environment: { source: { kind: 'preset', name: 'studio' }, rotation: -35, strength: 1.35 },
  floor: { kind: 'solid', color: splat(0.008), roughness: 0.1 },
  sampling: { ...SHOWCASE_SAMPLING, bounces: 16 },
};
