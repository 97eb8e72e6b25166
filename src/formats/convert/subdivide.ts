// Subdivides a polygon mesh, with its UVs and colours, and shades it smooth up to its creases.
import { dot, normalize } from '../../math/vector.ts';
import { indexRange, NONE, type Channel } from '../meshing/mesher.ts';
import { faceNormal, forEachCorner, type Polygons } from '../meshing/polygons.ts';
import type { PolygonMesh } from '../source/polygon-mesh.ts';
import { Edges, limitValues, refinedCage, refinedValues, type Cage } from './catmull-clark.ts';

/** A cage some levels on. */
interface Refinement {
  readonly cage: Cage;
  readonly edges: Edges;
  /** Takes values of the first cage's points, `size` numbers each, to those of this one's. */
  readonly carry: (values: Float32Array, size: number) => Float32Array;
}

export interface Subdivided extends Refinement {
  readonly polygons: PolygonMesh;
  /** The faces that some of the first cage's became. */
  readonly facesOf: (faces: Int32Array) => Int32Array;
}

/** From here on, OpenSubdiv and the programs that use it take a crease to be sharp for good. */
const INFINITELY_SHARP = 10;
/** Normals that differ by more than this are those of a hard edge; without normals, faces that differ by 40° are. */
const [SAME_NORMAL, GENTLE_BEND] = [0.999, Math.cos(0.7)];

function refine(first: Cage, levels: number, isLinear: boolean): Refinement {
  const steps = [{ cage: first, edges: new Edges(first) }];
  for (let level = 0; level < levels; level++) {
    const cage = refinedCage(steps[level].cage, steps[level].edges);
    steps.push({ cage, edges: new Edges(cage) });
  }
  const { cage, edges } = steps.pop()!;
  const carry = (values: Float32Array, size: number): Float32Array => {
    const refined = steps.reduce((each, step) => refinedValues(step.cage, step.edges, each, size, isLinear), values);
    return isLinear ? refined : limitValues(cage, edges, refined, size);
  };
  return { cage, edges, carry };
}

/** A point of only one face stays where it is, so that a sheet keeps its corners. */
function pinCorners({ corners, peaks }: Cage): void {
  const valences = new Int32Array(peaks.length);
  for (const point of corners) valences[point]++;
  valences.forEach((valence, point) => valence === 1 && (peaks[point] = Infinity));
}

/** The normal at each corner: the file's, or else its face's. */
function cornerNormals(mesh: PolygonMesh): Channel {
  const values = new Float32Array(3 * mesh.corners.length);
  forEachCorner(mesh, (corner, _, face) => {
    const given = mesh.normals?.corners[corner] ?? NONE;
    const [x, y, z] = given === NONE ? Object.values(faceNormal(mesh, face)) : mesh.normals!.values.subarray(3 * given);
    values.set(Object.values(normalize({ x, y, z })), 3 * corner);
  });
  return { values, corners: indexRange(mesh.corners.length) };
}

/** Marks as creases the edges across which a mesh is not shaded smooth. */
function hardenEdges(mesh: PolygonMesh, cage: Cage): void {
  const { values } = cornerNormals(mesh);
  const normalAt = (corner: number) => ({
    x: values[3 * corner],
    y: values[3 * corner + 1],
    z: values[3 * corner + 2],
  });
  const { ofCorner, count } = new Edges(cage);
  const firstSeen = new Int32Array(count).fill(NONE);
  forEachCorner(cage, (corner, next) => {
    const other = firstSeen[ofCorner[corner]];
    if (other === NONE) return void (firstSeen[ofCorner[corner]] = corner);
    const own = cage.corners[other] === cage.corners[corner] ? corner : next;
    if (dot(normalAt(own), normalAt(other)) < (mesh.normals ? SAME_NORMAL : GENTLE_BEND))
      cage.creases[corner] = Infinity;
    return undefined;
  });
}

function cageOf(mesh: PolygonMesh, isLinear: boolean): Cage {
  const { corners, starts, positions, subdivision = {} } = mesh;
  const lasting = (given: Float32Array | undefined, length: number): Float32Array =>
    new Float32Array(length).map((_, i) =>
      given && given[i] >= INFINITELY_SHARP ? Infinity : Math.max(given?.[i] || 0, 0),
    );
  const creases = lasting(subdivision.creases, corners.length);
  const cage = { corners, starts, creases, peaks: lasting(subdivision.peaks, positions.length / 3) };
  if (isLinear) hardenEdges(mesh, cage);
  if (!subdivision.roundsCorners) pinCorners(cage);
  return cage;
}

