// An FBX file, binary or text, is a tree of records: each has a name, some values and further records.
import { InputError } from '../errors.ts';

/** An array in a binary file, which is unpacked only if it is needed. */
export interface PackedArray {
  unpack(): Float64Array;
}

/** A whole number too large to be exact is a string, since such numbers are identifiers. */
export type FbxValue = number | string | Uint8Array | PackedArray;

export interface FbxRecord {
  readonly name: string;
  readonly values: FbxValue[];
  readonly children: FbxRecord[];
}

export interface FbxFile {
  /** Such as 7400 for 7.4. */
  readonly version: number;
  readonly isText: boolean;
  readonly root: FbxRecord;
}

export const DEEPEST_NESTING = 64;

export const childOf = (record: FbxRecord | undefined, name: string): FbxRecord | undefined =>
  record?.children.find((child) => child.name === name);
export const childrenOf = (record: FbxRecord | undefined, name: string): FbxRecord[] =>
  record?.children.filter((child) => child.name === name) ?? [];

export const textOf = (value: FbxValue | undefined): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';
export const textIn = (record: FbxRecord | undefined, name: string): string => textOf(childOf(record, name)?.values[0]);
export const numberOf = (value: FbxValue | undefined): number =>
  typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;

/**
 * An array is one packed value in a binary file, and `*count { a: … }` in text. Before 7.0 it is a plain list of values
 * in both.
 */
export function numbersIn(parent: FbxRecord | undefined, name: string): Float64Array {
  const record = childOf(parent, name);
  const [first] = record?.values ?? [];
  if (typeof first === 'object' && 'unpack' in first) return first.unpack();
  const count = typeof first === 'string' && first.startsWith('*') ? Number(first.slice(1)) : undefined;
  const values = (count === undefined ? record : childOf(record, 'a'))?.values ?? [];
  if (values.length < (count ?? 0))
    throw new InputError(`${name} should hold ${count} numbers, but holds ${values.length}`);
  return new Float64Array(values.length).map((_, i) => numberOf(values[i]));
}
