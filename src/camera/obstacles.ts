// Where a walker's eye may go, on a grid of cubes.
import { add, addScaled, length, normalize, scale, sub, vec3, type Vec3 } from '../math/vector.ts';

/** A `TIGHT` cell is beside a surface, or in a hollow too small to be a room, such as a wardrobe or a thick wall. */
export const [OPEN, TIGHT, SOLID] = [0, 1, 2];

export interface Obstacles {
  /** The lowest corner, a cell's side, and the number of cells along each axis. X runs fastest, then Y. */
  readonly origin: Vec3;
  readonly side: number;
  readonly counts: Vec3;
  readonly cells: Uint8Array;
}

/** In eye heights: the thickest wall that can be passed, and how far a floor and a ceiling may be. */
const REACH = { wall: 0.75, floor: 1.5, ceiling: 4 };

/** All is open beyond the grid. */
export function cellAt({ origin, side, counts, cells }: Obstacles, point: Vec3): number {
  const offset = scale(sub(point, origin), 1 / side);
  const [x, y, z] = [offset.x, offset.y, offset.z].map(Math.floor);
  const isInside = x >= 0 && y >= 0 && z >= 0 && x < counts.x && y < counts.y && z < counts.z;
  return isInside ? cells[x + counts.x * (y + counts.y * z)] : OPEN;
}

/** Points at most half a cell apart, after `from` and up to `from + way`. */
function along({ side }: Obstacles, from: Vec3, way: Vec3): Vec3[] {
  const count = Math.min(Math.ceil((2 * length(way)) / side), 4096);
  return Array.from({ length: count }, (_, index) => addScaled(from, way, (index + 1) / count));
}

const meets = (obstacles: Obstacles, from: Vec3, rise: number): boolean =>
  along(obstacles, from, vec3(0, rise, 0)).some((point) => cellAt(obstacles, point) === SOLID);

/** An eye that starts too near something may go anywhere that is no worse. */
function furthest(obstacles: Obstacles, from: Vec3, way: Vec3): Vec3 {
  let [reached, worst] = [from, cellAt(obstacles, from)];
  for (const point of along(obstacles, from, way)) {
    const cell = cellAt(obstacles, point);
    if (cell > worst) break;
    [reached, worst] = [point, cell];
  }
  return reached;
}

/** A model's doors do not open, so a wall that has a room behind it lets the walker through. */
function roomBeyond(obstacles: Obstacles, from: Vec3, heading: Vec3, eyeHeight: number): Vec3 | undefined {
  const ahead = along(obstacles, from, scale(heading, REACH.wall * eyeHeight + 2 * obstacles.side));
  const wall = ahead.findIndex((point) => cellAt(obstacles, point) === SOLID);
  const beyond = ahead.slice(Math.max(wall, 0)).find((point) => cellAt(obstacles, point) === OPEN);
  const isLikeHere = (point: Vec3, rise: number): boolean =>
    meets(obstacles, point, rise) || !meets(obstacles, from, rise);
  return beyond && isLikeHere(beyond, -REACH.floor * eyeHeight) && isLikeHere(beyond, REACH.ceiling * eyeHeight)
    ? beyond
    : undefined;
}

/** Where the eye ends that tries to move by `way`. It slides along what it meets at a slant. */
export function walkAmong(obstacles: Obstacles, from: Vec3, way: Vec3, eyeHeight: number): Vec3 {
  const stop = furthest(obstacles, from, way);
  const rest = sub(add(from, way), stop);
  if (length(rest) <= 1e-6 * length(way)) return stop;
  const slid = [vec3(rest.x, 0, 0), vec3(0, 0, rest.z), vec3(0, rest.y, 0)].reduce(
    (eye, part) => furthest(obstacles, eye, part),
    stop,
  );
  const isHeadOn = length(sub(slid, stop)) < 0.5 * length(rest) && Math.abs(rest.y) < 0.5 * length(rest);
  return (isHeadOn ? roomBeyond(obstacles, stop, normalize({ ...rest, y: 0 }), eyeHeight) : undefined) ?? slid;
}

/** The open place nearest to `to` on the way there, whatever lies between. */
export const lastOpen = (obstacles: Obstacles, from: Vec3, to: Vec3): Vec3 =>
  along(obstacles, from, sub(to, from)).findLast((point) => cellAt(obstacles, point) === OPEN) ?? from;
