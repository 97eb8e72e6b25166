// gpu.js's WebGPU back end. Buffers and images are storage buffers, read four floats at a time by native functions.
/// <reference types="@webgpu/types" />
import { FunctionBuilder } from 'gpu.js/src/backend/function-builder.js';
import type { NativeFunction } from 'gpu.js/src/backend/kernel.js';
import { WebGPUContext } from 'gpu.js/src/backend/web-gpu/context.js';
import { WGSLFunctionNode } from 'gpu.js/src/backend/web-gpu/function-node.js';
import { WebGPUKernel } from 'gpu.js/src/backend/web-gpu/kernel.js';
import type { Input } from '../../lowering/ir.ts';
import type { Dialect, PrintedKernel } from '../../lowering/print.ts';
import { MAX_SLOTS } from '../../math/records.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import type { Driver, Executable, Image, Launch } from './driver.ts';
import { GPU_SPELLINGS, isSoftwareRenderer, nativeFunction } from './gpu-common.ts';
import { forPrintedKernels, KERNEL_SETTINGS } from './translation.ts';

interface Context {
  readonly device: GPUDevice;
}

const Translator = forPrintedKernels(WGSLFunctionNode);

/** gpu.js's workgroups are this many pixels a side. */
const WORKGROUP_SIDE = 8;

const PRESENT = `function (image) {
  const at = 4 * (this.thread.y * this.output.x + this.thread.x);
  this.color(image[at], image[at + 1], image[at + 2], image[at + 3]);
}`;

const MATH_FUNCTIONS = [
  nativeFunction('power', 'fn fn_@(base: f32, exponent: f32) -> f32 { return pow(base, exponent); }'),
  nativeFunction('angleOf', 'fn fn_@(y: f32, x: f32) -> f32 { return atan2(y, x); }'),
];

const DIALECT: Dialect = {
  parameters: ['firstRow'],
  prologue: 'const x = this.thread.x; const y = this.thread.y + firstRow;',
  passesMemory: true,
  // WGSL's && and || are branches, but gpu.js turns these into selects.
  spellings: { ...GPU_SPELLINGS, '&&': ([a, b]) => `(${a} ? ${b} : false)`, '||': ([a, b]) => `(${a} ? true : ${b})` },
};

function fetchFunctions({ name, type }: Input): NativeFunction[] {
  if (type === 'pixels') {
    return [nativeFunction('loadPixel', `fn fn_@(x: f32, y: f32, width: f32) -> vec4f { return user_${name}[i32(y * width + x)]; }`, name)];
  }
  return [
    nativeFunction('loadSlot', `fn fn_@(slot: f32) -> vec4f { return user_${name}[i32(slot)]; }`, name),
    nativeFunction('loadItem', `fn fn_@(start: f32, at: f32, stride: f32, offset: f32) -> vec4f {
      return user_${name}[i32(start) + i32(at) * i32(stride) + i32(offset)];
    }`, name),
    nativeFunction('loadFloat', `fn fn_@(slot: f32, at: f32) -> f32 { return user_${name}[i32(slot) + (i32(at) >> 2)][i32(at) & 3]; }`, name),
  ];
}

/** A buffer in the shape of a result that gpu.js left on the GPU, which it binds without copying. */
const resident = (context: Context, buffer?: GPUBuffer): object => ({ type: 'WebGPUBuffer', context, buffer, output: [1], componentCount: 1 });

/** gpu.js would open one GPU device of its own for all kernels, on whichever adapter saves power. It asks for it as a build starts. */
function buildOn(context: Context, kernel: WebGPUKernel, args: unknown[]): Promise<void> {
  WebGPUContext.acquire = () => Promise.resolve(context);
  return kernel.build(...args);
}

/** Writes rows of an image that it is given, where gpu.js would write a buffer of its own. */
class TargetKernel extends WebGPUKernel {
  private readonly ready: Promise<void>;
  private readonly owner: Context;

  constructor({ source, numbers, memories }: PrintedKernel, context: Context) {
    const argumentTypes = ['Number', ...numbers.map(() => 'Number'), ...memories.map(() => 'WebGPUBuffer')];
    super(source, { ...KERNEL_SETTINGS, output: [1, 1], dynamicOutput: true, pipeline: true, argumentTypes });
    this.owner = context;
    this.nativeFunctions = [...MATH_FUNCTIONS, ...memories.flatMap(fetchFunctions)];
    this.ready = buildOn(context, this, [0, ...numbers.map(() => 0), ...memories.map(() => resident(context))]);
    // A failed build is reported by the first run.
    this.ready.catch(() => {});
  }

