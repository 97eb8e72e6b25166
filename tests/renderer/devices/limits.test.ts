// Every kernel, with every feature on, keeps within what WGSL, WebGPU and WebGL 2 guarantee. A software GPU allows far
// more.
import { describe, expect, test } from 'vitest';
import type { Block } from '../../../src/lowering/ir.ts';
import type { LoweredKernel } from '../../../src/lowering/lowered.ts';
import { flatten, specialize } from '../../../src/lowering/optimize.ts';
import { print } from '../../../src/lowering/print.ts';
import { DIALECT, EMULATED_DIALECT, TargetKernel, type Context } from '../../../src/render/devices/webgpu-kernel.ts';
import { allKernels } from '../../support/devices/all-kernels.ts';

const KERNELS = allKernels();

const BYTES: Record<string, number> = {
  bool: 4,
  i32: 4,
  u32: 4,
  f32: 4,
  'vec2<f32>': 8,
  'vec3<u32>': 16,
  'vec4<u32>': 16,
  'vec4<f32>': 16,
};

/** gpu.js translates before it first touches the device. */
const wgslOf = (kernel: LoweredKernel<never>, body: Block, dialect = DIALECT): string =>
  new TargetKernel(print(body, kernel.inputs, dialect), {} as Context).compiledSource;

/** NaN, which is within no limit, if a type is not known here. */
const bytesOf = (wgsl: string, declarations: RegExp): number =>
  [...wgsl.matchAll(declarations)].reduce((sum, [, type]) => sum + BYTES[type], 0);

const variableBytes = (wgsl: string): number => bytesOf(wgsl, /\bvar \w+(?: : ([\w<>]+))?/g);

function nesting(source: string, opening: string, closing: string): number {
  let [depth, deepest] = [0, 0];
  for (const character of source)
    deepest = Math.max(deepest, (depth += Number(character === opening) - Number(character === closing)));
  return deepest;
}

test('the kernels are found', () => {
  expect(KERNELS.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['traceKernel', 'accumulateKernel', 'displayKernel', 'probeKernel']),
  );
});

describe.each(KERNELS.map((kernel) => [kernel.name, kernel] as const))('%s', (_, kernel) => {
  const body = specialize(kernel);

  test.each(['real', 'software'])('fits WGSL and WebGPU, as a %s GPU gets it', (gpu) => {
    const wgsl = gpu === 'real' ? wgslOf(kernel, body) : wgslOf(kernel, flatten(body), EMULATED_DIALECT);
    const [uniforms] = /struct Params \{[^}]*\}/.exec(wgsl)!;
    const [, across, up] = /@workgroup_size\((\d+), (\d+)/.exec(wgsl)!.map(Number);
    expect(variableBytes(wgsl), 'bytes of variables in a function').toBeLessThanOrEqual(8192);
    expect(bytesOf(wgsl, /var<private> \w+ : ([\w<>]+)/g), 'bytes of private variables').toBeLessThanOrEqual(8192);
    // A branch or loop and its block count as two levels in some compilers, and Metal's allows 256 brackets of all
    // kinds.
    expect(2 * nesting(wgsl, '{', '}'), 'nested blocks').toBeLessThanOrEqual(127);
    expect(nesting(wgsl, '(', ')'), 'nested brackets').toBeLessThanOrEqual(127);
    expect(wgsl.match(/var<storage/g)!.length, 'storage buffers').toBeLessThanOrEqual(8);
    expect(uniforms.match(/:/g)!.length, 'members of a structure').toBeLessThanOrEqual(1023);
    expect(bytesOf(uniforms, /: ([\w<>]+)/g), 'bytes of uniforms').toBeLessThanOrEqual(16384);
    expect(across * up, 'threads in a workgroup').toBeLessThanOrEqual(128);
    // A constant that overflows float32 is a compile error.
    for (const [literal] of wgsl.matchAll(/\b\d[\d.]*e\+?\d+/g))
      expect(Math.fround(Number(literal))).toBeLessThan(Infinity);
  });

  test('fits WebGL 2', () => {
    const { numbers, memories } = print(body, kernel.inputs, DIALECT);
    // A driver may give each float a vector of its own, and gpu.js adds two.
    expect(numbers.length + 2, 'uniform vectors').toBeLessThanOrEqual(224);
    expect(memories.length, 'textures').toBeLessThanOrEqual(16);
  });
});

test('sharing, which a kernel of too many variables gets, saves most of them', () => {
  const tracer = KERNELS.find(({ name }) => name === 'traceKernel')!;
  const body = specialize(tracer);
  const [own, shared] = [Infinity, 0].map((mostVariables) =>
    variableBytes(wgslOf(tracer, body, { ...DIALECT, mostVariables })),
  );
  expect(shared).toBeLessThan(own / 2);
});
