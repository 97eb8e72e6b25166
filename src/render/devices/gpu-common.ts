// What the two GPU back ends share: native functions, among them fetches that are named after their buffer or image.
import type { NativeFunction } from 'gpu.js/src/backend/kernel.js';
import type { Dialect, Spelling } from '../../lowering/print.ts';
import { spellPart } from './translation.ts';

const SIGNATURES = {
  loadSlot: { arity: 1, returnType: 'Array(4)' },
  loadItem: { arity: 4, returnType: 'Array(4)' },
  loadPixel: { arity: 3, returnType: 'Array(4)' },
  loadFloat: { arity: 2, returnType: 'Number' },
  output: { arity: 4, returnType: 'Number' },
  power: { arity: 2, returnType: 'Number' },
  angleOf: { arity: 2, returnType: 'Number' },
  exponentBits: { arity: 1, returnType: 'Number' },
  fragmentPosition: { arity: 0, returnType: 'Array(2)' },
};
type Native = keyof typeof SIGNATURES;

const spellFetch =
  (fetch: Native): Spelling =>
  ([memory, ...operands]) =>
    `${memory}${fetch}(${operands.join(', ')})`;

/** gpu.js wraps pow and atan2 in branches, for cases that kernels avoid or that a select can handle. */
export const GPU_SPELLINGS: Dialect['spellings'] = {
  loadSlot: spellFetch('loadSlot'),
  loadItem: spellFetch('loadItem'),
  loadFloat: spellFetch('loadFloat'),
  loadPixel: spellFetch('loadPixel'),
  part: spellPart,
  isFinite: ([value]) => `(exponentBits(${value}) < 255)`,
  pow: ([base, exponent]) => `power(Math.max(${base}, 1e-37), ${exponent})`,
  atan2([y, run], bind) {
    const x = bind(run);
    return `angleOf(${y}, ${x} === 0 ? 1e-30 : ${x})`;
  },
};

/** `source` is in the shading language, with `@` for the function's name. */
export function nativeFunction(native: Native, source: string, memory = ''): NativeFunction {
  const { arity, returnType } = SIGNATURES[native];
  const name = `${memory}${native}`;
  return {
    name,
    source: source.replace('@', name),
    argumentTypes: Array.from({ length: arity }, () => 'Number'),
    returnType,
  };
}

/** The function that takes a kernel's further output of this number. `source` is as above. */
export const outputFunction = (index: number, source: string): NativeFunction => ({
  ...nativeFunction('output', source.replace('@', `@${index}`)),
  name: `output${index}`,
});

export const isSoftwareRenderer = (description: string): boolean =>
  /swiftshader|llvmpipe|lavapipe|softpipe|basic render|software/i.test(description);
