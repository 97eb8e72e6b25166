// gpu.js's WebAssembly back end: four pixels at a time in SIMD lanes, on every core where memory can be shared.
import { WebAssemblyKernel } from 'gpu.js/src/backend/web-assembly/kernel.js';
import { WebAssemblyWorkerPool, type PoolEntry } from 'gpu.js/src/backend/web-assembly/worker-pool.js';
import type { Block, Input } from '../../../lowering/ir.ts';
import { print, type PrintedKernel } from '../../../lowering/print.ts';
import { refillLanes } from '../../../lowering/refill.ts';
import { MAX_SLOTS, megabytes } from '../../../math/records.ts';
import { MAX_COUNT } from '../../../math/scalar.ts';
import type { IndexRequest } from '../../device.ts';
import { within } from '../../timeouts.ts';
import { bitmapOf } from '../bitmap.ts';
import type { Driver, Executable, Image, Launch } from '../driver.ts';
import { DIALECT, HeapKernel, REFILLING_DIALECT } from './heap-kernel.ts';
import { Heap, type Region } from './heap.ts';
import { SCRATCH_SLOTS } from './search/scratch.ts';
import { WorldTreeKeeper } from './world-tree/keeper.ts';

/** Enough that threads finish close together, and few enough that claiming them costs nothing. */
const CHUNKS_PER_THREAD = 128;

/** In seconds. Threads that take longer to pick up a program are done without. */
const THREAD_TIMEOUT = 15;

class WebasmDriver implements Driver<Region> {
  readonly backend = 'webasm';
  readonly software = false;
  threads: number;
  readonly maxBufferSlots: number;
  readonly maxImagePixels: number;
  readonly maxImageSide = MAX_COUNT;
  readonly dialect = DIALECT;
  readonly details: Driver<Region>['details'];
  readonly lost: Promise<string>;
  private reportLoss!: (reason: string) => void;
  private readonly heap: Heap;
  private readonly scratches: Region;
  private readonly worldTrees = new WorldTreeKeeper(this);
  /** The calling thread works too, so this holds one worker fewer than `threads`. */
  private readonly pool: WebAssemblyWorkerPool;
  /**
   * Runs share the heap's header, and memory may be reused only when they are done with it, so all of these take turns.
   */
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private programs = 0;

  constructor(threads?: number) {
    this.pool = new WebAssemblyWorkerPool(threads);
    this.threads = WebAssemblyKernel.isThreadsSupported ? this.pool.size : 1;
    this.heap = new Heap(this.threads > 1);
    this.scratches = this.heap.allocate(this.threads * SCRATCH_SLOTS);
    this.maxBufferSlots = Math.min(MAX_SLOTS, this.heap.capacity);
    this.maxImagePixels = Math.min(MAX_COUNT, this.maxBufferSlots);
    this.details = { threads: this.threads, memory: megabytes(this.heap.capacity) };
    this.lost = new Promise((resolve) => (this.reportLoss = resolve));
  }

  createBuffer(data: Float32Array): Region {
    const region = this.heap.allocate(data.length / 4);
    this.heap.floats(region).fill(0, data.length).set(data);
    return region;
  }

  createImage(width: number, height: number, data?: Float32Array): Region {
    if (data) return this.createBuffer(data);
    const region = this.heap.allocate(width * height);
    this.heap.floats(region).fill(0);
    return region;
  }

  release(region: Region): void {
    this.worldTrees.forget(region);
    if (this.waiting === 0) this.heap.free(region);
    else void this.enqueue(() => this.heap.free(region));
  }

  /** In a room, one path may go on many times as long as the next. Elsewhere neighbours gain by keeping in step. */
  printOwnWay(body: Block, inputs: readonly Input[], features: readonly string[]): PrintedKernel | undefined {
    const names = inputs.map(({ name }) => name);
    const refilling = features.includes('guiding') && refillLanes(body, names);
    return refilling ? print(refilling, inputs, REFILLING_DIALECT) : undefined;
  }

  compile(printed: PrintedKernel): Executable<Region> {
    const kernel = new HeapKernel(printed, this.heap);
    const entry = { id: this.programs++, module: kernel.module, memory: this.heap.memory, mathImports: [], sizeX: 4 };
    void this.enqueue(() => this.handOut(entry));
    return {
      run: (launch) => this.enqueue(() => this.run(kernel, entry, launch)),
      dispose: () => void this.enqueue(() => this.pool.release(entry.id)),
    };
  }

  indexScene(tables: Region, geometry: Region, request: IndexRequest): Promise<void> {
    return this.worldTrees.index(tables, geometry, request);
  }

  finish(): Promise<void> {
    return this.enqueue(() => {});
  }

  read(image: Image<Region>): Promise<Float32Array> {
    return this.enqueue(() => this.pixels(image).slice());
  }

  present(image: Image<Region>): Promise<ImageBitmap> {
    return this.enqueue(() => bitmapOf(image.width, image.height, this.pixels(image)));
  }

  dispose(): void {
    this.pool.destroy();
  }

  private pixels({ width, height, memory }: Image<Region>): Float32Array {
    return this.heap.floats(memory).subarray(0, 4 * width * height);
  }

  private enqueue<T>(task: () => T | Promise<T>): Promise<T> {
    this.waiting++;
    const result = this.queue.then(task).finally(() => this.waiting--);
    this.queue = result.catch(() => {});
    return result;
  }

  /** Gives each helper a run of no cells. Until one has claimed some, it can be ended without harm to any image. */
  private async handOut(entry: PoolEntry): Promise<void> {
    if (this.threads === 1) return;
    const greet = async (): Promise<void> =>
      this.pool.dispatch(
        entry,
        Array.from({ length: this.threads - 1 }, () => ({ start: 0, end: 0, seed: 0 })),
      );
    const answered = await within(
      THREAD_TIMEOUT,
      greet().then(
        () => true,
        () => false,
      ),
      () => false,
    );
    if (answered) return;
    this.threads = 1;
    this.pool.destroy();
  }

  private async run(kernel: HeapKernel, entry: PoolEntry, launch: Launch<Region>): Promise<void> {
    const { width, targets, rows } = launch;
    const pixels = rows.count * width;
    const quads = Math.ceil(pixels / 4);
    const chunk = 4 * Math.ceil(quads / (CHUNKS_PER_THREAD * this.threads));
    // The last quad may spill into the next row, which is put back afterwards.
    const spills = targets.map(({ first }) => ({
      first: first + rows.first * width + pixels,
      slots: 4 * quads - pixels,
    }));
    const spilled = spills.map((spill) => this.heap.floats(spill).slice());
    kernel.prepare(launch, this.scratches, this.worldTrees.treeFor(launch.memories));
    const tasks = Array.from({ length: Math.min(this.threads, quads) - 1 }, () => ({
      start: 0,
      end: 4 * quads,
      seed: chunk,
    }));
    const helpers =
      tasks.length > 0 &&
      this.pool.dispatch(entry, tasks).catch((error: Error) => {
        this.reportLoss(error.message);
        throw error;
      });
    // The pool posts its messages from a microtask, which has to run before this thread gets busy.
    await Promise.all([helpers, Promise.resolve().then(() => kernel.work(0, 4 * quads, chunk))]);
    spills.forEach((spill, index) => this.heap.floats(spill).set(spilled[index]));
  }
}

export function openWebasm(threads?: number): Driver<Region> {
  if (!WebAssemblyKernel.isSupported || !WebAssemblyKernel.isSIMDSupported)
    throw new Error('WebAssembly with SIMD is not available.');
  return new WebasmDriver(threads);
}
