// What the two GPU back ends share: each buffer and image gets native fetch functions that are named after it.
import type { NativeFunction } from 'gpu.js/src/backend/kernel.js';
import type { Dialect, Spelling } from '../../lowering/print.ts';
import { spellPart } from './translation.ts';

const FETCH_ARITY = { loadSlot: 1, loadFloat: 2, loadPixel: 3 };
type Fetch = keyof typeof FETCH_ARITY;

/** With no underscore, which gpu.js would respell. */
export const nativeName = (fetch: Fetch, memory: string): string => `${memory}${fetch}`;

const spellCall = (fetch: Fetch): Spelling => ([memory, ...operands]) => `${nativeName(fetch, memory)}(${operands.join(', ')})`;

export const NATIVE_FETCHES: Dialect['spellings'] = {
  loadSlot: spellCall('loadSlot'),
  loadFloat: spellCall('loadFloat'),
  loadPixel: spellCall('loadPixel'),
  part: spellPart,
};

/** `source` is in the shading language, with `@` for the function's name. */
export function nativeFunction(fetch: Fetch, memory: string, source: string): NativeFunction {
  const name = nativeName(fetch, memory);
  const argumentTypes = Array.from({ length: FETCH_ARITY[fetch] }, () => 'Number');
  return { name, source: source.replace('@', name), argumentTypes, returnType: fetch === 'loadFloat' ? 'Number' : 'Array(4)' };
}

export const isSoftwareRenderer = (description: string): boolean => /swiftshader|llvmpipe|lavapipe|softpipe|basic render|software/i.test(description);
