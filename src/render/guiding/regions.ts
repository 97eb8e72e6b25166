// Divides the surfaces that explorers reached into regions with about as many reports each: for each face, a k-d tree
// whose cuts follow a grid, so that a kernel finds its region with one fetch.
import { FACES } from '../../kernels/guiding/directions.ts';
import { cellIndex } from '../../kernels/guiding/field.ts';
import { NONE } from '../../kernels/layouts.ts';
import { clamp } from '../../math/scalar.ts';
import { quantile } from '../../math/statistics.ts';
import { vec3 } from '../../math/vector.ts';

export interface Regions {
  readonly low: readonly number[];
  readonly cellsPerUnit: number;
  readonly size: readonly number[];
  /** By `cellIndex`. */
  readonly ofCell: Int32Array;
  /** NONE for a report of no surface. */
  readonly ofReport: Int32Array;
  /** Each region's face, and its box in cells: the low corner, and then the high one. */
  readonly list: readonly { readonly face: number; readonly box: readonly number[] }[];
}

const MOST_CELLS = 40_000;
/** The grid leaves out this share of the reports on each side, which may lie far away beyond a window. */
const STRAYS = 0.02;
const AXES = [0, 1, 2];

function gridAround(places: Float32Array): Pick<Regions, 'low' | 'cellsPerUnit' | 'size'> {
  const count = places.length / 4;
  const some = Array.from({ length: 2048 }, (_, index) => 4 * Math.floor(((index * 0.618034) % 1) * count)).filter(
    (at) => places[at + 3] >= 0,
  );
  const [from, to] = [STRAYS, 1 - STRAYS].map((share) =>
    AXES.map(
      (axis) =>
        quantile(
          some.map((at) => places[at + axis]),
          share,
        ) || 0,
    ),
  );
  const longest = Math.max(...AXES.map((axis) => to[axis] - from[axis])) || 1;
  const sides = AXES.map((axis) => to[axis] - from[axis] + 0.1 * longest);
  const cellsPerUnit = Math.fround(Math.cbrt(clamp(count, 1, MOST_CELLS) / (sides[0] * sides[1] * sides[2])));
  return {
    low: from.map((least) => Math.fround(least - 0.05 * longest)),
    cellsPerUnit,
    size: sides.map((side) => Math.ceil(side * cellsPerUnit)),
  };
}

/** `places` has a position and a face for each report. No region that can be cut has more than `most` of them. */
export function divide(places: Float32Array, most: number): Regions {
  const grid = gridAround(places);
  const { low, cellsPerUnit, size } = grid;
  const strides = [FACES, FACES * size[0], FACES * size[0] * size[1]];
  const counts = new Int32Array(strides[2] * size[2]);
  const ofReport = new Int32Array(places.length / 4).fill(NONE);
  for (let report = 0; report < ofReport.length; report++) {
    let cell = places[4 * report + 3];
    if (cell === NONE) continue;
    for (let axis = 0; axis < 3; axis++) {
      const place = Math.floor((places[4 * report + axis] - low[axis]) * cellsPerUnit);
      cell += strides[axis] * (place > 0 ? Math.min(place, size[axis] - 1) : 0);
    }
    counts[(ofReport[report] = cell)]++;
  }

  const [ofCell, ofCounted] = [new Int32Array(counts.length), new Int32Array(counts.length)];
  const extent = vec3(size[0], size[1], size[2]);
  const list: { face: number; box: number[] }[] = [];
  const along = (cell: number, axis: number): number => Math.floor(cell / strides[axis]) % size[axis];
  function cut(face: number, box: number[], cells: number[]): void {
    const [least, greatest] = [[...size], [0, 0, 0]];
    let reports = 0;
    for (const cell of cells) {
      reports += counts[cell];
      for (let axis = 0; axis < 3; axis++) {
        least[axis] = Math.min(least[axis], along(cell, axis));
        greatest[axis] = Math.max(greatest[axis], along(cell, axis));
      }
    }
    if (reports <= most || cells.length < 2) {
      for (let z = box[2]; z < box[5]; z++)
        for (let y = box[1]; y < box[4]; y++)
          for (let x = box[0]; x < box[3]; x++) ofCell[cellIndex(extent, vec3(x, y, z), face)] = list.length;
      for (const cell of cells) ofCounted[cell] = list.length;
      list.push({ face, box });
      return;
    }
    const [axis] = AXES.toSorted((a, b) => greatest[b] - least[b] - (greatest[a] - least[a]));
    const middle = Math.ceil((least[axis] + greatest[axis] + 0.5) / 2);
    cut(
      face,
      box.with(axis + 3, middle),
      cells.filter((cell) => along(cell, axis) < middle),
    );
    cut(
      face,
      box.with(axis, middle),
      cells.filter((cell) => along(cell, axis) >= middle),
    );
  }
  for (let face = 0; face < FACES; face++) {
    const cells = [];
    for (let cell = face; cell < counts.length; cell += FACES) if (counts[cell] > 0) cells.push(cell);
    cut(face, [0, 0, 0, ...size], cells);
  }
  for (let report = 0; report < ofReport.length; report++)
    if (ofReport[report] !== NONE) ofReport[report] = ofCounted[ofReport[report]];
  return { ...grid, ofCell, ofReport, list };
}
