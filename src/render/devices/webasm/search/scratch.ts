// The memory that a thread searches in. Values that a loop only reads stay here, which leaves the few registers to the
// loop.
import { FOUND, SEARCH } from '../../../../kernels/geometry/search-layouts.ts';
import { BVH_MOST_CHILDREN, INSTANCE } from '../../../../kernels/layouts.ts';
import { BVH_MOST_DEPTH } from '../../../../math/bvh.ts';
import { layout, type Layout, type RecordOf } from '../../../../math/records.ts';
import { LANES } from '../shuffle.ts';
import { LANES_BYTES, type Assembler, type Lanes, type Whole } from './assembler.ts';
import type { Given, InLanes } from './inline.ts';

/** The search's first parameter: the address of its thread's scratch memory. */
export const SCRATCH: Whole = 0;

/** The rays as one tree has them. */
const RAYS = layout({ origin: 'vec3', direction: 'vec3', inverseDirection: 'vec3', toX: 'vec3', toY: 'vec3' });

/** Each step down leaves a node's other children waiting, and the last step writes four entries whatever it met. */
const MOST_WAITING = (BVH_MOST_CHILDREN - 1) * BVH_MOST_DEPTH + BVH_MOST_CHILDREN;

/**
 * A record in the scratch memory, where each of its floats takes a slot, for the four lanes. All places are in bytes.
 */
export interface Place<L extends Layout> {
  readonly layout: L;
  readonly start: number;
}
export type Rays = Place<typeof RAYS>;

/**
 * For each node that waits in a traversal: its address, the address of the distances at which the rays enter it, and
 * those.
 */
export type Stack = Readonly<Record<'nodes' | 'entries' | 'distances', number>>;

let free = 0;
const reserve = (slots: number): number => LANES_BYTES * ((free += slots) - slots);
const place = <L extends Layout>(of: L): Place<L> => ({ layout: of, start: reserve(4 * of.slots) });
const stack = (): Stack => ({
  nodes: reserve(Math.ceil(MOST_WAITING / 4)),
  entries: reserve(Math.ceil(MOST_WAITING / 4)),
  distances: reserve(MOST_WAITING * BVH_MOST_CHILDREN),
});

export const ASKED = place(SEARCH);
export const ANSWER = place(FOUND);
export const IN_WORLD = place(RAYS);
export const IN_MESH = place(RAYS);
export const INSTANCE_STACK = stack();
export const MESH_STACK = stack();
/** Zeros, which no instance's transform is. */
export const NO_INSTANCE = reserve(INSTANCE.slots);
/**
 * A ray that walks the world tree, the same in all lanes. The last three are integers: the addresses of its own lane, of
 * its stack's last entry, and of the walker whose turn is next.
 */
export const WALKER = layout({
  low: 'vec3',
  high: 'vec3',
  inverseDirection: 'vec3',
  reach: 'float',
  lane: 'float',
  top: 'float',
  next: 'float',
});
/** Its stack follows it: the nodes that wait, and this far beyond each, the distance at which the ray enters it. */
export const TO_STACK = LANES_BYTES * 4 * WALKER.slots;
export const TO_DISTANCE = LANES_BYTES * Math.ceil((MOST_WAITING + 1) / 4);
export const WALKER_BYTES = TO_STACK + 2 * TO_DISTANCE;
export const FIRST_WALKER = reserve((LANES.length * WALKER_BYTES) / LANES_BYTES);
/** The rays as their walkers start, a lane for each. */
export const STARTS = place(WALKER);
/** What one ray makes of four triangles, and how far it would still look after each. */
export const CANDIDATES = place(FOUND);
export const CANDIDATE_REACH = reserve(1);
export const SCRATCH_SLOTS = free;

type Fetchers<T> = T extends object ? { readonly [Key in keyof T]: Fetchers<T[Key]> } : () => Lanes;

export function fetchers<L extends Layout>(
  { fields, offsets }: L,
  fetch: (float: number) => Lanes,
): Fetchers<RecordOf<L>> {
  const entries = Object.entries(fields).map(([name, type]) => {
    const [x, y, z] = [0, 1, 2].map((axis) => () => fetch(offsets[name] + axis));
    return [name, type === 'float' ? x : { x, y, z }];
  });
  return Object.fromEntries(entries) as Fetchers<RecordOf<L>>;
}

export const inScratch = <L extends Layout>(code: Assembler, at: Place<L>): Fetchers<RecordOf<L>> =>
  fetchers(at.layout, (float) => code.load(SCRATCH, at.start + LANES_BYTES * float));

/** One lane's record, in every lane. `lane` is the address of the scratch memory, and four bytes more for each lane. */
export const ofLane = <L extends Layout>(code: Assembler, at: Place<L>, lane: Whole): Fetchers<RecordOf<L>> =>
  fetchers(at.layout, (float) => code.field(lane, (at.start + LANES_BYTES * float) / 4));

/** One record of the scene, the same in every lane. */
export const inScene = <L extends Layout>(code: Assembler, of: L, address: Whole): Fetchers<RecordOf<L>> =>
  fetchers(of, (float) => code.field(address, float));

/** In the lanes of `mask` alone, if there is one. */
export function put<L extends Layout>(
  code: Assembler,
  at: Place<L>,
  record: Partial<Given<RecordOf<L>>>,
  mask?: Lanes,
): void {
  for (const [name, field] of Object.entries<Given<number> | InLanes<object>>(
    record as object as Record<string, Lanes>,
  )) {
    const parts: Given<number>[] = typeof field === 'object' ? Object.values(field) : [field];
    parts.forEach((part, axis) => {
      const bytes = at.start + LANES_BYTES * (at.layout.offsets[name] + axis);
      const value = typeof part === 'function' ? part() : part;
      code.store(SCRATCH, bytes, mask === undefined ? value : code.select(mask, value, code.load(SCRATCH, bytes)));
    });
  }
}
