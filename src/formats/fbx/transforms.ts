// Where an FBX model is: the file's axes, the chain of pivots, and the three ways of inheriting a parent's scale.
import { compose, determinant, IDENTITY, invert, multiply, transformVector, type Affine } from '../../math/matrix.ts';
import {
  add,
  cross,
  length,
  mul,
  negate,
  normalize,
  ONE,
  scale,
  sub,
  vec3,
  ZERO,
  type Vec3,
} from '../../math/vector.ts';
import type { FbxObject } from './objects.ts';

/** The objects' properties at one moment: at rest, or at a time in a take. */
export interface Moment {
  number(object: FbxObject, name: string, fallback: number): number;
  vector(object: FbxObject, name: string, fallback: Vec3): Vec3;
}

export const AT_REST: Moment = {
  number: (object, name, fallback) => object.number(name, fallback),
  vector: (object, name, fallback) => object.vector(name, fallback),
};

/** A model in the hierarchy. */
export interface Branch {
  readonly model: FbxObject;
  readonly parent: Branch | undefined;
}

/** By the file's number for each, the axes in the order that they are turned about. */
const ROTATION_ORDERS = ['xyz', 'xzy', 'yzx', 'yxz', 'zxy', 'zyx'];
/**
 * The parent's scale stretches along the child's own axes; or along the parent's, as in a plain product of matrices; or
 * not at all.
 */
const [OWN_AXES, PLAIN, NO_PARENT_SCALE] = [0, 1, 2];

export const metresPerUnit = (settings: FbxObject): number =>
  (Math.abs(settings.number('UnitScaleFactor', 1)) || 1) / 100;

/** From the file's axes and units to metres with Y up. */
export function rootTransform(settings: FbxObject): Affine {
  const axes = ['CoordAxis', 'UpAxis', 'FrontAxis'].map((name, usual) => [
    settings.number(name, usual),
    settings.number(`${name}Sign`, 1),
  ]);
  const [x, y, z] = [0, 1, 2]
    .map((own) => axes.map(([axis, sign]) => (axis !== own ? 0 : sign < 0 ? -1 : 1)))
    .map(([a, b, c]) => vec3(a, b, c));
  const turn = { x, y, z, translation: ZERO };
  return scaled(determinant(turn) === 0 ? IDENTITY : turn, scale(ONE, metresPerUnit(settings)));
}

const scaled = (m: Affine, size: Vec3): Affine => ({
  ...m,
  x: scale(m.x, size.x),
  y: scale(m.y, size.y),
  z: scale(m.z, size.z),
});
const isZero = ({ x, y, z }: Vec3): boolean => x === 0 && y === 0 && z === 0;

function euler(angles: Vec3, order = 'xyz'): Affine {
  if (isZero(angles)) return IDENTITY;
  if (order === 'xyz') return compose(ZERO, angles, ONE);
  const turns = Array.from(order, (axis) =>
    euler(vec3(axis === 'x' ? angles.x : 0, axis === 'y' ? angles.y : 0, axis === 'z' ? angles.z : 0)),
  );
  return turns.reduce((before, turn) => multiply(turn, before));
}

function rotationOf(model: FbxObject, moment: Moment): Affine {
  const angles = moment.vector(model, 'Lcl Rotation', ZERO);
  if (!model.number('RotationActive', 1) || model.number('RotationSpaceForLimitOnly', 0)) return euler(angles);
  const turn = multiply(
    euler(moment.vector(model, 'PreRotation', ZERO)),
    euler(angles, ROTATION_ORDERS[model.number('RotationOrder', 0)]),
  );
  const after = moment.vector(model, 'PostRotation', ZERO);
  return isZero(after) ? turn : multiply(turn, invert(euler(after)));
}

const inheritanceOf = ({ model }: Branch): number => model.number('InheritType', PLAIN);
const isPlain = (branch: Branch): boolean =>
  inheritanceOf(branch) !== OWN_AXES && inheritanceOf(branch) !== NO_PARENT_SCALE;

/** The ancestor whose scale a model takes on along its own axes. */
function scaleGiver(branch: Branch | undefined): Branch | undefined {
  let heir = branch;
  while (heir && inheritanceOf(heir) === NO_PARENT_SCALE) heir = heir.parent;
  return heir && !isPlain(heir) ? heir.parent : undefined;
}

/** A model's scale, with what it has taken on. */
function carriedScale(branch: Branch, moment: Moment): Vec3 {
  let size = ONE;
  for (let giver: Branch | undefined = branch; giver; giver = scaleGiver(giver))
    size = mul(size, moment.vector(giver.model, 'Lcl Scaling', ONE));
  return size;
}

/** From a model's coordinates to its parent's, such that a plain product with the parent's own transform places it. */
export function localTransform(branch: Branch, moment: Moment): Affine {
  const { model, parent } = branch;
  const offset = (name: string): Vec3 => moment.vector(model, name, ZERO);
  const [rotation, size] = [rotationOf(model, moment), moment.vector(model, 'Lcl Scaling', ONE)];
  const [rotationPivot, scalingPivot] = [offset('RotationPivot'), offset('ScalingPivot')];
  const scaledOrigin = add(offset('ScalingOffset'), sub(scalingPivot, mul(size, scalingPivot)));
  const turnedOrigin = add(rotationPivot, transformVector(rotation, sub(scaledOrigin, rotationPivot)));
  const translation = add(add(offset('Lcl Translation'), offset('RotationOffset')), turnedOrigin);
  if (!parent || isPlain(branch)) return { ...scaled(rotation, size), translation };

  const { x, y, z } = carriedScale(parent, moment);
  const undoing = scaled(IDENTITY, vec3(1 / (x || 1), 1 / (y || 1), 1 / (z || 1)));
  return { ...multiply(undoing, scaled(rotation, carriedScale(branch, moment))), translation };
}

/** Moves what a model shows, but not its children. */
export function geometricTransform(model: FbxObject, moment: Moment): Affine {
  const [position, angles] = ['GeometricTranslation', 'GeometricRotation'].map((name) =>
    moment.vector(model, name, ZERO),
  );
  return compose(position, angles, moment.vector(model, 'GeometricScaling', ONE));
}

function worldTransform(branch: Branch, root: Affine, moment: Moment): Affine {
  let world = IDENTITY;
  for (let each: Branch | undefined = branch; each; each = each.parent)
    world = multiply(localTransform(each, moment), world);
  return multiply(root, world);
}

/** Within a model, the upright frame whose -Z points at another model. Undefined if there is no such direction. */
export function aimedAt(branch: Branch, target: Branch, root: Affine, moment: Moment): Affine | undefined {
  const world = worldTransform(branch, root, moment);
  const z = normalize(negate(sub(worldTransform(target, root, moment).translation, world.translation)));
  if (!(length(z) > 0.5) || determinant(world) === 0) return undefined;
  const x = Math.abs(z.y) > 0.999_999 ? IDENTITY.x : normalize(cross(IDENTITY.y, z));
  return multiply(invert(world), { x, y: cross(z, x), z, translation: world.translation });
}
