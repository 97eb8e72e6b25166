// USD's basic shapes, as polygons. Most are a unit shape and a transform, so that shapes of all sizes share one mesh.
import { compose, IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { vec3, ZERO } from '../../math/vector.ts';
import { indexRange } from '../meshing/mesher.ts';
import { withSharedValues, type PolygonMesh } from '../source/polygon-mesh.ts';
import type { Prim } from './prim.ts';

export interface Shape {
  /** Equal for shapes with the same polygons. */
  readonly key: string;
  readonly placement: Affine;
  readonly build: () => PolygonMesh;
}

/** Position, normal and UV. */
type Corner = readonly number[];
/** A point of an outline that turns about Z: its radius and height, and its normal's. */
type Ring = readonly [radius: number, z: number, outward: number, upward: number];

const SIDES = 48;
const AXES: Readonly<Record<string, Affine>> = {
  X: { x: IDENTITY.y, y: IDENTITY.z, z: IDENTITY.x, translation: ZERO },
  Y: { x: IDENTITY.z, y: IDENTITY.x, z: IDENTITY.y, translation: ZERO },
};

function fromFaces(faces: readonly (readonly Corner[])[]): ReturnType<Shape['build']> {
  const corners = faces.flat();
  const column = (start: number, end: number): Float32Array =>
    Float32Array.from(corners.flatMap((corner) => corner.slice(start, end)));
  const order = indexRange(corners.length);
  let end = 0;
  return withSharedValues({
    positions: column(0, 3),
    corners: order,
    starts: Int32Array.from([0, ...faces.map(({ length }) => (end += length))]),
    normals: { values: column(3, 6), corners: order },
    uvs: [{ values: column(6, 8), corners: order }],
  });
}

/** The outline runs from the bottom up. Two rings at one place make a crease. */
function turned(outline: readonly Ring[]): Corner[][] {
  const corner = (ring: number, side: number): Corner => {
    const [radius, z, outward, upward] = outline[ring];
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * (side % SIDES)) / SIDES));
    return [
      radius * cos,
      radius * sin,
      z,
      outward * cos,
      outward * sin,
      upward,
      side / SIDES,
      1 - ring / (outline.length - 1),
    ];
  };
  return outline.slice(1).flatMap(([radius, z], below) => {
    const [lower, lowerZ] = outline[below];
    return Array.from({ length: radius === lower && z === lowerZ ? 0 : SIDES }, (_, side) => [
      corner(below, side),
      ...(lower > 0 ? [corner(below, side + 1)] : []),
      ...(radius > 0 ? [corner(below + 1, side + 1)] : []),
      corner(below + 1, side),
    ]);
  });
}

/** The lower (-1) or the upper (1) half of a ball. */
function dome(half: number, radius: number, center: number): Ring[] {
  return Array.from({ length: SIDES / 4 + 1 }, (_, i) => {
    const latitude = (Math.PI / 2) * ((4 * i) / SIDES + Math.min(half, 0));
    const [cos, sin] = [Math.cos(latitude) < 1e-9 ? 0 : Math.cos(latitude), Math.sin(latitude)];
    return [radius * cos, center + radius * sin, cos, sin];
  });
}

/** From z = -1 to 1, with caps. */
function frustum(bottom: number, top: number): Corner[][] {
  const slope = (bottom - top) / 2;
  return turned([
    [0, -1, 0, -1],
    [bottom, -1, 0, -1],
    [bottom, -1, 1, slope],
    [top, 1, 1, slope],
    [top, 1, 0, 1],
    [0, 1, 0, 1],
  ]);
}

/** Facing along an axis, or against it, at a distance from the origin. */
function square(axis: number, sign: number, distance: number): Corner[] {
  const along = (values: readonly number[]): number[] => [0, 1, 2].map((i) => values[(i + 5 - axis) % 3]);
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([u, v]) => [...along([sign * u, v, sign * distance]), ...along([0, 0, sign]), (1 + u) / 2, (1 - v) / 2]);
}

export function shapeOf(prim: Prim): Shape | undefined {
  const size = (name: string, fallback: number): number => Math.max(prim.number(name) ?? fallback, 0);
  const radii = (fallback: number): number[] =>
    ['radiusBottom', 'radiusTop'].map((name) => size(name, size('radius', fallback)));
  const shape = (key: string, [x, y = x, z = x]: readonly number[], faces: () => Corner[][]): Shape => ({
    key: `${prim.type} ${key}`,
    placement: multiply(AXES[prim.text('axis') ?? 'Z'] ?? IDENTITY, compose(ZERO, ZERO, vec3(x, y, z))),
    build: () => fromFaces(faces()),
  });
  switch (prim.type.replace(/_1$/, '')) {
    case 'Cube':
      return shape('', [size('size', 2) / 2], () =>
        [0, 1, 2].flatMap((axis) => [square(axis, 1, 1), square(axis, -1, 1)]),
      );
    case 'Sphere':
      return shape('', [size('radius', 1)], () => turned([...dome(-1, 1, 0), ...dome(1, 1, 0)]));
    case 'Cone':
      return shape('', [size('radius', 1), size('radius', 1), size('height', 2) / 2], () => frustum(1, 0));
    case 'Plane': {
      const sides = [size('width', 2) / 2, size('length', 2) / 2];
      return shape('', [...((prim.text('axis') ?? 'Z') === 'Z' ? sides : sides.toReversed()), 1], () => [
        square(2, 1, 0),
      ]);
    }
    case 'Cylinder': {
      const [bottom, top] = radii(1);
      const widest = Math.max(bottom, top);
      return shape(`${bottom / top}`, [widest, widest, size('height', 2) / 2], () =>
        frustum(bottom / widest, top / widest),
      );
    }
    case 'Capsule': {
      const [bottom, top, half] = [...radii(0.5), size('height', 1) / 2];
      return shape([bottom, top, half].join(), [1], () => turned([...dome(-1, bottom, -half), ...dome(1, top, half)]));
    }
    default:
      return undefined;
  }
}
