// The part of a device that differs between back ends, and the checks and bookkeeping that make a `Device` of it.
import type { Feature } from '../../kernels/features.ts';
import type { SceneBuffers } from '../../kernels/scene.ts';
import type { Block, Input } from '../../lowering/ir.ts';
import type { LoweredKernel } from '../../lowering/lowered.ts';
import { flatten, specialize } from '../../lowering/optimize.ts';
import { print, type Dialect, type PrintedKernel } from '../../lowering/print.ts';
import { megabytes, type Pixels, type Slots } from '../../math/records.ts';
import type { Device, DeviceBuffer, DeviceImage, IndexRequest, OnDevice, Program, Rows } from '../device.ts';
import { silenceFor, TimeoutError, within } from '../timeouts.ts';

export interface Image<Memory> {
  readonly width: number;
  readonly height: number;
  readonly memory: Memory;
}

export interface Launch<Memory> {
  readonly width: number;
  /** One for each output. */
  readonly targets: Memory[];
  readonly rows: Rows;
  /** In the order of the printed kernel's lists. */
  readonly numbers: number[];
  readonly memories: Memory[];
}

export interface Executable<Memory> {
  run(launch: Launch<Memory>): Promise<void>;
  dispose(): void;
}

type Facts = Pick<Device, 'backend' | 'software' | 'threads' | 'maxBufferSlots' | 'maxImagePixels' | 'details'>;

export interface Driver<Memory> extends Facts {
  /** Resolves with the reason. */
  readonly lost: Promise<string>;
  readonly maxImageSide: number;
  readonly dialect: Dialect;
  createBuffer(data: Slots): Memory;
  createImage(width: number, height: number, data?: Float32Array): Memory;
  release(memory: Memory): void;
  /** For a back end that has a better form for some kernels than `dialect` gives. */
  printOwnWay?(body: Block, inputs: readonly Input[], features: readonly string[]): PrintedKernel | undefined;
  compile(kernel: PrintedKernel): Executable<Memory>;
  indexScene?(tables: Memory, geometry: Memory, request: IndexRequest): Promise<void>;
  finish(): Promise<void>;
  read(image: Image<Memory>): Promise<Float32Array>;
  present(image: Image<Memory>): Promise<ImageBitmap>;
  dispose(): void;
}

/** In seconds. A device that takes longer over a compilation or a slice counts as lost. */
const TIMEOUT = 60;
const LONG_TIMEOUT = 240;

const count = (value: number): string => value.toLocaleString('en');

function valueAt(inputs: unknown, { path }: Input): unknown {
  const value = path.reduce((owner, field) => (owner as Record<string, unknown> | undefined)?.[field], inputs);
  if (value === undefined) throw new Error(`The kernel input ${path.join('.')} is missing.`);
  return value;
}

export class DriverDevice<Memory> implements Device {
  readonly backend: Device['backend'];
  readonly software: boolean;
  readonly maxBufferSlots: number;
  readonly maxImagePixels: number;
  readonly details: Device['details'];
  readonly lost: Promise<Error>;
  readonly counters = { compiles: 0, resources: 0 };
  private readonly driver: Driver<Memory>;
  private readonly memories = new WeakMap<object, Memory>();
  private readonly timeout: number;
  private announceLoss!: (cause: Error) => void;
  private failure: string | undefined;
  private disposed = false;

  constructor(driver: Driver<Memory>, longTimeout = false) {
    this.driver = driver;
    this.backend = driver.backend;
    this.software = driver.software;
    this.maxBufferSlots = driver.maxBufferSlots;
    this.maxImagePixels = driver.maxImagePixels;
    this.details = driver.details;
    this.timeout = longTimeout || driver.software ? LONG_TIMEOUT : TIMEOUT;
    this.lost = new Promise((resolve) => (this.announceLoss = resolve));
    void driver.lost.then((reason) => this.lose(new Error(reason)));
  }

  get threads(): number {
    return this.driver.threads;
  }

  createBuffer(data: Slots): DeviceBuffer {
    this.check();
    const slots = Math.ceil(data.length / 4);
    if (slots > this.maxBufferSlots) {
      const [size, limit] = [slots, this.maxBufferSlots].map(megabytes);
      throw new RangeError(
        `A buffer of ${size} is too large for ${this.backend}, which holds at most ${limit} in one.`,
      );
    }
    return this.handle({ slots }, this.driver.createBuffer(data));
  }

  createImage(width: number, height: number, data?: Float32Array): DeviceImage {
    this.check();
    const { maxImageSide } = this.driver;
    if (![width, height].every((side) => Number.isInteger(side) && side > 0))
      throw new RangeError(`An image cannot be ${width} x ${height} pixels.`);
    if (width * height > this.maxImagePixels || Math.max(width, height) > maxImageSide) {
      const limits = `${count(this.maxImagePixels)} pixels and ${count(maxImageSide)} a side`;
      throw new RangeError(
        `An image of ${width} x ${height} pixels is too large for ${this.backend}, which holds at most ${limits}.`,
      );
    }
    if (data && data.length !== 4 * width * height)
      throw new RangeError(`${data.length} floats do not fill ${width} x ${height} pixels.`);
    return this.handle({ width, height }, this.driver.createImage(width, height, data));
  }

