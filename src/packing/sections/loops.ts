// Joins the segments of a cut into closed loops.
import type { Vec2 } from '../../math/vector.ts';
import type { Segment } from './slice.ts';

/** Each segment ends where the next starts. */
export type Chain = readonly Segment[];

/** Only so many loose ends are searched for the nearest, since each is compared with all. */
const MOST_LOOSE_CHAINS = 4096;

const keyOf = ({ x, y }: Vec2): string => `${x},${y}`;
const gap = (a: Vec2, b: Vec2): number => Math.hypot(a.x - b.x, a.y - b.y);
const turnedRound = (chain: Chain): Chain =>
  chain.map((segment) => ({ ...segment, from: segment.to, to: segment.from })).reverse();
const isClosed = (chain: Chain): boolean => gap(chain[0].from, chain.at(-1)!.to) === 0;

export const lengthOf = (chain: Chain): number => chain.reduce((sum, { from, to }) => sum + gap(from, to), 0);

/** Two faces that lie back to back bound nothing, and a face that is there twice counts once. */
function withoutDoubles(segments: readonly Segment[]): Segment[] {
  const kept = new Map<string, Segment>();
  for (const segment of segments) {
    const [from, to] = [keyOf(segment.from), keyOf(segment.to)];
    if (from !== to && !kept.delete(`${to} ${from}`)) kept.set(`${from} ${to}`, segment);
  }
  return [...kept.values()];
}

/** Follows segments from end to start, for as long as they meet exactly. */
function chainsOf(segments: readonly Segment[]): Chain[] {
  const leaving = new Map<string, Segment[]>();
  for (const segment of segments)
    leaving.set(keyOf(segment.from), [...(leaving.get(keyOf(segment.from)) ?? []), segment]);
  const ends = new Set(segments.map(({ to }) => keyOf(to)));
  const starts = [...leaving.keys()];

  // Open chains are taken first, from their beginnings, so that none is broken in two.
  const chains: Chain[] = [];
  for (const start of [...starts.filter((key) => !ends.has(key)), ...starts]) {
    while (leaving.get(start)!.length > 0) {
      const chain: Segment[] = [];
      for (
        let next = leaving.get(start)!.pop();
        next;
        next = isClosed(chain) ? undefined : leaving.get(keyOf(next.to))?.pop()
      )
        chain.push(next);
      chains.push(chain);
    }
  }
  return chains;
}

/**
 * Bridges each loose end to the nearest other, across cracks, holes, changes of material, and triangles that face the
 * wrong way.
 */
function mended(chains: readonly Chain[]): Chain[] {
  const loose = chains.toSorted((a, b) => a.length - b.length).slice(-MOST_LOOSE_CHAINS);
  const loops: Chain[] = [];
  for (let first = loose.pop(); first; first = loose.pop()) {
    const loop = [...first];
    let agreement = lengthOf(first);
    for (;;) {
      const last = loop.at(-1)!;
      let nearest = { distance: gap(last.to, loop[0].from), index: -1, backwards: false };
      loose.forEach((chain, index) => {
        const [toStart, toEnd] = [gap(last.to, chain[0].from), gap(last.to, chain.at(-1)!.to)];
        if (Math.min(toStart, toEnd) < nearest.distance)
          nearest = { distance: Math.min(toStart, toEnd), index, backwards: toEnd < toStart };
      });
      const [found] = nearest.index < 0 ? [] : loose.splice(nearest.index, 1);
      const next = found && nearest.backwards ? turnedRound(found) : found;
      loop.push({ ...last, from: last.to, to: (next ?? loop)[0].from });
      if (!next) break;
      agreement += nearest.backwards ? -lengthOf(next) : lengthOf(next);
      for (const segment of next) loop.push(segment);
    }
    loops.push(agreement < 0 ? turnedRound(loop) : loop);
  }
  return loops;
}

/** `meshes` holds each mesh's segments. They are joined within it first, so that parts which touch stay apart. */
export function loopsOf(meshes: readonly (readonly Segment[])[]): Chain[] {
  const chains = meshes.flatMap((segments) => chainsOf(withoutDoubles(segments)));
  return [...chains.filter(isClosed), ...mended(chains.filter((chain) => !isClosed(chain)))];
}
