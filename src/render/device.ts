// What the renderer asks of a back end.
import type { Feature } from '../kernels/features.ts';
import type { SceneBuffers } from '../kernels/scene.ts';
import type { LoweredKernel } from '../lowering/lowered.ts';
import type { Pixels, Slots } from '../math/records.ts';
import type { Vec4 } from '../math/vector.ts';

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

/** The image that a kernel fills, or one of the same size for each pixel that it returns. */
export type Targets<Output> = Output extends Vec4 ? DeviceImage : { readonly [Name in keyof Output]: DeviceImage };

export const imagesOf = (targets: object): DeviceImage[] =>
  'width' in targets ? [targets as DeviceImage] : (Object.values(targets) as DeviceImage[]);

/** Has `image` give one for each of the kernel's outputs. */
export function targetsFor<Output>(
  { targets }: LoweredKernel<unknown, Output>,
  image: () => DeviceImage,
): Targets<Output> {
  return (targets.length > 0 ? Object.fromEntries(targets.map((name) => [name, image()])) : image()) as Targets<Output>;
}

export interface Rows {
  readonly first: number;
  readonly count: number;
}

export interface Program<Inputs, Output = Vec4> {
  /**
   * Sets each pixel of `target` (or only those in `rows`) to the kernel's result. `target` may not be among the inputs.
   * Runs take effect in the order they were made; await each before making the next. On a GPU this resolves once the
   * work is queued.
   */
  run(target: Targets<Output>, inputs: OnDevice<Inputs>, rows?: Rows): Promise<void>;
  dispose(): void;
}

export interface IndexRequest {
  /** The scene in main memory, and its triangles with instances expanded. */
  readonly data: SceneBuffers;
  readonly triangles: number;
  /** How many the picture has taken so far. */
  readonly paths: number;
  /** Awaited between steps. It may throw, to end the work. */
  giveWay(): Promise<void>;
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
  /** Resolves with the cause if the GPU is lost, or stops answering. After that the device's methods reject. */
  readonly lost: Promise<Error>;

  createBuffer(data: Slots): DeviceBuffer;
  /** Zero-filled, unless `data` is given. */
  createImage(width: number, height: number, data?: Float32Array): DeviceImage;
  compile<Inputs, Output>(
    kernel: LoweredKernel<Inputs, Output>,
    features?: readonly Feature[],
  ): Program<Inputs, Output>;
  /** Lets a back end prepare for many rays that go every way through this scene. It changes no result. */
  indexScene?(scene: OnDevice<SceneBuffers>, request: IndexRequest): Promise<void>;
  /** Resolves when all queued work is done. */
  finish(): Promise<void>;
  /** Gives the image as the runs made so far leave it. It may be disposed or drawn again at once. */
  read(image: DeviceImage): Promise<Pixels>;
  /** Turns display values (sRGB in [0, 1], straight alpha) into a bitmap for a canvas. Browsers only. */
  present(image: DeviceImage): Promise<ImageBitmap>;
  dispose(): void;
}
