// AP242 can hold a product as triangles in place of exact surfaces. This build of Open CASCADE does not read those.
import { scale, vec3, type Vec3 } from '../../math/vector.ts';
import { InputError } from '../errors.ts';
import type { Body, Face } from './kernel.ts';
import { meanNormals } from './normals.ts';
import { idOf, listOf, numberOf, type StepFile, type Value } from './step-file.ts';
import { itemsOf, unitOf } from './step-placement.ts';
import type { StepStyles } from './step-styles.ts';

const GROUPS = ['TESSELLATED_SOLID', 'TESSELLATED_SHELL'];
const PATCHES = [
  'TRIANGULATED_FACE',
  'TRIANGULATED_SURFACE_SET',
  'COMPLEX_TRIANGULATED_FACE',
  'COMPLEX_TRIANGULATED_SURFACE_SET',
];

const numbersOf = (value: Value): number[] => listOf(value).map(numberOf);

function vectorOf(value: Value): Vec3 {
  const [x, y, z] = numbersOf(value);
  if (!Number.isFinite(x + y + z)) throw new InputError('its triangles refer to a point that is not there');
  return vec3(x, y, z);
}

function faceOf(file: StepFile, patch: number, type: string, unit: number): Face {
  const [, coordinates, , normals, ...rest] = file.values(patch);
  // A plain list of triangles reads as strips of three.
  const [picks, strips, fans] = rest.slice(type.endsWith('FACE') ? 1 : 0);
  const corners = [
    ...listOf(strips)
      .map(numbersOf)
      .flatMap((strip) => strip.slice(2).flatMap((last, i) => [strip[i + (i % 2)], strip[i + 1 - (i % 2)], last])),
    ...listOf(fans)
      .map(numbersOf)
      .flatMap((fan) => fan.slice(2).flatMap((last, i) => [fan[0], fan[i + 1], last])),
  ];
  // Faces may share one long list of points, so each takes only those that it uses. All of these count from 1.
  const used = [...new Set(corners)];
  const places = new Map(used.map((vertex, place) => [vertex, place]));
  const [all, picked, given] = [listOf(file.values(idOf(coordinates))[2]), numbersOf(picks), listOf(normals)];
  const points = used.map((vertex) =>
    scale(vectorOf(all[(picked.length > 0 ? picked[vertex - 1] : vertex) - 1]), unit),
  );
  const mesh = { points, indices: corners.map((vertex) => places.get(vertex)!) };
  if (given.length > 0)
    return { ...mesh, normals: used.map((vertex) => vectorOf(given[given.length === 1 ? 0 : vertex - 1])) };
  // A set of surfaces may have sharp edges anywhere, so it stays flat. A face is smooth.
  const shaded = type.endsWith('FACE')
    ? mesh
    : { points: mesh.indices.map((place) => points[place]), indices: mesh.indices.map((_, i) => i) };
  return { ...shaded, normals: meanNormals(shaded) };
}

export const isTessellated = (file: StepFile, item: number): boolean =>
  [...GROUPS, ...PATCHES].some((type) => file.is(item, type));

export function tessellatedBodies(
  file: StepFile,
  representation: number,
  styles: StepStyles,
  wanted: readonly number[],
): Body[] {
  const named = (item: number): number | undefined => (wanted.includes(item) ? item : undefined);
  const colorOf = (item: number): Vec3 | undefined => styles.surfaceStyles(styles.on([item])).at(0)?.color;
  const unit = unitOf(file, representation);
  return itemsOf(file, representation)
    .filter((item) => isTessellated(file, item))
    .map((item) => {
      const patches = GROUPS.some((type) => file.is(item, type)) ? listOf(file.values(item)[1]).map(idOf) : [item];
      const faces = patches.flatMap((patch) =>
        PATCHES.filter((type) => file.is(patch, type)).map((type) => ({
          ...faceOf(file, patch, type, unit),
          color: colorOf(patch),
          item: named(patch),
        })),
      );
      return {
        name: '',
        item: named(item),
        color: colorOf(item),
        faces: faces.filter(({ indices }) => indices.length > 0),
        failed: 0,
      };
    });
}
