// Where a Collada node is: the document's axes and unit, and the node's stack of transforms.
import { compose, IDENTITY, multiply, translation, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { radians } from '../../math/scalar.ts';
import {
  addScaled,
  cross,
  dot,
  length,
  normalize,
  scale,
  splat,
  sub,
  vec3,
  ZERO,
  type Vec3,
} from '../../math/vector.ts';
import { isFromRecentBlender, type XmlElement } from './xml.ts';

/** An element's numbers at one moment: at rest, or at a time in a clip. */
export type Moment = (element: XmlElement) => ArrayLike<number>;

export const AT_REST: Moment = (element) => element.numbers;

const UP_AXES: Partial<Record<string, Affine>> = {
  X_UP: { x: vec3(0, 1, 0), y: vec3(-1, 0, 0), z: vec3(0, 0, 1), translation: ZERO },
  Z_UP: Z_UP_TO_Y_UP,
};

export function metresPerUnit(root: XmlElement | undefined): number {
  const metres = Number(root?.child('asset', 'unit')?.attributes.meter?.replace(',', '.'));
  return metres > 0 && metres < Infinity ? metres : 1;
}

/** From a document's axes and unit to metres with Y up. */
export function rootTransform(root: XmlElement | undefined): Affine {
  const turn = UP_AXES[root?.child('asset', 'up_axis')?.text.trim().toUpperCase() ?? ''] ?? IDENTITY;
  return multiply(turn, compose(ZERO, ZERO, splat(metresPerUnit(root))));
}

export const vectorAt = (values: ArrayLike<number>, at = 0): Vec3 => vec3(values[at], values[at + 1], values[at + 2]);
const mapping = (move: (axis: Vec3) => Vec3): Affine => ({
  x: move(IDENTITY.x),
  y: move(IDENTITY.y),
  z: move(IDENTITY.z),
  translation: ZERO,
});

/** Collada writes a matrix row by row. */
export function matrixAt(values: ArrayLike<number>, at = 0): Affine {
  const column = (i: number): Vec3 => vec3(values[at + i], values[at + 4 + i], values[at + 8 + i]);
  return { x: column(0), y: column(1), z: column(2), translation: column(3) };
}

/** Rodrigues' formula. */
export function rotation(axis: Vec3, degrees: number): Affine {
  if (length(axis) === 0) return IDENTITY;
  const [k, cos, sin] = [normalize(axis), Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return mapping((v) => addScaled(addScaled(scale(v, cos), cross(k, v), sin), k, dot(k, v) * (1 - cos)));
}

function lookAt(eye: Vec3, interest: Vec3, up: Vec3): Affine {
  const z = normalize(sub(eye, interest));
  const x = normalize(cross(up, z));
  return length(x) > 0.5 ? { x, y: cross(z, x), z, translation: eye } : translation(eye);
}

/** RenderMan's: points slide along `along`, such that `turned` swings towards it by the angle. */
function skew(degrees: number, turned: Vec3, along: Vec3): Affine {
  const slide = normalize(along);
  const across = normalize(addScaled(turned, slide, -dot(turned, slide)));
  const before = Math.atan2(dot(turned, slide), dot(turned, across));
  return mapping((v) => addScaled(v, slide, dot(v, across) * (Math.tan(before + radians(degrees)) - Math.tan(before))));
}

const STEPS = new Map<string, readonly [count: number, make: (values: ArrayLike<number>) => Affine]>([
  ['matrix', [16, matrixAt]],
  ['translate', [3, (values) => translation(vectorAt(values))]],
  ['rotate', [4, (values) => rotation(vectorAt(values), values[3])]],
  ['scale', [3, (values) => compose(ZERO, ZERO, vectorAt(values))]],
  ['lookat', [9, (values) => lookAt(vectorAt(values), vectorAt(values, 3), vectorAt(values, 6))]],
  ['skew', [7, (values) => skew(values[0], vectorAt(values, 1), vectorAt(values, 4))]],
]);

export function stepsOf(node: XmlElement): XmlElement[] {
  const steps = node.children.filter(({ name }) => STEPS.has(name));
  // Recent Blender writes the scale where the translation should be, and the other way round.
  const isSwapped = isFromRecentBlender(node) && steps.at(0)?.name === 'scale' && steps.at(-1)?.name === 'translate';
  return isSwapped ? [...steps.slice(-1), ...steps.slice(1, -1), steps[0]] : steps;
}

/** The last step applies first. */
export function localTransform(steps: readonly XmlElement[], moment: Moment): Affine {
  return steps.reduce((outer, step) => {
    const [count, make] = STEPS.get(step.name)!;
    const values = moment(step);
    if (values.length < count) throw step.error(`it should hold ${count} numbers, but holds ${values.length}`);
    return multiply(outer, make(values));
  }, IDENTITY);
}