  compile<Inputs, Output>(
    kernel: LoweredKernel<Inputs, Output>,
    features?: readonly Feature[],
  ): Program<Inputs, Output> {
    this.check();
    const ofDevice: Feature[] = this.driver.dialect.spellings.call ? ['deviceSearch'] : [];
    const ofScene = (features ?? kernel.flags).filter((flag) => flag !== 'deviceSearch');
    const body = specialize(kernel, [...ofScene, ...ofDevice]);
    // SwiftShader runs both sides of every branch anyway, and needs time and memory exponential in a loop's branches to
    // compile them.
    const printed =
      this.driver.printOwnWay?.(body, kernel.inputs, ofScene) ??
      print(this.software ? flatten(body) : body, kernel.inputs, this.driver.dialect);
    const executable = this.driver.compile(printed);
    this.counters.compiles++;
    let alive = true;
    return {
      run: async (target, inputs, rows) => {
        if (!alive) throw new Error(`The program ${kernel.name} was used after it was disposed.`);
        const named = kernel.targets.map((name) => (target as Record<string, DeviceImage>)[name]);
        const launch = this.launch(printed, named.length > 0 ? named : [target as DeviceImage], inputs, rows);
        if (launch.rows.count > 0) await this.answer(executable.run(launch));
      },
      dispose: this.counted(() => {
        alive = false;
        executable.dispose();
      }),
    };
  }

  async indexScene({ tables, geometry }: OnDevice<SceneBuffers>, request: IndexRequest): Promise<void> {
    await this.driver.indexScene?.(this.memoryOf(tables), this.memoryOf(geometry), request);
  }

  async finish(): Promise<void> {
    this.check();
    await this.answer(this.driver.finish());
    this.check();
  }

  async read(image: DeviceImage): Promise<Pixels> {
    const data = await this.answer(this.driver.read(this.imageOf(image)));
    this.check();
    return { width: image.width, height: image.height, data };
  }

  async present(image: DeviceImage): Promise<ImageBitmap> {
    return this.answer(this.driver.present(this.imageOf(image)));
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.failure ??= `The ${this.backend} device was used after it was disposed.`;
    this.driver.dispose();
  }

  private lose(cause: Error): void {
    if (this.failure) return;
    this.failure = `The ${this.backend} device was lost: ${cause.message}`;
    this.announceLoss(cause);
  }

  private answer<Result>(work: Promise<Result>): Promise<Result> {
    return within(this.timeout, work, () => {
      this.lose(new TimeoutError(silenceFor(this.timeout)));
      throw new Error(this.failure);
    });
  }

  private check(): void {
    if (this.failure) throw new Error(this.failure);
  }

  private launch(kernel: PrintedKernel, images: DeviceImage[], inputs: unknown, some?: Rows): Launch<Memory> {
    const [{ width, height }] = images;
    const rows = some ?? { first: 0, count: height };
    const targets = images.map((image) => this.memoryOf(image));
    if (
      new Set(targets).size < targets.length ||
      images.some((image) => image.width !== width || image.height !== height)
    )
      throw new Error('A kernel needs an image for each of its outputs, all of one size.');
    const memories = kernel.memories.map((input) => this.memoryOf(valueAt(inputs, input) as object));
    if (targets.some((target) => memories.includes(target)))
      throw new Error('A kernel cannot read the image that it writes.');
    if (
      ![rows.first, rows.count].every((row) => Number.isInteger(row) && row >= 0) ||
      rows.first + rows.count > height
    ) {
      throw new RangeError(`${rows.count} rows from row ${rows.first} do not fit an image of ${height} rows.`);
    }
    return { width, targets, rows, memories, numbers: kernel.numbers.map((input) => Number(valueAt(inputs, input))) };
  }

  private imageOf(image: DeviceImage): Image<Memory> {
    return { width: image.width, height: image.height, memory: this.memoryOf(image) };
  }

  private memoryOf(handle: object): Memory {
    this.check();
    const memory = this.memories.get(handle);
    if (memory === undefined)
      throw new Error('A buffer or image was used after it was disposed, or on another device.');
    return memory;
  }

  private handle<Size extends object>(size: Size, memory: Memory): Size & { dispose(): void } {
    const dispose = this.counted(() => {
      this.driver.release(this.memories.get(handle)!);
      this.memories.delete(handle);
    });
    const handle = { ...size, dispose };
    this.memories.set(handle, memory);
    return handle;
  }

  /** Counts a new resource, and returns a function that frees it at most once. */
  private counted(free: () => void): () => void {
    let alive = true;
    this.counters.resources++;
    return () => {
      if (!alive) return;
      alive = false;
      this.counters.resources--;
      if (!this.disposed) free();
    };
  }
}