/** A channel is a surface of its own, torn along its seams. Where three islands meet, it is pinned. */
function refinedChannel(channel: Channel, size: number, cage: Cage, levels: number, isLinear: boolean): Channel {
  const valueAt = (corner: number, k: number): number =>
    channel.values[size * channel.corners[corner] + k] ?? Number(size === 4);
  const [newest, older] = [new Int32Array(cage.peaks.length).fill(NONE), new Int32Array(cage.corners.length)];
  const [islands, firsts]: [Int32Array, number[]] = [new Int32Array(cage.peaks.length), []];
  const corners = cage.corners.map((point, corner) => {
    for (let known = newest[point], tries = 0; known !== NONE && tries < 64; known = older[known], tries++) {
      let k = 0;
      while (k < size && valueAt(corner, k) === valueAt(firsts[known], k)) k++;
      if (k === size) return known;
    }
    islands[point]++;
    older[firsts.length] = newest[point];
    return (newest[point] = firsts.push(corner) - 1);
  });
  const peaks = Float32Array.from(firsts, (corner) =>
    islands[cage.corners[corner]] > 2 ? Infinity : cage.peaks[cage.corners[corner]],
  );
  const torn = { ...cage, corners, peaks };
  pinCorners(torn);
  const refined = refine(torn, levels, isLinear);
  const values = new Float32Array(size * firsts.length).map((_, i) => valueAt(firsts[Math.floor(i / size)], i % size));
  return { values: refined.carry(values, size), corners: refined.cage.corners };
}

/** One for each fan of faces around a point that no sharp edge divides, weighted by area. */
export function creasedNormals(polygons: Polygons, { ofCorner, sharpness, count }: Edges): Channel {
  const { corners: points, positions: p } = polygons;
  const fans = indexRange(points.length);
  const fanOf = (corner: number): number => {
    while (fans[corner] !== corner) corner = fans[corner] = fans[fans[corner]];
    return corner;
  };
  const seen = new Int32Array(2 * count).fill(NONE);
  forEachCorner(polygons, (corner, next) => {
    const edge = ofCorner[corner];
    if (sharpness[edge] > 0) return;
    for (let end = 0; end < 2; end++) {
      const own = points[corner] < points[next] === (end === 0) ? corner : next;
      if (seen[2 * edge + end] === NONE) seen[2 * edge + end] = own;
      else fans[fanOf(own)] = fanOf(seen[2 * edge + end]);
    }
  });
  const numbers = new Int32Array(points.length).fill(NONE);
  let total = 0;
  const corners = fans.map((_, corner) =>
    numbers[fanOf(corner)] === NONE ? (numbers[fanOf(corner)] = total++) : numbers[fanOf(corner)],
  );
  const values = new Float32Array(3 * total);
  // The faces are quads by now, and the cross product of a quad's diagonals is twice its area long.
  for (let first = 0; first < points.length; first += 4) {
    const diagonal = (from: number, axis: number): number =>
      p[3 * points[first + from + 2] + axis] - p[3 * points[first + from] + axis];
    for (let axis = 0; axis < 3; axis++) {
      const area =
        diagonal(0, (axis + 1) % 3) * diagonal(1, (axis + 2) % 3) -
        diagonal(0, (axis + 2) % 3) * diagonal(1, (axis + 1) % 3);
      for (let corner = first; corner < first + 4; corner++) values[3 * corners[corner] + axis] += area;
    }
  }
  return { values, corners };
}

/** `levels` is at least 1. With `isLinear` the mesh keeps its shape and its shading, and is only diced. */
export function subdivided(mesh: PolygonMesh, levels: number, isLinear: boolean): Subdivided {
  const first = cageOf(mesh, isLinear);
  const refinement = refine(first, levels, isLinear);
  const { corners, starts } = refinement.cage;
  const shape = { corners, starts, positions: refinement.carry(mesh.positions, 3) };
  const hasLinearUvs = isLinear || mesh.subdivision?.hasLinearUvs === true;
  const polygons = {
    ...shape,
    origin: mesh.origin,
    normals:
      isLinear && mesh.normals
        ? refinedChannel(cornerNormals(mesh), 3, first, levels, true)
        : creasedNormals(shape, refinement.edges),
    uvs: mesh.uvs.map((channel) => refinedChannel(channel, 2, first, levels, hasLinearUvs)),
    colors: mesh.colors && refinedChannel(mesh.colors, 4, first, levels, true),
  };
  const perCorner = 4 ** (levels - 1);
  const facesOf = (faces: Int32Array): Int32Array => {
    const whole = faces.filter((face) => mesh.starts[face + 1] - mesh.starts[face] > 2);
    const children = new Int32Array(
      perCorner * whole.reduce((sum, face) => sum + mesh.starts[face + 1] - mesh.starts[face], 0),
    );
    let filled = 0;
    for (const face of whole)
      for (let child = perCorner * mesh.starts[face]; child < perCorner * mesh.starts[face + 1]; child++)
        children[filled++] = child;
    return children;
  };
  return { ...refinement, polygons, facesOf };
}
