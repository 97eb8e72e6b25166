// A geometry's polygons with everything a file gives for their corners, from which meshes are cut for each material.
import type { Affine } from '../../math/matrix.ts';
import { saturate } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { InputError } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { PositionList } from '../meshing/lists.ts';
import { NONE, type Channel } from '../meshing/mesher.ts';
import type { Polygons } from '../meshing/polygons.ts';

/** What a file says of a mesh as the cage of a Catmull-Clark surface. */
export interface Subdivision {
  /** Without this, the rest counts only if the user asks. */
  readonly isAskedFor?: boolean;
  readonly levels?: number;
  /** For each corner, the sharpness of the edge to the next; and that of each point. */
  readonly creases?: Float32Array;
  readonly peaks?: Float32Array;
  /** Whether a point of only one face is smoothed like the rest of the boundary. */
  readonly roundsCorners?: boolean;
  readonly hasLinearUvs?: boolean;
}

export interface PolygonMesh extends Polygons {
  readonly subdivision?: Subdivision;
  /** From `positions` to the file's coordinates. */
  readonly origin?: Affine;
  readonly normals?: Channel;
  readonly uvs: readonly Channel[];
  readonly colors?: Channel;
}

/** Some faces of a mesh, and which of its channels their material wants. */
export interface FaceSelection {
  readonly polygons: PolygonMesh;
  /** Meshes that share this array share their triangles. */
  readonly faces: Int32Array;
  /** The one or two that the material's maps use. By default, the first. */
  readonly uvSets?: readonly number[];
  readonly withColors?: boolean;
}

/** Values as the file has them, `stride` numbers apart, and which of them each corner has. */
export interface Attribute {
  readonly values: ArrayLike<number>;
  readonly stride: number;
  readonly corners: Int32Array;
}

export interface Points {
  readonly positions: Float32Array;
  /** From `positions` to the file's coordinates. */
  readonly origin: Affine;
}

export function pointsOf(values: ArrayLike<number>, stride: number): Points {
  checkLimit('vertices', Math.floor(values.length / stride));
  const list = new PositionList();
  for (let at = 0; at + stride <= values.length; at += stride)
    list.add(values[at], values[at + 1], stride > 2 ? values[at + 2] : 0);
  return { positions: list.values, origin: list.placement };
}

export function checkCorners(corners: Int32Array, { positions }: Points): void {
  const stray = corners.find((point) => point < 0 || 3 * point >= positions.length);
  if (stray !== undefined)
    throw new InputError(`a face uses point ${stray}, but there are only ${positions.length / 3}`);
}

/** A corner whose index is out of range has no value: exporters write -1 for that, and sometimes worse. */
function channelOf(
  { values, stride, corners }: Attribute,
  size: number,
  convert: (value: number, component: number) => number,
): Channel {
  const count = Math.floor(values.length / stride);
  const converted = new Float32Array(size * count);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < size; k++) converted[size * i + k] = convert(k < stride ? values[stride * i + k] || 0 : 0, k);
  }
  return { values: converted, corners: corners.map((index) => (index >= 0 && index < count ? index : NONE)) };
}

export function normalsOf(attribute: Attribute): Channel {
  const { values, corners } = channelOf(attribute, 3, (value) => value);
  return {
    values,
    corners: corners.map((index) =>
      values[3 * index] || values[3 * index + 1] || values[3 * index + 2] ? index : NONE,
    ),
  };
}

/** The files' v runs up the image, and ours runs down. */
export const uvsOf = (attribute: Attribute): Channel =>
  channelOf(attribute, 2, (value, component) => (component === 0 ? value : 1 - value));

/** From sRGB. Undefined if they are all white or all black, as a channel that nobody painted is. */
export function colorsOf(attribute: Attribute): Channel | undefined {
  const channel = channelOf(attribute, 4, (value, component) => (component === 3 ? 1 : linearOf(saturate(value))));
  const isAll = (level: number): boolean => channel.values.every((value, i) => i % 4 === 3 || value === level);
  return isAll(0) || isAll(1) ? undefined : channel;
}

/**
 * Most exporters repeat a value for every corner that has it. The mesher merges corners by index, so equal values are
 * given one.
 */
function shared({ values, corners }: Channel, size: number, polygons: Polygons): Channel {
  const merged = corners.slice();
  const newest = new Int32Array(polygons.positions.length / 3).fill(NONE);
  const older = new Int32Array(corners.length);
  const areEqual = (a: number, b: number): boolean => {
    for (let k = 0; k < size; k++) if (values[size * a + k] !== values[size * b + k]) return false;
    return true;
  };
  polygons.corners.forEach((point, corner) => {
    if (corners[corner] === NONE) return;
    for (let other = newest[point], tries = 0; other !== NONE && tries < 16; other = older[other], tries++) {
      if (!areEqual(corners[corner], corners[other])) continue;
      merged[corner] = corners[other];
      return;
    }
    older[corner] = newest[point];
    newest[point] = corner;
  });
  return { values, corners: merged };
}

export function withSharedValues(mesh: PolygonMesh): PolygonMesh {
  const { normals, uvs, colors } = mesh;
  return {
    ...mesh,
    normals: normals && shared(normals, 3, mesh),
    uvs: uvs.map((channel) => shared(channel, 2, mesh)),
    colors: colors && shared(colors, 4, mesh),
  };
}
