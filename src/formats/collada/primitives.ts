// The faces of each kind of Collada primitive: triangles, polygons with or without holes, strips and fans.
import earcut from 'earcut';
import { add, cross, dot, normalize, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { checkLimit } from '../reading/limits.ts';
import { IntegerList } from '../meshing/lists.ts';
import { inputsOf, offsetOf, tupleSizeOf } from './sources.ts';
import type { XmlElement } from './xml.ts';

export const PRIMITIVES = ['triangles', 'polylist', 'polygons', 'tristrips', 'trifans'];

export interface Faces {
  /** Corner after corner, a tuple with an index for each offset of the primitive's inputs. */
  readonly indices: Int32Array;
  readonly tupleSize: number;
  /** The number of corners of each face. */
  readonly sizes: Int32Array;
}

/** Triangles, as indices into the corners of all the rings. The first ring is the outline, and the others are holes. */
function aroundHoles(rings: readonly Vec3[][]): number[] {
  const [outline] = rings;
  const normal = normalize(
    outline.reduce(
      (sum, point, i) => add(sum, cross(sub(outline.at(i - 1)!, outline[0]), sub(point, outline[0]))),
      ZERO,
    ),
  );
  const u = normalize(cross(Math.abs(normal.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0), normal));
  const v = cross(normal, u);
  let start = 0;
  const holeStarts = rings.slice(0, -1).map((ring) => (start += ring.length));
  return earcut(
    rings.flat().flatMap((point) => [dot(point, u), dot(point, v)]),
    holeStarts,
  );
}

export function facesOf(primitive: XmlElement, positions: Float32Array): Faces {
  const tupleSize = tupleSizeOf(primitive);
  const [indices, sizes] = [new IntegerList(), new IntegerList()];
  const cornersIn = ({ length }: ArrayLike<number>): number => Math.floor(length / tupleSize);
  const addFace = (list: ArrayLike<number>, size: number, cornerAt: (i: number) => number): void => {
    if (size < 3) return;
    for (let i = 0; i < size; i++) for (let k = 0; k < tupleSize; k++) indices.push(list[tupleSize * cornerAt(i) + k]);
    sizes.push(size);
  };
  const { name } = primitive;
  const lists = primitive.all('p').map(({ numbers }) => numbers);

  for (const list of lists) {
    const corners = cornersIn(list);
    checkLimit('triangles', sizes.length + Math.floor(corners / 3));
    if (name === 'triangles') for (let at = 0; at + 3 <= corners; at += 3) addFace(list, 3, (i) => at + i);
    if (name === 'polygons') addFace(list, corners, (i) => i);
    if (name === 'trifans') for (let at = 0; at + 3 <= corners; at++) addFace(list, 3, (i) => (i === 0 ? 0 : at + i));
    if (name === 'tristrips')
      for (let at = 0; at + 3 <= corners; at++) addFace(list, 3, (i) => at + (at % 2 === 0 ? i : 2 - i));
  }
  if (name === 'polylist') {
    const [list = []] = lists;
    let at = 0;
    for (const size of primitive.child('vcount')?.numbers ?? []) {
      if (!Number.isInteger(size) || size < 0 || at + size > cornersIn(list))
        throw primitive.error('<vcount> asks for more corners than <p> holds');
      addFace(list, size, (i) => at + i);
      at += size;
    }
  }
  const pointOffset = offsetOf(inputsOf(primitive, 'VERTEX').at(0));
  for (const { children } of primitive.all('ph')) {
    const rings = children
      .map(({ numbers }) => Array.from(numbers.subarray(0, tupleSize * cornersIn(numbers))))
      .filter((ring) => cornersIn(ring) > 2);
    const pointsOf = (ring: number[]): Vec3[] =>
      ring
        .filter((_, i) => i % tupleSize === pointOffset)
        .map((point) => vec3(positions[3 * point], positions[3 * point + 1], positions[3 * point + 2]));
    const [triangles, list] = [rings.length > 0 ? aroundHoles(rings.map(pointsOf)) : [], rings.flat()];
    for (let at = 0; at < triangles.length; at += 3) addFace(list, 3, (i) => triangles[at + i]);
  }
  return { indices: indices.values, tupleSize, sizes: sizes.values };
}
