// The values in a binary USD file. Each is known by 8 bytes: its type, some flags, and either the value itself or where
// it is.
import { kept } from '../../math/kept.ts';
import { Cursor } from './crate-cursor.ts';
import { arcTo, composedList, type Arc, type ListEdits, type Numbers, type Samples, type Value } from './layer.ts';

export interface Handle {
  readonly type: number;
  readonly flags: number;
  readonly payload: number;
}

export interface CrateTables {
  readonly bytes: Uint8Array;
  /** 0.8.0 is 8. */
  readonly version: number;
  readonly tokens: readonly string[];
  readonly strings: readonly string[];
  readonly paths: readonly string[];
}

interface NumberType {
  readonly isFloat: boolean;
  /** Bytes in a number, and numbers in a value. */
  readonly size: number;
  readonly count: number;
  /** Of a matrix. */
  readonly side?: number;
}

const [IS_ARRAY, IS_INLINE, IS_PACKED] = [0x80, 0x40, 0x20];
const TYPE = {
  string: 10,
  token: 11,
  asset: 12,
  tokenVector: 41,
  specifier: 42,
  payload: 47,
  doubleVector: 48,
  stringVector: 50,
  timeCode: 56,
};
/** Shorter arrays are never packed. */
const SHORTEST_PACKED = 16;

const integer = (size: number, count = 1): NumberType => ({ isFloat: false, size, count });
const float = (size: number, count = 1): NumberType => ({ isFloat: true, size, count });

/** By type number. */
const NUMBER_TYPES: readonly (NumberType | undefined)[] = [
  undefined,
  integer(1),
  integer(1),
  integer(4),
  integer(4),
  integer(8),
  integer(8),
  float(2),
  float(4),
  float(8),
  undefined,
  undefined,
  undefined,
  ...[2, 3, 4].map((side) => ({ ...float(8, side * side), side })),
  ...[8, 4, 2].map((size) => float(size, 4)),
  ...[2, 3, 4].flatMap((count) => [float(8, count), float(4, count), float(2, count), integer(4, count)]),
];

export function readHandle(cursor: Cursor): Handle {
  const payload = (cursor.integer(4) >>> 0) + 2 ** 32 * (cursor.integer(2) & 0xffff);
  return { payload, type: cursor.uint8(), flags: cursor.uint8() };
}

const arrayFor = ({ isFloat, size }: NumberType, length: number): Numbers =>
  new (!isFloat ? Int32Array : size === 8 ? Float64Array : Float32Array)(length);

function readNumbers(cursor: Cursor, type: NumberType, length: number): Numbers {
  cursor.require(length * type.size);
  const numbers = arrayFor(type, length);
  for (let i = 0; i < length; i++) numbers[i] = type.isFloat ? cursor.float(type.size) : cursor.integer(type.size);
  return numbers;
}

/**
 * What does not fit in four bytes is stored narrower: a scalar in 32 bits, and a vector or a matrix's diagonal as small
 * integers.
 */
function inlineNumbers(payload: number, type: NumberType): Numbers {
  const cursor = new Cursor(Uint8Array.of(payload, payload >> 8, payload >> 16, payload >> 24));
  const { size, count, side } = type;
  if (count === 1 || size * count <= 4) return readNumbers(cursor, { ...type, size: Math.min(size, 4) }, count);
  return arrayFor(type, count).map((_, i) => (side && i % (side + 1) !== 0 ? 0 : cursor.integer(1)));
}

/** Floats are packed as integers if they all are, and otherwise as indices into a table. */
function packedNumbers(cursor: Cursor, type: NumberType, length: number): Numbers {
  if (!type.isFloat) return cursor.packedIntegers(length, type.size);
  const table = cursor.uint8() === 't'.charCodeAt(0) ? readNumbers(cursor, type, cursor.integer(4)) : undefined;
  const integers = cursor.packedIntegers(length);
  return arrayFor(type, length).map((_, i) => (table ? table[integers[i]] : integers[i]));
}

export class CrateValues {
  readonly #tables: CrateTables;
  /** The file stores equal values once, and so do we. */
  readonly #known = new Map<string, Value>();

  constructor(tables: CrateTables) {
    this.#tables = tables;
  }

  /** Null for a block, and for the types that nothing drawn needs. */
  value(handle: Handle): Value {
    return kept(this.#known, `${handle.type} ${handle.flags} ${handle.payload}`, () =>
      handle.flags & IS_ARRAY ? this.#array(handle) : this.#single(handle),
    );
  }

