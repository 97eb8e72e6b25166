// A gpu.js WebGPU kernel that reads storage buffers four floats at a time, and writes any rows of any image.
/// <reference types="@webgpu/types" />
import { FunctionBuilder } from 'gpu.js/src/backend/function-builder.js';
import type { Ast } from 'gpu.js/src/backend/function-node.js';
import type { NativeFunction } from 'gpu.js/src/backend/kernel.js';
import { WebGPUContext } from 'gpu.js/src/backend/web-gpu/context.js';
import { WGSLFunctionNode } from 'gpu.js/src/backend/web-gpu/function-node.js';
import { WebGPUKernel } from 'gpu.js/src/backend/web-gpu/kernel.js';
import type { Input } from '../../lowering/ir.ts';
import type { Dialect, PrintedKernel, Spelling } from '../../lowering/print.ts';
import type { Launch } from './driver.ts';
import { GPU_SPELLINGS, nativeFunction } from './gpu-common.ts';
import { forPrintedKernels, KERNEL_SETTINGS } from './translation.ts';
import { bindingTextures, declaringTextures, textureFetches } from './webgpu-textures.ts';

/** Images are always buffers. */
export type Memory = GPUBuffer | GPUTexture;

export interface Context {
  readonly device: GPUDevice;
}

/**
 * WGSL promises only 8,192 bytes of `var` in a function, and WebKit allows no more. gpu.js would make one of every
 * value.
 */
class Translator extends forPrintedKernels(WGSLFunctionNode) {
  override astVariableDeclaration(declaration: Ast, output: string[]): string[] {
    const start = output.length;
    super.astVariableDeclaration(declaration, output);
    if (declaration.kind === 'const') output[start] = output[start].replace('var', 'let');
    return output;
  }
}

const MATH_FUNCTIONS = [
  nativeFunction('power', 'fn fn_@(base: f32, exponent: f32) -> f32 { return pow(base, exponent); }'),
  nativeFunction('exponentBits', 'fn fn_@(value: f32) -> f32 { return f32((bitcast<u32>(value) >> 23) & 255); }'),
  nativeFunction('angleOf', 'fn fn_@(y: f32, x: f32) -> f32 { return atan2(y, x); }'),
];

export const DIALECT: Dialect = {
  parameters: ['firstRow'],
  prologue: 'const x = this.thread.x; const y = this.thread.y + firstRow;',
  passesMemory: true,
  // Of four bytes each, with room for the counters that gpu.js gives to loops.
  mostVariables: 1800,
  // WGSL's && and || are branches, but gpu.js turns these into selects.
  spellings: { ...GPU_SPELLINGS, '&&': ([a, b]) => `(${a} ? ${b} : false)`, '||': ([a, b]) => `(${a} ? true : ${b})` },
};

function comparing(operator: '<' | '>'): Spelling {
  return (operands, bind) => {
    const [a, b] = operands.map(bind);
    return `(${a} ${operator} ${b} ? ${a} : ${b})`;
  };
}

/** SwiftShader spends most of WGSL's `min` and `max` on looking for NaN. */
export const EMULATED_DIALECT: Dialect = {
  ...DIALECT,
  spellings: { ...DIALECT.spellings, min: comparing('<'), max: comparing('>') },
};

function fetchFunctions({ name, type }: Input, textured: boolean): NativeFunction[] {
  if (type === 'pixels') {
    return [
      nativeFunction(
        'loadPixel',
        `fn fn_@(x: f32, y: f32, width: f32) -> vec4f { return user_${name}[i32(y * width + x)]; }`,
        name,
      ),
    ];
  }
  if (textured) return textureFetches(name);
  return [
    nativeFunction('loadSlot', `fn fn_@(slot: f32) -> vec4f { return user_${name}[i32(slot)]; }`, name),
    nativeFunction(
      'loadItem',
      `fn fn_@(start: f32, at: f32, stride: f32, offset: f32) -> vec4f {
      return user_${name}[i32(start) + i32(at) * i32(stride) + i32(offset)];
    }`,
      name,
    ),
    nativeFunction(
      'loadFloat',
      `fn fn_@(slot: f32, at: f32) -> f32 { return user_${name}[i32(slot) + (i32(at) >> 2)][i32(at) & 3]; }`,
      name,
    ),
  ];
}

/** A buffer in the shape of a result that gpu.js left on the GPU, which it binds without copying. */
export const resident = (context: Context, buffer?: Memory): object => ({
  type: 'WebGPUBuffer',
  context,
  buffer,
  output: [1],
  componentCount: 1,
});

/**
 * gpu.js would open one GPU device of its own for all kernels, on whichever adapter saves power. It asks for it as a
 * build starts.
 */
export function buildOn(context: Context, kernel: WebGPUKernel, args: unknown[]): Promise<void> {
  WebGPUContext.acquire = () => Promise.resolve(context);
  return kernel.build(...args);
}

/** Writes rows of an image that it is given, where gpu.js would write a buffer of its own. */
export class TargetKernel extends WebGPUKernel {
  private readonly ready: Promise<void>;
  private readonly owner: Context;
  private readonly textured: boolean;

  /** If it is `textured`, its `Slots` are textures. */
  constructor({ source, numbers, memories }: PrintedKernel, { device }: Context, textured = false) {
    const argumentTypes = ['Number', ...numbers.map(() => 'Number'), ...memories.map(() => 'WebGPUBuffer')];
    super(source, { ...KERNEL_SETTINGS, output: [1, 1], dynamicOutput: true, pipeline: true, argumentTypes });
    // gpu.js binds the numbers first, and then each buffer in turn.
    const context = {
      device: textured ? bindingTextures(device, (binding) => memories[binding - 1]?.type === 'slots') : device,
    };
    this.owner = context;
    this.textured = textured;
    this.nativeFunctions = [...MATH_FUNCTIONS, ...memories.flatMap((memory) => fetchFunctions(memory, textured))];
    this.ready = buildOn(context, this, [0, ...numbers.map(() => 0), ...memories.map(() => resident(context))]);
    // A failed build is reported by the first run.
    this.ready.catch(() => {});
  }

  async launch({ target, rows, numbers, memories }: Launch<Memory>): Promise<void> {
    await this.ready;
    this.output = [target.width, rows.count];
    this.outputBuffer = target.memory as GPUBuffer;
    this.bindGroupDirty = true;
    const queued = this.run(rows.first, ...numbers, ...memories.map((buffer) => resident(this.owner, buffer)));
    this.outputBuffer = null;
    await queued;
  }

  release(): void {
    this.ready.then(
      () => this.destroy(),
      () => {},
    );
  }

  override translateSource(): void {
    const functions = FunctionBuilder.fromKernel(this, Translator).getPrototypes('kernel');
    this.translatedBody = functions.pop()!;
    this.translatedFunctions = functions.join('\n');
    this.componentCount = 4;
  }

  override assembleWGSL(): string {
    const wgsl = super.assembleWGSL();
    return (this.textured ? declaringTextures(wgsl) : wgsl)
      .replace(/(?<=var<storage, read> \w+ : )array<f32>/g, 'array<vec4f>')
      .replace(/^fn get_user_[^}]*}/gm, '')
      .replace('let data_index : i32 = ', '$&i32(params.user_firstRow) * i32(params.outputX) + ');
  }

  override _ensureOutputBuffer(): void {}
}
