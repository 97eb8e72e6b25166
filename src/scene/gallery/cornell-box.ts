// The Cornell box, with a glass ball and a mirror ball.
import { splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../document.ts';
import { GLASS, glow, lookingAt, matte, metal, placed, SHOWCASE_SAMPLING, standing, type Finish } from './props.ts';

const WHITE = splat(0.73);
const [WIDTH, HEIGHT, DEPTH] = [3, 2, 2.4];

/** Seen only from inside, so the camera can look in from any side. */
const wall = (color: Vec3): Finish => ({ ...matte(color), doubleSided: false });

export const cornellBox: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Cornell box',
  camera: lookingAt(vec3(0, 1, 0), vec3(0, 1, 4.15), 34),
  objects: [
    standing('Glass ball', 'sphere', vec3(0.68, 0, 0.3), 0.8, GLASS),
    standing('Mirror ball', 'sphere', vec3(-0.85, 0, 0.35), 0.56, metal(splat(0.92), 0)),
    standing('Block', 'box', vec3(-0.3, 0, -0.5), vec3(0.62, 1.2, 0.62), matte(WHITE), 22),
    placed(
      'Lamp',
      'plane',
      vec3(0, HEIGHT - 0.005, 0),
      vec3(1, 1, 0.7),
      { ...glow(vec3(1, 0.92, 0.8), 12), doubleSided: false },
      vec3(180, 0, 0),
    ),
    placed(
      'Red wall',
      'plane',
      vec3(-WIDTH / 2, HEIGHT / 2, 0),
      vec3(HEIGHT, 1, DEPTH),
      wall(vec3(0.63, 0.065, 0.05)),
      vec3(0, 0, -90),
    ),
    placed(
      'Green wall',
      'plane',
      vec3(WIDTH / 2, HEIGHT / 2, 0),
      vec3(HEIGHT, 1, DEPTH),
      wall(vec3(0.14, 0.45, 0.09)),
      vec3(0, 0, 90),
    ),
    placed('Back wall', 'plane', vec3(0, HEIGHT / 2, -DEPTH / 2), vec3(WIDTH, 1, HEIGHT), wall(WHITE), vec3(90, 0, 0)),
    placed(
      'Front wall',
      'plane',
      vec3(0, HEIGHT / 2, DEPTH / 2),
      vec3(WIDTH, 1, HEIGHT),
      wall(splat(0.3)),
      vec3(-90, 0, 0),
    ),
    placed('Ceiling', 'plane', vec3(0, HEIGHT, 0), vec3(WIDTH, 1, DEPTH), wall(WHITE), vec3(180, 0, 0)),
    placed('Ground', 'plane', ZERO, vec3(WIDTH, 1, DEPTH), wall(WHITE)),
  ],
  environment: { source: { kind: 'none' }, rotation: 0, strength: 1 },
  sampling: SHOWCASE_SAMPLING,
};
