// What the lowering refuses, and that it says where.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lowerCalls } from '../../../src/lowering/plugin.ts';

const PATH = join(import.meta.dirname, 'example.ts');

/** The body starts on line 5. */
const sourceWith = (
  body: string,
  declarations = '',
  inputs = '{ n: number; on: boolean; a: Slots; b: Slots }',
): string => `import { lowered } from '../../../src/lowering/lowered.ts';
import { loadSlot, type Slots } from '../../../src/math/records.ts';
import { vec3, vec4, ZERO } from '../../../src/math/vector.ts';
function kernel(x: number, y: number, inputs: ${inputs}) {
${body}
return vec4(x, y, 0, 1); }
${declarations}
export const KERNEL = lowered(
  kernel,
);`;

describe('a kernel is refused, with file and line, for', () => {
  test.each([
    ['an array', 'const list = [x, y];', 'this array expression'],
    ['an index', 'const first = inputs.a[0];', 'no arrays'],
    ['a remainder', 'const odd = x % 2;', 'the operator %'],
    ['a bitwise operator', 'const odd = x & 1;', 'the operator &'],
    ['loose equality', 'const same = x == y;', 'the operator =='],
    ['a closure', 'const twice = () => 2 * x;', 'this arrow function expression'],
    ['a class', 'const map = new Map();', 'this new expression'],
    ['null', 'const nothing = null;', 'this literal'],
    ['Infinity', 'const far = Infinity;', 'cannot use Infinity'],
    ['random numbers', 'const u = Math.random();', 'Math.random'],
    ['a function that GPUs lack', 'const h = Math.hypot(x, y);', 'Math.hypot only on constants'],
    ['a number as a condition', 'if (x) x = 1;', 'type boolean, but found number'],
    ['a name without a value', 'let later;', 'a value at once'],
    ['var', 'var old = 1;', 'cannot use var'],
    ['a switch', 'switch (x) { default: }', 'this switch statement'],
    ['a return from a loop', 'while (x > 0) return vec4(0, 0, 0, 0);', 'return from inside a loop'],
    ['a misspelt field', 'const m = inputs.m;', 'no field m'],
    ['sides of different shapes', 'const v = inputs.on ? vec4(x, y, 0, 0) : ZERO;', 'no field w'],
    [
      'a buffer chosen at run time',
      'const v = loadSlot(inputs.on ? inputs.a : inputs.b, 0);',
      'cannot be chosen or changed at run time',
    ],
    ['a change to a top-level record', 'ZERO.x = 1;', 'only in a fresh record'],
    ['a change to a record in a let', 'let v = vec3(x, y, 0); v.x = 1;', 'only in a fresh record'],
  ])('%s', (_, body, cause) => {
    const lower = (): unknown => lowerCalls(sourceWith(body), PATH);
    expect(lower).toThrow(`${PATH}:5: `);
    expect(lower).toThrow(cause);
  });

  test('recursion, at the inner call', () => {
    const source = sourceWith('x = fall(x);', 'function fall(n: number): number {\nreturn n > 0 ? fall(n - 1) : 0; }');
    expect(() => lowerCalls(source, PATH)).toThrow(`${PATH}:8: Kernels cannot use recursion.`);
  });

  test('a fault in another file, in that file', () => {
    const source = sourceWith('write(0, 0, 0, 0);', "import { write } from '../../../src/math/records.ts';");
    expect(() => lowerCalls(source, PATH)).toThrow(/src.math.records\.ts:\d+: Expected a value of type record/);
  });

  test.each(['{ name: string }', '{ n?: number }', '{ list: Float32Array }'])('inputs of type %s', (inputs) => {
    expect(() => lowerCalls(sourceWith('', '', inputs), PATH)).toThrow(`${PATH}:4: `);
  });
});

test('the call is replaced, lines keep their numbers, and the files that were read are listed', () => {
  const source = sourceWith('');
  const { code, files } = lowerCalls(source, PATH);
  expect(code).not.toContain('lowered(');
  expect(code.split('\n')).toHaveLength(source.split('\n').length);
  expect(files).toContain(join(import.meta.dirname, '../../../src/math/vector.ts'));
});
