// Marks on a grid what a walker could run into.
import { OPEN, SOLID, TIGHT, type Obstacles } from '../../camera/obstacles.ts';
import { EMPTY_BOUNDS, including, type Bounds } from '../../math/bounds.ts';
import { transformPoint } from '../../math/matrix.ts';
import { distance, max, min, mix, scale, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Part } from '../model.ts';

/** Meshes, placed in the world. */
export type Solid = Pick<Part, 'mesh' | 'placements'>;

const CELLS_PER_EYE_HEIGHT = 12;
const MOST_CELLS = 2_000_000;
/** A solid with more triangles than this has small ones, and some of them stand for all. */
const MOST_TRIANGLES = 1_000_000;
/** In cells. A longer triangle is halved first, so that what lies outside the grid can be skipped. */
const LONGEST_EDGE = 64;
/** In cubes of an eye height. Less free space than this is no room. */
const SMALLEST_ROOM = 1;

function markPoint({ counts, cells }: Obstacles, { x, y, z }: Vec3): void {
  if (x >= 0 && y >= 0 && z >= 0 && x < counts.x && y < counts.y && z < counts.z)
    cells[Math.floor(x) + counts.x * (Math.floor(y) + counts.y * Math.floor(z))] = SOLID;
}

/** The corners are measured in cells. It is swept by lines that join its longest edge to the other two. */
function markTriangle(grid: Obstacles, a: Vec3, b: Vec3, c: Vec3): void {
  const [ab, bc, ca] = [distance(a, b), distance(b, c), distance(c, a)];
  if (!Number.isFinite(ab + bc + ca)) return;
  if (ab + bc + ca < 1) return markPoint(grid, a);
  if (bc > ab || ca > ab) return markTriangle(grid, b, c, a);
  const box = [a, b, c].reduce(including, EMPTY_BOUNDS);
  const [low, high] = [max(box.min, ZERO), min(box.max, grid.counts)];
  if (low.x > high.x || low.y > high.y || low.z > high.z) return;
  if (ab > LONGEST_EDGE) {
    markTriangle(grid, a, mix(a, b, 0.5), c);
    return markTriangle(grid, mix(a, b, 0.5), b, c);
  }
  const foot = mix(a, b, (ab * ab + ca * ca - bc * bc) / (2 * ab * ab));
  const across = Math.ceil(2 * distance(foot, c)) || 1;
  for (const end of [a, b]) {
    const lines = Math.ceil(2 * distance(end, c)) || 1;
    for (let line = 0; line <= lines; line++) {
      const [from, to] = [mix(end, foot, line / lines), mix(end, c, line / lines)];
      const points = Math.ceil((across * line) / lines) || 1;
      for (let point = 0; point <= points; point++) markPoint(grid, mix(from, to, point / points));
    }
  }
}

function markSolid(grid: Obstacles, { mesh: { positions, indices }, placements }: Solid): void {
  const stride = 3 * Math.ceil(((indices.length / 3) * placements.length) / MOST_TRIANGLES);
  for (const placement of placements) {
    const corner = (index: number): Vec3 => {
      const at = 3 * indices[index];
      const point = transformPoint(placement, vec3(positions[at], positions[at + 1], positions[at + 2]));
      return scale(sub(point, grid.origin), 1 / grid.side);
    };
    for (let i = 0; i + 2 < indices.length; i += stride) markTriangle(grid, corner(i), corner(i + 1), corner(i + 2));
  }
}

/** Calls `visit` with the two neighbours, or one at the grid's edge, that a cell has along an axis. */
function besides({ counts }: Obstacles, cell: number, axis: number, visit: (neighbour: number) => void): void {
  const stride = axis === 0 ? 1 : axis === 1 ? counts.x : counts.x * counts.y;
  const count = axis === 0 ? counts.x : axis === 1 ? counts.y : counts.z;
  const place = Math.floor(cell / stride) % count;
  if (place > 0) visit(cell - stride);
  if (place < count - 1) visit(cell + stride);
}

function addMargins(grid: Obstacles): void {
  const { cells } = grid;
  const tighten = (cell: number): void => void (cells[cell] ||= TIGHT);
  for (const axis of [0, 1, 2])
    cells.slice().forEach((state, cell) => state !== OPEN && besides(grid, cell, axis, tighten));
}

function closeHollows(grid: Obstacles, fewestCells: number): void {
  const { cells } = grid;
  const seen = cells.slice();
  const queue = new Int32Array(cells.length);
  let count = 0;
  const enter = (cell: number): void => {
    if (seen[cell]) return;
    seen[cell] = 1;
    queue[count++] = cell;
  };
  for (let start = 0; start < cells.length; start++) {
    count = 0;
    enter(start);
    for (let next = 0; next < count; next++)
      for (let axis = 0; axis < 3; axis++) besides(grid, queue[next], axis, enter);
    if (count < fewestCells) for (let index = 0; index < count; index++) cells[queue[index]] = TIGHT;
  }
}

/** Covers `region`, which must not be empty. */
export function obstacleGrid(solids: readonly Solid[], region: Bounds, eyeHeight: number): Obstacles {
  const size = sub(region.max, region.min);
  const side = Math.max(eyeHeight / CELLS_PER_EYE_HEIGHT, Math.cbrt((size.x * size.y * size.z) / MOST_CELLS));
  const [x, y, z] = [size.x, size.y, size.z].map((length) => Math.max(Math.ceil(length / side), 1));
  const grid = { origin: region.min, side, counts: vec3(x, y, z), cells: new Uint8Array(x * y * z) };
  for (const solid of solids) markSolid(grid, solid);
  addMargins(grid);
  closeHollows(grid, SMALLEST_ROOM * (eyeHeight / side) ** 3);
  return grid;
}
