// The memory that a thread searches in. Each float of a record takes one slot here, since it has four lanes.
import { FOUND, SEARCH } from '../../../../kernels/geometry/search-layouts.ts';
import { BVH_MOST_CHILDREN, BVH_MOST_DEPTH, INSTANCE } from '../../../../kernels/layouts.ts';
import { layout, type Layout } from '../../../../math/records.ts';
import { eachAxis, LANES_BYTES, type Assembler, type Lanes, type Triple, type Whole } from './assembler.ts';

/** The rays as one tree has them. */
const RAYS = layout({ origin: 'vec3', direction: 'vec3', inverse: 'vec3', toX: 'vec3', toY: 'vec3' });

/** Each step down leaves a node's other children waiting, and the last step writes four entries whatever it met. */
const MOST_WAITING = (BVH_MOST_CHILDREN - 1) * BVH_MOST_DEPTH + BVH_MOST_CHILDREN;

let free = 0;
const reserve = (slots: number): number => LANES_BYTES * ((free += slots) - slots);

export interface Place<L extends Layout> {
  readonly layout: L;
  /** In bytes. */
  readonly start: number;
}

const place = <L extends Layout>(of: L): Place<L> => ({ layout: of, start: reserve(4 * of.slots) });

/** Where one walk keeps the nodes that wait, in bytes: their addresses, the addresses of their entry distances, and those distances. */
const stack = (): Stack => ({
  nodes: reserve(Math.ceil(MOST_WAITING / 4)),
  entries: reserve(Math.ceil(MOST_WAITING / 4)),
  distances: reserve(MOST_WAITING * BVH_MOST_CHILDREN),
});

export type Stack = Readonly<Record<'nodes' | 'entries' | 'distances', number>>;
export type Rays = Place<typeof RAYS>;

export const ASKED = place(SEARCH);
export const ANSWER = place(FOUND);
export const IN_WORLD = place(RAYS);
export const IN_MESH = place(RAYS);
export const INSTANCE_STACK = stack();
export const MESH_STACK = stack();
/** Zeros, which no instance's transform is. */
export const NO_INSTANCE = reserve(INSTANCE.slots);
const SPARE = reserve(1);
export const DESK_SLOTS = free;

/** Values that a loop only reads stay here, which leaves the few registers to the loop. */
export class Desk {
  readonly address: Whole;
  private readonly code: Assembler;

  constructor(code: Assembler, address: Whole) {
    this.code = code;
    this.address = address;
  }

  get<L extends Layout>(at: Place<L>, name: keyof L['fields'], axis = 0): Lanes {
    return this.code.load(this.address, bytesOf(at, name, axis));
  }

  getTriple<L extends Layout>(at: Place<L>, name: keyof L['fields']): Triple {
    return eachAxis((axis) => this.get(at, name, axis));
  }

  put<L extends Layout>(at: Place<L>, name: keyof L['fields'], value: Lanes | Triple): void {
    [value].flat().forEach((lanes, axis) => this.code.store(this.address, bytesOf(at, name, axis), lanes));
  }

  /** V8 fetches early and computes as late as it can, and so runs out of registers. Storing a value has it computed now. */
  settle(value: Lanes): Lanes {
    this.code.store(this.address, SPARE, value);
    return value;
  }

  /** Only in the lanes of `mask`. */
  update<L extends Layout>(at: Place<L>, name: keyof L['fields'], mask: Lanes, value: Lanes | Triple): void {
    [value].flat().forEach((lanes, axis) => {
      this.code.store(this.address, bytesOf(at, name, axis), this.code.select(mask, lanes, this.get(at, name, axis)));
    });
  }
}

const bytesOf = <L extends Layout>(
  { layout: { offsets }, start }: Place<L>,
  name: keyof L['fields'],
  axis: number,
): number => start + LANES_BYTES * (offsets[name as string] + axis);
