// Sorts the loops of a cut into the faces of solids, each with its holes.
import { vec2, type Vec2 } from '../../math/vector.ts';
import { lengthOf, type Chain } from './loops.ts';
import type { Segment } from './slice.ts';

export interface Region {
  /** The piece that most of its outer loop lies on. */
  readonly piece: number;
  readonly outer: Chain;
  readonly holes: Chain[];
  /** Inside the outer loop, holes included. Negative if the loop runs clockwise, round a hole. */
  readonly area: number;
  readonly min: Vec2;
  readonly max: Vec2;
}

/** Of the square of its length. A loop with less area than this is a sheet that was cut. */
const LEAST_AREA = 1e-9;
const POINTS_TRIED = 9;

/** Some segments, evenly spread. */
export const someOf = (chain: Chain, count: number): Segment[] =>
  Array.from({ length: count }, (_, i) => chain[Math.floor((i * chain.length) / count)]);

function regionOf(outer: Chain): Region {
  const start = outer[0].from;
  const lengths = new Map<number, number>();
  let [area, min, max] = [0, start, start];
  for (const segment of outer) {
    const { from, to, piece } = segment;
    area += ((from.x - start.x) * (to.y - start.y) - (from.y - start.y) * (to.x - start.x)) / 2;
    [min, max] = [
      vec2(Math.min(min.x, to.x), Math.min(min.y, to.y)),
      vec2(Math.max(max.x, to.x), Math.max(max.y, to.y)),
    ];
    lengths.set(piece, (lengths.get(piece) ?? 0) + lengthOf([segment]));
  }
  const [piece] = [...lengths].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  return { piece, outer, holes: [], area, min, max };
}

export const boxesOverlap = (a: Region, b: Region): boolean =>
  a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y;

function encloses(loop: Chain, { x, y }: Vec2): boolean {
  const crossesToTheRight = ({ from, to }: Segment): boolean =>
    from.y > y !== to.y > y && from.x + ((y - from.y) / (to.y - from.y)) * (to.x - from.x) > x;
  return loop.filter(crossesToTheRight).length % 2 === 1;
}

/** A shaft is not the solid round the hole that it fills, since it is no larger. */
function surrounds(solid: Region, hole: Region): boolean {
  if (solid.area <= -hole.area * (1 + 1e-6) || !boxesOverlap(solid, hole)) return false;
  return someOf(hole.outer, POINTS_TRIED).filter(({ from }) => encloses(solid.outer, from)).length > POINTS_TRIED / 2;
}

/**
 * A hole goes to the smallest solid round it, of its own piece if there is one. With none it is a room, and is left
 * open.
 */
export function regionsOf(loops: readonly Chain[]): Region[] {
  const all = loops.map(regionOf).filter(({ area, outer }) => Math.abs(area) > LEAST_AREA * lengthOf(outer) ** 2);
  const solids = all.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  for (const hole of all.filter(({ area }) => area < 0)) {
    const owner =
      solids.find((solid) => solid.piece === hole.piece && surrounds(solid, hole)) ??
      solids.find((solid) => surrounds(solid, hole));
    owner?.holes.push(hole.outer);
  }
  return solids;
}
