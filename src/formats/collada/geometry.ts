// A Collada mesh: all its primitives as one surface, with a group of faces for each.
import { dot } from '../../math/vector.ts';
import {
  checkCorners,
  colorsOf,
  normalsOf,
  pointsOf,
  uvsOf,
  withSharedValues,
  type Attribute,
  type PolygonMesh,
} from '../source/polygon-mesh.ts';
import { FloatList, IntegerList } from '../meshing/lists.ts';
import { indexRange, NONE } from '../meshing/mesher.ts';
import { faceNormal, pointAt, type Polygons } from '../meshing/polygons.ts';
import type { Reading } from '../reading/reading.ts';
import { facesOf, PRIMITIVES, type Faces } from './primitives.ts';
import { inputsOf, offsetOf, sourceOf, tableOf, type Table } from './sources.ts';
import type { XmlElement } from './xml.ts';

export interface FaceGroup {
  readonly faces: Int32Array;
  /** What an instance binds a material to. */
  readonly symbol: string;
  /** The `set` of each of its UV inputs, which are the surface's UV sets in the same order. */
  readonly uvSets: readonly string[];
}

export interface Geometry {
  readonly polygons: PolygonMesh;
  readonly groups: readonly FaceGroup[];
  /** Whether the front and the back of a face are two faces. */
  readonly hasBacks: boolean;
}

/** One of a mesh's attributes, for which each primitive may have a source of its own, or none. */
class Column {
  readonly #size: number;
  readonly #values = new FloatList();
  readonly #corners = new IntegerList();
  readonly #ranges = new Map<XmlElement, readonly [start: number, count: number]>();

  constructor(size: number) {
    this.#size = size;
  }

  add(input: XmlElement, offset: number, { indices, tupleSize }: Faces, firstCorner: number): void {
    const source = sourceOf(input);
    const [start, count] = this.#ranges.get(source) ?? this.#append(tableOf(input, this.#size));
    this.#ranges.set(source, [start, count]);
    this.#corners.padTo(firstCorner, NONE);
    for (let at = offset; at < indices.length; at += tupleSize)
      this.#corners.push(indices[at] >= 0 && indices[at] < count ? start + indices[at] : NONE);
  }

  attribute(cornerCount: number): Attribute | undefined {
    if (this.#ranges.size === 0) return undefined;
    this.#corners.padTo(cornerCount, NONE);
    return { values: this.#values.values, stride: this.#size, corners: this.#corners.values };
  }

  #append({ values, stride }: Table): [number, number] {
    const [start, count] = [this.#values.length / this.#size, Math.floor(values.length / stride)];
    for (let i = 0; i < count; i++)
      for (let k = 0; k < this.#size; k++) this.#values.push(k < stride ? values[stride * i + k] : 0);
    return [start, count];
  }
}

export function positionsOf(mesh: XmlElement | undefined): Table {
  const input = inputsOf(mesh?.child('vertices'), 'POSITION').at(0);
  return input ? tableOf(input, 3) : { values: new Float64Array(), stride: 3 };
}

/**
 * SketchUp doubles all of a mesh's faces or none, so the first tells. Its back may be cut into other triangles, but
 * shares its plane.
 */
function hasBacks(polygons: Polygons): boolean {
  const faces = indexRange(polygons.starts.length - 1);
  if (faces.length < 2) return false;
  const cornersOf = (face: number): string[] =>
    Array.from({ length: polygons.starts[face + 1] - polygons.starts[face] }, (_, i) =>
      Object.values(pointAt(polygons, polygons.starts[face] + i)).join(),
    );
  const [corners, normal] = [cornersOf(0), faceNormal(polygons, 0)];
  const isOpposite = (face: number): boolean => {
    const other = faceNormal(polygons, face);
    return dot(other, normal) < -0.9999 * Math.sqrt(dot(other, other) * dot(normal, normal));
  };
  return faces.some((face) => isOpposite(face) && cornersOf(face).some((corner) => corners.includes(corner)));
}

export function readGeometry(mesh: XmlElement, reading: Reading): Geometry {
  const { values, stride } = positionsOf(mesh);
  const points = pointsOf(values, stride);
  const [corners, starts] = [new IntegerList(), new IntegerList()];
  const [normals, colors] = [new Column(3), new Column(3)];
  const uvs: Column[] = [];
  starts.push(0);
  if (mesh.children.some(({ name }) => name.startsWith('line')))
    reading.warn('Lines were left out: only triangles can be rendered.');

  const groups = mesh.children
    .filter(({ name }) => PRIMITIVES.includes(name))
    .map((primitive): FaceGroup => {
      const faces = facesOf(primitive, points.positions);
      const pointOffset = offsetOf(inputsOf(primitive, 'VERTEX').at(0));
      // An input of <vertices> has one value for each point.
      const inputs = (...semantics: string[]): (readonly [XmlElement, number])[] => [
        ...inputsOf(primitive, ...semantics).map((input) => [input, offsetOf(input)] as const),
        ...inputsOf(mesh.child('vertices'), ...semantics).map((input) => [input, pointOffset] as const),
      ];
      const [firstCorner, firstFace, uvInputs] = [corners.length, starts.length - 1, inputs('TEXCOORD', 'UV')];
      for (const input of inputs('NORMAL').slice(0, 1)) normals.add(...input, faces, firstCorner);
      for (const input of inputs('COLOR').slice(0, 1)) colors.add(...input, faces, firstCorner);
      uvInputs.forEach((input, set) => (uvs[set] ??= new Column(2)).add(...input, faces, firstCorner));
      for (let at = pointOffset; at < faces.indices.length; at += faces.tupleSize) corners.push(faces.indices[at]);
      for (const size of faces.sizes) starts.push(starts.at(starts.length - 1) + size);
      return {
        faces: faces.sizes.map((_, face) => firstFace + face),
        symbol: primitive.attributes.material ?? '',
        uvSets: uvInputs.map(([input]) => input.attributes.set ?? '0'),
      };
    });
  checkCorners(corners.values, points);

  const polygons = { positions: points.positions, corners: corners.values, starts: starts.values };
  const [normal, color] = [normals.attribute(corners.length), colors.attribute(corners.length)];
  const channels = {
    normals: normal && normalsOf(normal),
    uvs: uvs.flatMap((column) => column.attribute(corners.length) ?? []).map(uvsOf),
    colors: color && colorsOf(color),
  };
  return {
    polygons: withSharedValues({ ...polygons, ...channels, origin: points.origin }),
    groups,
    hasBacks: /sketchup/i.test(mesh.document.tool) && hasBacks(polygons),
  };
}
