// The Cornell box, with a glass ball and a mirror ball.
import { splat, vec3, ZERO } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../document.ts';
import { GLASS, glow, lookingAt, matte, metal, placed, standing } from './props.ts';

const WHITE = matte(splat(0.73));
const [WIDTH, HEIGHT, DEPTH] = [3, 2, 2.4];

export const cornellBox: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Cornell box',
  camera: lookingAt(vec3(0, 1, 0), vec3(0, 1, 4.3), 34),
  objects: [
    standing('Glass ball', 'sphere', vec3(0.68, 0, 0.3), 0.8, GLASS),
    standing('Mirror ball', 'sphere', vec3(-0.85, 0, 0.35), 0.56, metal(splat(0.92), 0)),
    standing('Block', 'box', vec3(-0.3, 0, -0.5), vec3(0.62, 1.2, 0.62), WHITE, 22),
    placed('Lamp', 'plane', vec3(0, HEIGHT - 0.005, 0), vec3(1, 1, 0.7), { ...glow(vec3(1, 0.92, 0.8), 16), doubleSided: false }, vec3(180, 0, 0)),
    placed('Red wall', 'plane', vec3(-WIDTH / 2, HEIGHT / 2, 0), vec3(HEIGHT, 1, DEPTH), matte(vec3(0.63, 0.065, 0.05)), vec3(0, 0, -90)),
    placed('Green wall', 'plane', vec3(WIDTH / 2, HEIGHT / 2, 0), vec3(HEIGHT, 1, DEPTH), matte(vec3(0.14, 0.45, 0.09)), vec3(0, 0, 90)),
    placed('Back wall', 'plane', vec3(0, HEIGHT / 2, -DEPTH / 2), vec3(WIDTH, 1, HEIGHT), WHITE, vec3(90, 0, 0)),
    placed('Ceiling', 'plane', vec3(0, HEIGHT, 0), vec3(WIDTH, 1, DEPTH), WHITE, vec3(180, 0, 0)),
    placed('Ground', 'plane', ZERO, vec3(WIDTH, 1, DEPTH), WHITE),
  ],
  environment: { source: { kind: 'none' }, rotation: 0, strength: 1 },
};
