// Flat buffers of records. A layout is declared once; packing writes with it and kernels read with it.
import { vec2, vec3, vec4, type Vec2, type Vec3, type Vec4 } from './vector.ts';

/**
 * Read-only data, addressed in slots of four floats, because a GPU fetches four at once. Addresses are exact below
 * 2^24.
 */
export type Slots = Float32Array;

/**
 * `readItem` alone reaches past 2^24, and up to here, in a list whose start is a multiple of `LIST_ALIGNMENT` and so is
 * exact in float32.
 */
export const MAX_SLOTS = 2 ** 26;
export const LIST_ALIGNMENT = 4;

/** The size of so many slots, for a message. */
export const megabytes = (slots: number): string => `${Math.ceil((slots * 16) / 2 ** 20)} MB`;

/** Four floats a pixel, bottom row first. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array;
}

interface FieldTypes {
  float: number;
  vec2: Vec2;
  vec3: Vec3;
  vec4: Vec4;
}
type FieldType = keyof FieldTypes;
type Fields = Readonly<Record<string, FieldType>>;
type Values<F extends Fields> = { readonly [Name in keyof F]: FieldTypes[F[Name]] };
/** A field is declared by its type, or by a row of some table that has a `type`. */
type Declared = Readonly<Record<string, FieldType | { readonly type: FieldType }>>;
type TypesOf<D extends Declared> = {
  readonly [Name in keyof D]: Extract<D[Name] extends { readonly type: infer Type } ? Type : D[Name], FieldType>;
};

export interface Layout<F extends Fields = Fields> {
  readonly fields: F;
  /** Where each field starts, in floats. */
  readonly offsets: Readonly<Record<keyof F, number>>;
  /** The size of one record. */
  readonly slots: number;
}

export type RecordOf<L extends Layout> = Values<L['fields']>;

export const FIELD_FLOATS = { float: 1, vec2: 2, vec3: 3, vec4: 4 } as const;

/** Packs the fields in order with no gaps, and rounds the record up to whole slots. */
export function layout<const D extends Declared>(declared: D): Layout<TypesOf<D>> {
  const fields: Record<string, FieldType> = {};
  const offsets: Record<string, number> = {};
  let floats = 0;
  for (const [name, field] of Object.entries(declared)) {
    fields[name] = typeof field === 'string' ? field : field.type;
    offsets[name] = floats;
    floats += FIELD_FLOATS[fields[name]];
  }
  return { fields, offsets, slots: Math.ceil(floats / 4) } as Layout<TypesOf<D>>;
}

export function loadSlot(buffer: Slots, slot: number): Vec4 {
  return vec4(buffer[4 * slot], buffer[4 * slot + 1], buffer[4 * slot + 2], buffer[4 * slot + 3]);
}

/** Entry `index` of the list of floats that starts at `slot`. */
export function loadFloat(buffer: Slots, slot: number, index: number): number {
  return buffer[4 * slot + index];
}

/** The pixel must lie inside the image. */
export function loadPixel(image: Pixels, x: number, y: number): Vec4 {
  return loadSlot(image.data, y * image.width + x);
}

/** Once lowered, this fetches only the slots whose fields the kernel goes on to use. */
export function read<F extends Fields>({ fields, offsets }: Layout<F>, buffer: Slots, slot: number): Values<F> {
  const record: Record<string, number | Vec2> = {};
  for (const name in fields) {
    const at = 4 * slot + offsets[name];
    const type = fields[name];
    if (type === 'float') record[name] = buffer[at];
    else if (type === 'vec2') record[name] = vec2(buffer[at], buffer[at + 1]);
    else if (type === 'vec3') record[name] = vec3(buffer[at], buffer[at + 1], buffer[at + 2]);
    else record[name] = loadSlot(buffer.subarray(at), 0);
  }
  return record as Values<F>;
}

/** Record `index` of the list that begins at slot `start`. Once lowered, its address is worked out in integers. */
export function readItem<F extends Fields>(item: Layout<F>, buffer: Slots, start: number, index: number): Values<F> {
  return read(item, buffer, start + index * item.slots);
}

export function write<F extends Fields>(
  { fields, offsets }: Layout<F>,
  buffer: Slots,
  slot: number,
  record: Values<F>,
): void {
  for (const name in fields) {
    const at = 4 * slot + offsets[name];
    const value = record[name] as number | Vec4;
    if (typeof value === 'number') {
      buffer[at] = value;
      continue;
    }
    const floats = FIELD_FLOATS[fields[name]];
    buffer[at] = value.x;
    buffer[at + 1] = value.y;
    if (floats > 2) buffer[at + 2] = value.z;
    if (floats > 3) buffer[at + 3] = value.w;
  }
}
