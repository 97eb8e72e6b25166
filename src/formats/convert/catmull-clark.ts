// Catmull-Clark subdivision (1978), with the semi-sharp creases of DeRose, Kass and Truong (1998).
import { lerp } from '../../math/scalar.ts';
import { NONE } from '../meshing/mesher.ts';
import { forEachCorner } from '../meshing/polygons.ts';

/** Faces and their sharpness, without positions: the same cage refines any values that its points have. */
export interface Cage {
  /** As in `Polygons`. */
  readonly corners: Int32Array;
  readonly starts: Int32Array;
  /** For each corner, that of the edge to the next corner. It is how many levels the edge stays sharp for. */
  readonly creases: Float32Array;
  /** The same for each point. */
  readonly peaks: Float32Array;
}

export class Edges {
  /** For each corner, the edge to the next. */
  readonly ofCorner: Int32Array;
  /** Two points for each edge. */
  readonly ends: Int32Array;
  /** Infinite for an edge that does not have two faces. */
  readonly sharpness: Float32Array;
  readonly count: number;

  constructor(cage: Cage) {
    const { corners, creases, peaks } = cage;
    const valences = new Int32Array(peaks.length);
    for (const point of corners) valences[point]++;
    const [ofCorner, ends] = [new Int32Array(corners.length), new Int32Array(2 * corners.length)];
    const [sharpness, uses] = [new Float32Array(corners.length), new Uint32Array(corners.length)];
    // Each edge is listed under its end with fewer edges, so that the hub of a fan costs no more than any point.
    const [newest, older] = [new Int32Array(peaks.length).fill(NONE), new Int32Array(corners.length)];
    let count = 0;
    forEachCorner(cage, (corner, next) => {
      const a = corners[corner];
      const b = corners[next];
      const home = (valences[a] - valences[b] || a - b) < 0 ? a : b;
      let edge = newest[home];
      while (edge !== NONE && ends[2 * edge + 1] !== a + b - home) edge = older[edge];
      if (edge === NONE) {
        edge = count++;
        older[edge] = newest[home];
        newest[home] = edge;
        ends[2 * edge] = home;
        ends[2 * edge + 1] = a + b - home;
      }
      ofCorner[corner] = edge;
      sharpness[edge] = Math.max(sharpness[edge], creases[corner]);
      uses[edge]++;
    });
    this.count = count;
    this.ofCorner = ofCorner;
    this.ends = ends.slice(0, 2 * count);
    this.sharpness = sharpness.slice(0, count).map((value, edge) => (uses[edge] === 2 ? value : Infinity));
  }
}

const softened = (sharpness: number): number => Math.max(sharpness - 1, 0);

/** Each corner becomes a quad, in order. The new points are the old ones, then one for each edge and for each face. */
export function refinedCage(cage: Cage, { ofCorner, sharpness, count }: Edges): Cage {
  const points = cage.peaks.length;
  const [corners, creases] = [new Int32Array(4 * ofCorner.length), new Float32Array(4 * ofCorner.length)];
  forEachCorner(cage, (before, corner, face) => {
    corners[4 * corner] = cage.corners[corner];
    corners[4 * corner + 1] = points + ofCorner[corner];
    corners[4 * corner + 2] = points + count + face;
    corners[4 * corner + 3] = points + ofCorner[before];
    creases[4 * corner] = softened(sharpness[ofCorner[corner]]);
    creases[4 * corner + 3] = softened(sharpness[ofCorner[before]]);
  });
  const peaks = new Float32Array(points + count + cage.starts.length - 1);
  peaks.set(cage.peaks.map(softened));
  return { corners, creases, peaks, starts: new Int32Array(ofCorner.length + 1).map((_, quad) => 4 * quad) };
}

/** What surrounds each point, for one number of its value. */
class Rings {
  readonly centers: Float64Array;
  readonly faceSums: Float64Array;
  readonly edgeSums: Float64Array;
  readonly valences: Int32Array;
  /** Of the edges that are sharp now, and of those that still are a level on: how many, and their far ends' sum. */
  readonly sharp: readonly { counts: Int32Array; sums: Float64Array }[];
  /** The sum of the sharpness that runs out at this level. */
  readonly fading: Float32Array;

