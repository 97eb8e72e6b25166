// What the renderer asks of a back end.
import type { Feature } from '../kernels/features.ts';
import type { LoweredKernel } from '../lowering/lowered.ts';
import type { Pixels, Slots } from '../math/records.ts';

export const BACKENDS = ['webgpu', 'webgl2', 'webasm', 'cpu'] as const;
export type Backend = (typeof BACKENDS)[number];

/** `Slots` that stay on the device. */
export interface DeviceBuffer {
  readonly slots: number;
  dispose(): void;
}

/** `Pixels` that stay on the device. */
export interface DeviceImage {
  readonly width: number;
  readonly height: number;
  dispose(): void;
}

/** A kernel's inputs, with handles in place of its buffers and images. */
export type OnDevice<T> = T extends Slots
  ? DeviceBuffer
  : T extends Pixels
    ? DeviceImage
    : T extends object
      ? { readonly [K in keyof T]: OnDevice<T[K]> }
      : T;

export interface Rows {
  readonly first: number;
  readonly count: number;
}

export interface Program<Inputs> {
  /**
   * Sets each pixel of `target` (or only those in `rows`) to the kernel's result. `target` may not be among the inputs.
   * Runs take effect in the order they were made; await each before making the next. On a GPU this resolves once the
   * work is queued.
   */
  run(target: DeviceImage, inputs: OnDevice<Inputs>, rows?: Rows): Promise<void>;
  dispose(): void;
}

export interface Device {
  readonly backend: Backend;
  /** Whether a GPU back end is being emulated on the processor. */
  readonly software: boolean;
  readonly threads: number;
  readonly maxBufferSlots: number;
  readonly maxImagePixels: number;
  /** The adapter and its limits, for a bug report. */
  readonly details?: Readonly<Record<string, string | number | boolean>>;
  /** How many programs have been compiled so far, and how many buffers, images and programs are alive. */
  readonly counters: { readonly compiles: number; readonly resources: number };
  /** Resolves with the reason if the GPU is lost, or stops answering. After that the device's methods reject. */
  readonly lost: Promise<string>;

  createBuffer(data: Slots): DeviceBuffer;
  /** Zero-filled, unless `data` is given. */
  createImage(width: number, height: number, data?: Float32Array): DeviceImage;
  compile<Inputs>(kernel: LoweredKernel<Inputs>, features?: readonly Feature[]): Program<Inputs>;
  /** Resolves when all queued work is done. */
  finish(): Promise<void>;
  /** Gives the image as the runs made so far leave it. It may be disposed or drawn again at once. */
  read(image: DeviceImage): Promise<Pixels>;
  /** Turns display values (sRGB in [0, 1], straight alpha) into a bitmap for a canvas. Browsers only. */
  present(image: DeviceImage): Promise<ImageBitmap>;
  dispose(): void;
}
