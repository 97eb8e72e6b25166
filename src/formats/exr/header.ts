// The header of an OpenEXR file: a list of named, typed attributes.
import { ascii, concatenate, viewOf } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';

export type Attributes = Map<string, { readonly type: string; readonly value: Uint8Array }>;

export interface Channel {
  readonly name: string;
  readonly type: number;
  /** Whether the values are perceptually linear, which B44 and DWA need to know. */
  readonly isLinear: number;
  readonly isSubsampled?: boolean;
}

export const SIGNATURE = 'v/1\x01';
export const FLOAT = 2;
/** Bits of the version field. */
export const [TILED, LONG_NAMES, DEEP, MULTI_PART] = [0x200, 0x400, 0x800, 0x1000];

export const integers = (...values: number[]): Uint8Array => new Uint8Array(Int32Array.from(values).buffer);
const terminated = (text: string): Uint8Array => Uint8Array.from(`${text}\0`, (character) => character.charCodeAt(0));

/** Text up to a zero byte, and where the next field starts. */
function textAt(bytes: Uint8Array, at: number): [string, number] {
  const length = bytes.subarray(at, at + 256).indexOf(0);
  if (length < 0) throw new InputError('the header is damaged or cut short');
  return [ascii(bytes, at, length), at + length + 1];
}

/** One part's attributes, and where they end. */
export function readAttributes(bytes: Uint8Array, start: number): [Attributes, number] {
  const attributes: Attributes = new Map();
  let at = start;
  while (bytes[at] !== 0) {
    const [name, typeAt] = textAt(bytes, at);
    const [type, lengthAt] = textAt(bytes, typeAt);
    at = lengthAt + 4 + viewOf(bytes).getUint32(lengthAt, true);
    attributes.set(name, { type, value: bytes.subarray(lengthAt + 4, at) });
  }
  return [attributes, at + 1];
}

export function readChannels(list: Uint8Array): Channel[] {
  const channels: Channel[] = [];
  for (let at = 0; list[at] !== 0;) {
    const [name, fieldsAt] = textAt(list, at);
    const [type, flags, stepX, stepY] = [0, 4, 8, 12].map((field) => viewOf(list).getInt32(fieldsAt + field, true));
    channels.push({ name, type, isLinear: flags & 1, isSubsampled: stepX !== 1 || stepY !== 1 });
    at = fieldsAt + 16;
  }
  return channels;
}

export function writeChannels(channels: readonly Channel[]): Uint8Array {
  return concatenate([
    ...channels.flatMap(({ name, type, isLinear }) => [terminated(name), integers(type, isLinear, 1, 1)]),
    terminated(''),
  ]);
}

/** From the start of a single-part file up to its table of offsets. */
export function writeHeader(attributes: Attributes): Uint8Array {
  const fields = [...attributes].flatMap(([name, { type, value }]) => [
    terminated(name),
    terminated(type),
    integers(value.length),
    value,
  ]);
  const channels = readChannels(attributes.get('channels')?.value ?? terminated(''));
  const isLong = [...attributes.keys(), ...channels.map(({ name }) => name)].some((name) => name.length > 31);
  return concatenate([
    terminated(SIGNATURE).subarray(0, 4),
    integers(2 | (attributes.has('tiles') ? TILED : 0) | (isLong ? LONG_NAMES : 0)),
    ...fields,
    terminated(''),
  ]);
}