  async launch({ target, rows, numbers, memories }: Launch<GPUBuffer>): Promise<void> {
    await this.ready;
    this.output = [target.width, rows.count];
    this.outputBuffer = target.memory;
    this.bindGroupDirty = true;
    const queued = this.run(rows.first, ...numbers, ...memories.map((buffer) => resident(this.owner, buffer)));
    this.outputBuffer = null;
    await queued;
  }

  release(): void {
    this.ready.then(() => this.destroy(), () => {});
  }

  override translateSource(): void {
    const functions = FunctionBuilder.fromKernel(this, Translator).getPrototypes('kernel');
    this.translatedBody = functions.pop()!;
    this.translatedFunctions = functions.join('\n');
    this.componentCount = 4;
  }

  override assembleWGSL(): string {
    return super.assembleWGSL()
      .replace(/(?<=var<storage, read> \w+ : )array<f32>/g, 'array<vec4f>')
      .replace(/^fn get_user_[^}]*}/gm, '')
      .replace('let data_index : i32 = ', '$&i32(params.user_firstRow) * i32(params.outputX) + ');
  }

  override _ensureOutputBuffer(): void {}
}

class WebgpuDriver implements Driver<GPUBuffer> {
  readonly backend = 'webgpu';
  readonly software: boolean;
  readonly threads = 1;
  readonly maxBufferSlots: number;
  readonly maxImagePixels: number;
  readonly maxImageSide: number;
  readonly lost: Promise<string>;
  readonly dialect = DIALECT;
  private readonly context: Context;
  private presenter: { kernel: WebGPUKernel; canvas: OffscreenCanvas; ready: Promise<void> } | undefined;
  /** WebGPU reports errors out of band. The first is thrown when results are next asked for. */
  private error: Error | undefined;

  constructor({ info }: GPUAdapter, device: GPUDevice) {
    const { limits } = device;
    this.context = { device };
    this.software = info?.isFallbackAdapter || isSoftwareRenderer(`${info?.architecture} ${info?.description}`);
    const maxBytes = Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize);
    this.maxBufferSlots = Math.min(MAX_SLOTS, Math.floor(maxBytes / 16));
    this.maxImagePixels = Math.min(MAX_COUNT, this.maxBufferSlots);
    this.maxImageSide = limits.maxComputeWorkgroupsPerDimension * WORKGROUP_SIDE;
    this.lost = device.lost.then(({ message }) => message || 'the GPU device was lost');
    device.onuncapturederror = ({ error }) => {
      if (error instanceof GPUOutOfMemoryError) this.error ??= new RangeError('The GPU is out of memory.');
      else this.error ??= new Error(`WebGPU reported: ${error.message}`);
    };
  }

  createBuffer(data: Float32Array): GPUBuffer {
    return this.createImage(Math.max(Math.ceil(data.length / 4), 1), 1, data);
  }

  createImage(width: number, height: number, data?: Float32Array): GPUBuffer {
    const { device } = this.context;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ size: 16 * width * height, usage });
    if (data) device.queue.writeBuffer(buffer, 0, data as Float32Array<ArrayBuffer>);
    return buffer;
  }

  release(buffer: GPUBuffer): void {
    buffer.destroy();
  }

  compile(printed: PrintedKernel): Executable<GPUBuffer> {
    const kernel = new TargetKernel(printed, this.context);
    return { run: (launch) => kernel.launch(launch), dispose: () => kernel.release() };
  }

  async finish(): Promise<void> {
    await this.context.device.queue.onSubmittedWorkDone();
    this.throwError();
  }

  async read({ memory }: Image<GPUBuffer>): Promise<Float32Array> {
    const { device } = this.context;
    const staging = device.createBuffer({ size: memory.size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    try {
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(memory, 0, staging, 0, memory.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      this.throwError();
      return new Float32Array(staging.getMappedRange().slice(0));
    } finally {
      staging.destroy();
    }
  }

  async present({ width, height, memory }: Image<GPUBuffer>): Promise<ImageBitmap> {
    const image = resident(this.context, memory);
    if (!this.presenter) {
      const canvas = new OffscreenCanvas(width, height);
      const settings = { canvas, graphical: true, dynamicOutput: true, output: [width, height], argumentTypes: ['WebGPUBuffer'] };
      const kernel = new WebGPUKernel(PRESENT, settings);
      this.presenter = { kernel, canvas, ready: buildOn(this.context, kernel, [image]) };
    }
    const { kernel, canvas, ready } = this.presenter;
    await ready;
    kernel.output = [width, height];
    void kernel.run(image);
    return canvas.transferToImageBitmap();
  }

  dispose(): void {
    this.context.device.destroy();
  }

  private throwError(): void {
    const { error } = this;
    this.error = undefined;
    if (error) throw error;
  }
}

export async function openWebgpu(): Promise<Driver<GPUBuffer>> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new Error('WebGPU is not available.');
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return new WebgpuDriver(adapter, await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } }));
}
