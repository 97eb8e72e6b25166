// gpu.js's WebGPU back end. Buffers and images are storage buffers.
/// <reference types="@webgpu/types" />
import { WebGPUKernel } from 'gpu.js/src/backend/web-gpu/kernel.js';
import type { Dialect, PrintedKernel } from '../../lowering/print.ts';
import { MAX_SLOTS } from '../../math/records.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import type { Driver, Executable, Image } from './driver.ts';
import { isSoftwareRenderer } from './gpu-common.ts';
import {
  buildOn,
  DIALECT,
  EMULATED_DIALECT,
  resident,
  TargetKernel,
  type Context,
  type Memory,
} from './webgpu-kernel.ts';
import { textureOf } from './webgpu-textures.ts';

/** gpu.js's workgroups are this many pixels a side. */
const WORKGROUP_SIDE = 8;

const PRESENT = `function (image) {
  const at = 4 * (this.thread.y * this.output.x + this.thread.x);
  this.color(image[at], image[at + 1], image[at + 2], image[at + 3]);
}`;

class WebgpuDriver implements Driver<Memory> {
  readonly backend = 'webgpu';
  readonly software: boolean;
  readonly threads = 1;
  readonly maxBufferSlots: number;
  readonly maxImagePixels: number;
  readonly maxImageSide: number;
  readonly details: Driver<Memory>['details'];
  readonly lost: Promise<string>;
  readonly dialect: Dialect;
  private readonly context: Context;
  private presenter: { kernel: WebGPUKernel; canvas: OffscreenCanvas; ready: Promise<void> } | undefined;
  /** WebGPU reports errors out of band. The first is thrown when results are next asked for. */
  private error: Error | undefined;

  constructor({ info }: GPUAdapter, device: GPUDevice) {
    const { limits } = device;
    this.context = { device };
    this.software = info?.isFallbackAdapter || isSoftwareRenderer(`${info?.architecture} ${info?.description}`);
    this.dialect = this.software ? EMULATED_DIALECT : DIALECT;
    const maxBytes = Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize);
    this.maxBufferSlots = Math.min(MAX_SLOTS, Math.floor(maxBytes / 16));
    this.maxImagePixels = Math.min(MAX_COUNT, this.maxBufferSlots);
    this.maxImageSide = limits.maxComputeWorkgroupsPerDimension * WORKGROUP_SIDE;
    const { maxBufferSize, maxStorageBufferBindingSize, maxStorageBuffersPerShaderStage } = limits;
    const adapter = [info?.vendor, info?.architecture, info?.device, info?.description].filter(Boolean).join(', ');
    this.details = { adapter, maxBufferSize, maxStorageBufferBindingSize, maxStorageBuffersPerShaderStage };
    this.lost = device.lost.then(({ message }) => message || 'the GPU device was lost');
    device.onuncapturederror = ({ error }) => {
      if (error instanceof GPUOutOfMemoryError) this.error ??= new RangeError('The GPU is out of memory.');
      else this.error ??= new Error(`WebGPU reported: ${error.message}`);
    };
  }

  createBuffer(data: Float32Array): Memory {
    if (this.software) return textureOf(this.context.device, data);
    return this.createImage(Math.max(Math.ceil(data.length / 4), 1), 1, data);
  }

  createImage(width: number, height: number, data?: Float32Array): GPUBuffer {
    const { device } = this.context;
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ size: 16 * width * height, usage });
    if (data) device.queue.writeBuffer(buffer, 0, data as Float32Array<ArrayBuffer>);
    return buffer;
  }

  release(memory: Memory): void {
    memory.destroy();
  }

  compile(printed: PrintedKernel): Executable<Memory> {
    const kernel = new TargetKernel(printed, this.context, this.software);
    return { run: (launch) => kernel.launch(launch), dispose: () => kernel.release() };
  }

  async finish(): Promise<void> {
    await this.context.device.queue.onSubmittedWorkDone();
    this.throwError();
  }

  async read(image: Image<Memory>): Promise<Float32Array> {
    const [{ device }, memory] = [this.context, image.memory as GPUBuffer];
    const staging = device.createBuffer({
      size: memory.size,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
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

  async present({ width, height, memory }: Image<Memory>): Promise<ImageBitmap> {
    const image = resident(this.context, memory);
    if (!this.presenter) {
      const canvas = new OffscreenCanvas(width, height);
      const settings = {
        canvas,
        graphical: true,
        dynamicOutput: true,
        output: [width, height],
        argumentTypes: ['WebGPUBuffer'],
      };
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

export async function openWebgpu(): Promise<Driver<Memory>> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) throw new Error('WebGPU is not available.');
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return new WebgpuDriver(
    adapter,
    await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } }),
  );
}