  constructor(cage: Cage, { ends, sharpness, count }: Edges, valueOf: (point: number) => number) {
    const { corners, starts, peaks } = cage;
    const perPoint = (): Float64Array => new Float64Array(peaks.length);
    this.centers = new Float64Array(starts.length - 1);
    [this.faceSums, this.edgeSums] = [perPoint(), perPoint()];
    this.valences = new Int32Array(peaks.length);
    this.sharp = [0, 1].map(() => ({ counts: new Int32Array(peaks.length), sums: perPoint() }));
    this.fading = new Float32Array(peaks.length);
    forEachCorner(cage, (corner, _, face) => {
      this.centers[face] += valueOf(corners[corner]) / (starts[face + 1] - starts[face]);
    });
    forEachCorner(cage, (corner, _, face) => (this.faceSums[corners[corner]] += this.centers[face]));
    for (let end = 0; end < 2 * count; end++) {
      const point = ends[end];
      const far = valueOf(ends[end ^ 1]);
      this.edgeSums[point] += far;
      this.valences[point]++;
      for (let level = 0; level < 2 && sharpness[end >> 1] > level; level++) {
        this.sharp[level].counts[point]++;
        this.sharp[level].sums[point] += far;
      }
      if (sharpness[end >> 1] <= 1) this.fading[point] += sharpness[end >> 1];
    }
  }
}

/** The values of the points of `refinedCage`. With `isLinear` the surface keeps its shape, and is only diced. */
export function refinedValues(
  cage: Cage,
  edges: Edges,
  values: Float32Array,
  size: number,
  isLinear: boolean,
): Float32Array {
  const { peaks } = cage;
  const { ends, sharpness, count, ofCorner } = edges;
  const [points, faces] = [peaks.length, cage.starts.length - 1];
  const refined = new Float32Array(size * (points + count + faces));
  for (let k = 0; k < size; k++) {
    const valueOf = (point: number): number => values[size * point + k];
    const { centers, faceSums, edgeSums, valences, sharp, fading } = new Rings(cage, edges, valueOf);
    const ruleAt = (point: number, level: number): number => {
      const n = valences[point];
      const creased = sharp[level].counts[point];
      if (isLinear || n === 0 || creased > 2 || peaks[point] > level) return valueOf(point);
      if (creased === 2) return (6 * valueOf(point) + sharp[level].sums[point]) / 8;
      return ((n - 2) * valueOf(point) + (edgeSums[point] + faceSums[point]) / n) / n;
    };
    for (let point = 0; point < points; point++) {
      const peak = peaks[point] <= 1 ? peaks[point] : 0;
      const ending = sharp[0].counts[point] - sharp[1].counts[point] + Number(peak > 0);
      refined[size * point + k] =
        ending > 0 ? lerp(ruleAt(point, 1), ruleAt(point, 0), (fading[point] + peak) / ending) : ruleAt(point, 0);
    }
    const beside = new Float64Array(count);
    forEachCorner(cage, (corner, _, face) => (beside[ofCorner[corner]] += centers[face] / 2));
    for (let edge = 0; edge < count; edge++) {
      const middle = (valueOf(ends[2 * edge]) + valueOf(ends[2 * edge + 1])) / 2;
      const smooth = (middle + beside[edge]) / 2;
      refined[size * (points + edge) + k] =
        isLinear || sharpness[edge] >= 1 ? middle : lerp(smooth, middle, sharpness[edge]);
    }
    for (let face = 0; face < faces; face++) refined[size * (points + count + face) + k] = centers[face];
  }
  return refined;
}

/** Where endless subdivision would take the points of a cage of quads (Halstead, Kass and DeRose 1993). */
export function limitValues(cage: Cage, edges: Edges, values: Float32Array, size: number): Float32Array {
  const limit = values.slice();
  for (let k = 0; k < size; k++) {
    const { faceSums, edgeSums, valences, sharp } = new Rings(cage, edges, (point) => values[size * point + k]);
    valences.forEach((n, point) => {
      const own = values[size * point + k];
      const creased = sharp[0].counts[point];
      if (n === 0 || creased > 2 || cage.peaks[point] > 0) return;
      limit[size * point + k] =
        creased === 2
          ? (4 * own + sharp[0].sums[point]) / 6
          : (n * (n - 1) * own + 2 * edgeSums[point] + 4 * faceSums[point]) / (n * (n + 5));
    });
  }
  return limit;
}
