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
import type { Rows } from '../device.ts';
import type { Launch } from './driver.ts';
import { GPU_SPELLINGS, nativeFunction, outputFunction } from './gpu-common.ts';
import { rewrite } from './rewrite.ts';
import { forPrintedKernels, furtherOutputs, KERNEL_SETTINGS } from './translation.ts';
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
    if (declaration.kind === 'const') output[start] = rewrite(output[start], 'var', 'let');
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

/** Each further output follows the one before it in the buffer, with as many rows as the dispatch has. */
const storeFunction = (index: number): NativeFunction =>
  outputFunction(
    index,
    `fn fn_@(r: f32, g: f32, b: f32, a: f32) -> f32 {
      let at = 4 * (threadGid.x + params.outputX * (threadGid.y + ${index} * params.outputY));
      result[at] = r; result[at + 1] = g; result[at + 2] = b; result[at + 3] = a;
      return r;
    }`,
  );

/** The most that several outputs take up on their way to their images. More rows than fit take several dispatches. */
const STAGING_BYTES = 2 ** 23;

/**
 * Writes rows of an image that it is given, where gpu.js would write a buffer of its own. The trace kernel leaves
 * only one of the eight buffers that WebGPU guarantees, so several outputs share one, and are copied from there.
 */
export class TargetKernel extends WebGPUKernel {
  private readonly ready: Promise<void>;
  private readonly owner: Context;
  private readonly printed: PrintedKernel;
  private readonly textured: boolean;
  private staging: GPUBuffer | undefined;

  /** If it is `textured`, its `Slots` are textures. */
  constructor(printed: PrintedKernel, { device }: Context, textured = false) {
    const { source, outputCount, numbers, memories } = printed;
    const argumentTypes = ['Number', ...numbers.map(() => 'Number'), ...memories.map(() => 'WebGPUBuffer')];
    super(source, { ...KERNEL_SETTINGS, output: [1, 1], dynamicOutput: true, pipeline: true, argumentTypes });
    this.printed = printed;
    this.textured = textured && memories.some(({ type }) => type === 'slots');
    // gpu.js binds the numbers first, and then each buffer in turn.
    const context = {
      device: this.textured ? bindingTextures(device, (binding) => memories[binding - 1]?.type === 'slots') : device,
    };
    this.owner = context;
    this.nativeFunctions = [
      ...MATH_FUNCTIONS,
      ...memories.flatMap((memory) => fetchFunctions(memory, textured)),
      ...furtherOutputs(outputCount).map(storeFunction),
    ];
    this.ready = buildOn(context, this, [0, ...numbers.map(() => 0), ...memories.map(() => resident(context))]);
    // A failed build is reported by the first run.
    this.ready.catch(() => {});
  }

  async launch(launch: Launch<Memory>): Promise<void> {
    await this.ready;
    const { targets, rows } = launch;
    await (targets.length === 1 ? this.dispatch(launch, targets[0] as GPUBuffer, rows) : this.dispatchStaged(launch));
  }

  private dispatch({ width, numbers, memories }: Launch<Memory>, into: GPUBuffer, rows: Rows): Promise<unknown> {
    this.output = [width, rows.count];
    this.outputBuffer = into;
    this.bindGroupDirty = true;
    const queued = this.run(rows.first, ...numbers, ...memories.map((buffer) => resident(this.owner, buffer)));
    this.outputBuffer = null;
    return queued;
  }

  private dispatchStaged(launch: Launch<Memory>): Promise<unknown> {
    const [{ device }, { width, targets, rows }] = [this.owner, launch];
    const [rowBytes, end] = [16 * width, rows.first + rows.count];
    const step = Math.min(Math.max(Math.floor(STAGING_BYTES / (rowBytes * targets.length)), 1), rows.count);
    const size = step * rowBytes * targets.length;
    if (!this.staging || this.staging.size < size) {
      this.staging?.destroy();
      this.staging = device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
    }
    const queued = [];
    for (let first = rows.first; first < end; first += step) {
      const count = Math.min(step, end - first);
      queued.push(this.dispatch(launch, this.staging, { first, count }));
      const [encoder, bytes] = [device.createCommandEncoder(), count * rowBytes];
      for (const [index, target] of targets.entries())
        encoder.copyBufferToBuffer(this.staging, index * bytes, target as GPUBuffer, first * rowBytes, bytes);
      device.queue.submit([encoder.finish()]);
    }
    return Promise.all(queued);
  }

  release(): void {
    this.ready.then(
      () => {
        this.staging?.destroy();
        this.destroy();
      },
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
    const { memories, outputCount } = this.printed;
    let wgsl = super.assembleWGSL();
    if (memories.length > 0) {
      wgsl = rewrite(wgsl, /(?<=var<storage, read> \w+ : )array<f32>/g, 'array<vec4f>');
      wgsl = rewrite(wgsl, /^fn get_user_[^}]*}/gm, '');
    }
    if (outputCount === 1)
      wgsl = rewrite(wgsl, 'let data_index : i32 = ', '$&i32(params.user_firstRow) * i32(params.outputX) + ');
    return this.textured ? declaringTextures(wgsl) : wgsl;
  }

  override _ensureOutputBuffer(): void {}
}