  samples(handle: Handle): Samples {
    const cursor = this.#at(handle).jump();
    const times = this.value(readHandle(cursor));
    const values = cursor.jump().list(() => this.value(readHandle(cursor)));
    if (!(times instanceof Float64Array) || times.length !== values.length)
      throw new RangeError('time samples lack their times');
    return { times: [...times], values };
  }

  paths(handle: Handle): ListEdits<string> {
    return this.#edits(handle, (cursor) => this.#path(cursor));
  }

  /** What a list of 64-bit integers holds, leaving aside what weaker layers put in it. */
  integers(handle: Handle): Numbers {
    return Float64Array.from(composedList([this.#edits(handle, (cursor) => cursor.integer(8))]));
  }

  references(handle: Handle): ListEdits<Arc> {
    return this.#edits(handle, (cursor) => {
      const arc = this.#arc(cursor, true);
      // Each entry of its custom data is a key, and a handle that follows the value.
      cursor.list(() => [cursor.integer(4), readHandle(cursor.jump())]);
      return arc;
    });
  }

  payloads(handle: Handle): ListEdits<Arc> {
    const read = (cursor: Cursor): Arc => this.#arc(cursor, this.#tables.version >= 8);
    return handle.type === TYPE.payload
      ? { explicit: [read(this.#at(handle))].filter(({ asset, path }) => asset || path) }
      : this.#edits(handle, read);
  }

  selections(handle: Handle): [string, string][] {
    const cursor = this.#at(handle);
    return cursor.list(() => [this.#string(cursor), this.#string(cursor)]);
  }

  offsets(handle: Handle): Pick<Arc, 'offset' | 'scale'>[] {
    const cursor = this.#at(handle);
    return cursor.list(() => ({ offset: cursor.float(8), scale: cursor.float(8) }));
  }

  #at({ payload }: Handle): Cursor {
    return new Cursor(this.#tables.bytes, payload);
  }

  #string(cursor: Cursor, table = this.#tables.strings): string {
    return table[cursor.integer(4)] ?? '';
  }

  #path(cursor: Cursor): string {
    return this.#string(cursor, this.#tables.paths);
  }

  #arc(cursor: Cursor, hasOffset: boolean): Arc {
    return {
      ...arcTo(this.#string(cursor), this.#path(cursor)),
      ...(hasOffset && { offset: cursor.float(8), scale: cursor.float(8) }),
    };
  }

  /** A byte says which lists follow. */
  #edits<Item>(handle: Handle, read: (cursor: Cursor) => Item): ListEdits<Item> {
    const cursor = this.#at(handle);
    const present = cursor.uint8();
    const [explicit, added, prepend, append, deleted] = [2, 4, 32, 64, 8].map((bit) =>
      present & bit ? cursor.list(() => read(cursor)) : [],
    );
    return present & 1 ? { explicit } : { prepend, append: [...added, ...append], delete: deleted };
  }

  #single(handle: Handle): Value {
    const { tokens, strings } = this.#tables;
    const { type, flags, payload } = handle;
    const cursor = this.#at(handle);
    switch (type) {
      case TYPE.string:
        return strings[payload] ?? '';
      case TYPE.token:
      case TYPE.asset:
        return tokens[payload] ?? '';
      case TYPE.specifier:
        return payload;
      case TYPE.tokenVector:
        return cursor.list(() => this.#string(cursor, tokens));
      case TYPE.stringVector:
        return cursor.list(() => this.#string(cursor));
      case TYPE.doubleVector:
        return readNumbers(cursor, float(8), cursor.integer(8));
    }
    const numeric = type === TYPE.timeCode ? float(8) : NUMBER_TYPES[type];
    if (!numeric) return null;
    const numbers = flags & IS_INLINE ? inlineNumbers(payload, numeric) : readNumbers(cursor, numeric, numeric.count);
    return numeric.count === 1 ? numbers[0] : numbers;
  }

  #array(handle: Handle): Value {
    const { version, tokens, strings } = this.#tables;
    const { type, flags, payload } = handle;
    if (payload === 0) return new Float64Array();
    const cursor = this.#at(handle);
    if (version < 5) cursor.integer(4);
    const length = cursor.integer(version < 7 ? 4 : 8);
    if (type >= TYPE.string && type <= TYPE.asset)
      return cursor.list(() => this.#string(cursor, type === TYPE.token ? tokens : strings), length);
    const numeric = NUMBER_TYPES[type];
    if (!numeric) return null;
    return flags & IS_PACKED && length >= SHORTEST_PACKED
      ? packedNumbers(cursor, numeric, length)
      : readNumbers(cursor, numeric, length * numeric.count);
  }
}
