// Where a STEP assembly puts a component, in millimetres.
import { IDENTITY, invert, multiply, type Affine } from '../../math/matrix.ts';
import { addScaled, cross, dot, length, normalize, scale, vec3, type Vec3 } from '../../math/vector.ts';
import { idOf, listOf, numberOf, textOf, type StepFile, type Value } from './step-file.ts';

const PREFIXES: Readonly<Record<string, number>> = {
  '.KILO.': 1e3,
  '.DECI.': 0.1,
  '.CENTI.': 0.01,
  '.MILLI.': 1e-3,
  '.MICRO.': 1e-6,
  '.NANO.': 1e-9,
};

/** An inch is given as so many of another unit, which may itself be converted. */
function millimetresIn(file: StepFile, unit: number, depth = 0): number {
  if (file.is(unit, 'SI_UNIT')) return 1000 * (PREFIXES[textOf(file.part(unit, 'SI_UNIT')[0])] ?? 1);
  const [amount, base] = file.values(idOf(file.part(unit, 'CONVERSION_BASED_UNIT')[1]), 'MEASURE_WITH_UNIT');
  return (depth < 4 && numberOf(amount) * millimetresIn(file, idOf(base), depth + 1)) || 1;
}

export const contextOf = (file: StepFile, representation: number): number =>
  idOf(file.values(representation, 'REPRESENTATION')[2]);
export const itemsOf = (file: StepFile, representation: number): number[] =>
  listOf(file.values(representation, 'REPRESENTATION')[1]).map(idOf);

/** Each representation has a unit of its own. */
export function unitOf(file: StepFile, representation: number): number {
  const units = listOf(file.part(contextOf(file, representation), 'GLOBAL_UNIT_ASSIGNED_CONTEXT')[0]).map(idOf);
  return millimetresIn(file, units.find((unit) => file.is(unit, 'LENGTH_UNIT')) ?? NaN);
}

function vectorOf(file: StepFile, reference: Value): Vec3 | undefined {
  const [x, y, z = 0] = listOf(file.values(idOf(reference))[1]).map(numberOf);
  return Number.isFinite(x + y + z) ? vec3(x, y, z) : undefined;
}

function frame(origin: Vec3 | undefined, axis: Vec3 | undefined, towardsX: Vec3 | undefined, unit: number): Affine {
  const z = axis && length(axis) > 0 ? normalize(axis) : IDENTITY.z;
  const across = [towardsX ?? IDENTITY.x, IDENTITY.x, IDENTITY.y].map((hint) => addScaled(hint, z, -dot(hint, z)));
  const x = normalize(across.find((candidate) => length(candidate) > 1e-9) ?? IDENTITY.x);
  return { x, y: cross(z, x), z, translation: scale(origin ?? IDENTITY.translation, unit) };
}

function axesOf(file: StepFile, placement: number, representation: number): Affine {
  const [origin, axis, towardsX] = file
    .values(placement)
    .slice(1)
    .map((value) => vectorOf(file, value));
  return frame(origin, axis, towardsX, unitOf(file, representation));
}

/** Unlike a pair of placements, an operator can scale and mirror. */
function operatorOf(file: StepFile, operator: number, representation: number): Affine {
  const [x, y, origin, factor, z] = file.values(operator).slice(-5);
  const axes = frame(vectorOf(file, origin), vectorOf(file, z), vectorOf(file, x), unitOf(file, representation));
  const size = numberOf(factor) || 1;
  const side = dot(vectorOf(file, y) ?? axes.y, axes.y) < 0 ? -1 : 1;
  return { ...axes, x: scale(axes.x, size), y: scale(axes.y, side * size), z: scale(axes.z, size) };
}

/** From the first representation of a relationship to the second. */
export function relatedPlacement(file: StepFile, relationship: number): Affine {
  const values = file.values(relationship, 'REPRESENTATION_RELATIONSHIP');
  const [from, to] = values.slice(2).map(idOf);
  const transformation = idOf(file.part(relationship, 'REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION').at(-1));
  if (file.is(transformation, 'CARTESIAN_TRANSFORMATION_OPERATOR_3D')) return operatorOf(file, transformation, to);
  const items = file.part(transformation, 'ITEM_DEFINED_TRANSFORMATION').slice(2).map(idOf);
  // Some exporters list the two placements in the other order than their representations.
  const isOnlyIn = (item: number, own: number, other: number): boolean =>
    itemsOf(file, own).includes(item) && !itemsOf(file, other).includes(item);
  const [source, target] = isOnlyIn(items[0], to, from) && isOnlyIn(items[1], from, to) ? items.toReversed() : items;
  return multiply(axesOf(file, target, to), invert(axesOf(file, source, from)));
}

/** From the representation that a mapped item shows to the one that holds the item. */
export function mappedPlacement(file: StepFile, item: number, holder: number): Affine {
  const [map, target] = [file.follow(item, 1), file.follow(item, 2)];
  const place = file.is(target, 'CARTESIAN_TRANSFORMATION_OPERATOR_3D') ? operatorOf : axesOf;
  return multiply(place(file, target, holder), invert(axesOf(file, file.follow(map, 0), file.follow(map, 1))));
}
