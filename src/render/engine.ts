// Runs kernels on a device in short slices, and keeps a scene and its programs there.
import type { Feature } from '../kernels/features.ts';
import type { SceneBuffers } from '../kernels/scene.ts';
import type { TraceInputs } from '../kernels/trace-inputs.ts';
import { traceKernel } from '../kernels/trace.ts';
import { lowered, type LoweredKernel } from '../lowering/lowered.ts';
import type { Slots } from '../math/records.ts';
import type { Size } from '../math/size.ts';
import type { Vec4 } from '../math/vector.ts';
import type { PackedScene } from '../packing/packed-scene.ts';
import { misfitOf, SceneTooLargeError } from './capacity.ts';
import {
  imagesOf,
  targetsFor,
  type Device,
  type DeviceBuffer,
  type DeviceImage,
  type OnDevice,
  type Program,
  type Rows,
  type Targets,
} from './device.ts';
import { Flight } from './flight.ts';
import { nextTask } from './next-task.ts';
import { Pacer } from './pacer.ts';

export const TRACE = lowered(traceKernel);

/** Less work than this, for each thread, is not worth a dispatch. */
const LEAST_PATHS = 4096;
const LEAST_FILM_PIXELS = 32768;
const MOST_SAMPLES_A_DISPATCH = 64;

interface PacedProgram<Inputs, Output = Vec4> {
  readonly program: Program<Inputs, Output>;
  readonly pacer: Pacer;
}

interface Tracer extends PacedProgram<TraceInputs> {
  readonly features: readonly Feature[];
  /** What takes the trace kernel's place when light is kept apart by group. */
  variant?: Program<never, never>;
  /** Other kernels that read the scene, compiled for the same features on first use. */
  readonly others: Map<unknown, PacedProgram<never, never>>;
}

type BufferName = keyof SceneBuffers;

export class Engine {
  readonly device: Device;
  /** Stands in for an image that a kernel will not read. */
  readonly unusedImage: DeviceImage;
  /** How long one dispatch should take. */
  sliceMs = 100;
  /** Once this is aborted, the run under way rejects at the end of its slice. */
  signal: AbortSignal | undefined;
  private readonly filmPrograms = new Map<unknown, PacedProgram<never, never>>();
  private readonly uploads = new Map<BufferName, { readonly data: Float32Array; readonly buffer: DeviceBuffer }>();
  private readonly flight: Flight;
  private extended: { readonly data: Slots; readonly buffer: DeviceBuffer } | undefined;
  private tracer: Tracer | undefined;
  private triangles = 0;
  private yieldedAt = 0;

  constructor(device: Device) {
    this.device = device;
    this.flight = new Flight(device);
    this.unusedImage = device.createImage(1, 1);
  }

  get sceneBuffers(): OnDevice<SceneBuffers> {
    return Object.fromEntries([...this.uploads].map(([name, { buffer }]) => [name, buffer])) as OnDevice<SceneBuffers>;
  }

  /** The same in main memory. */
  get sceneData(): SceneBuffers {
    return Object.fromEntries([...this.uploads].map(([name, { data }]) => [name, data])) as unknown as SceneBuffers;
  }

  /** With a `lookup` that a light field or a photon map has been added to. Good until another is asked for. */
  sceneWith(lookup: Slots): OnDevice<SceneBuffers> {
    if (lookup === this.uploads.get('lookup')!.data) return this.sceneBuffers;
    if (this.extended?.data !== lookup) {
      this.extended?.buffer.dispose();
      this.extended = undefined;
      this.extended = { data: lookup, buffer: this.device.createBuffer(lookup) };
    }
    return { ...this.sceneBuffers, lookup: this.extended.buffer };
  }

  /** For what a view needs beyond its scene. */
  addFeatures(wanted: readonly Feature[]): void {
    const tracer = this.currentTracer();
    const features = [...new Set([...tracer.features, ...wanted])];
    if (features.length === tracer.features.length) return;
    const program = this.device.compile(TRACE, features);
    tracer.program.dispose();
    tracer.variant?.dispose();
    this.tracer = { ...tracer, program, features, variant: undefined };
  }

  /**
   * An edit keeps a program that has features to spare. New geometry gets one with only what it needs, which runs
   * faster.
   */
  mustCompile({ features, buffers }: PackedScene): boolean {
    const compiled = this.tracer?.features;
    if (!compiled || features.some((feature) => !compiled.includes(feature))) return true;
    return this.uploads.get('geometry')?.data !== buffers.geometry && features.length < compiled.length;
  }

  /** Uploads the buffers that are not the very arrays it already has. */
  setScene(scene: PackedScene): void {
    const misfit = misfitOf(this.device, scene);
    if (misfit) throw new SceneTooLargeError(misfit);
    if (this.mustCompile(scene)) this.compileTracer(scene);
    this.triangles = scene.triangles;
    for (const [name, data] of Object.entries(scene.buffers) as [BufferName, Float32Array][]) {
      if (this.uploads.get(name)?.data === data) continue;
      this.uploads.get(name)?.buffer.dispose();
      this.uploads.delete(name);
      this.uploads.set(name, { data, buffer: this.device.createBuffer(data) });
    }
  }

  /** For a view whose rays go every way, and whose picture has taken so many paths. */
  async indexScene(paths: number): Promise<void> {
    // A scene with section planes is searched by the kernel alone.
    if (this.currentTracer().features.includes('sections')) return;
    const request = { data: this.sceneData, triangles: this.triangles, paths, giveWay: () => this.giveWay() };
    await this.device.indexScene?.(this.sceneBuffers, request);
  }

  private compileTracer(scene: PackedScene): void {
    const edited = this.tracer !== undefined && this.uploads.get('geometry')?.data === scene.buffers.geometry;
    const features = [...new Set([...scene.features, ...(edited ? this.currentTracer().features : [])])];
    const program = this.device.compile(TRACE, features);
    this.disposeTracer();
    this.tracer = { program, features, pacer: new Pacer(LEAST_PATHS * this.device.threads), others: new Map() };
  }

  private disposeTracer(): void {
    this.tracer?.program.dispose();
    this.tracer?.variant?.dispose();
    for (const { program } of this.tracer?.others.values() ?? []) program.dispose();
  }

  private currentTracer(): Tracer {
    if (!this.tracer) throw new Error('There is no scene to trace.');
    return this.tracer;
  }

  /** How many samples of this many pixels fit in one slice; at least 1. */
  samplesPerSlice(pixels: number): number {
    return Math.max(1, Math.min(Math.floor(this.currentTracer().pacer.work / pixels), MOST_SAMPLES_A_DISPATCH));
  }

  /** On a real GPU, this and `run` resolve once the work is queued. */
  trace(target: DeviceImage, inputs: OnDevice<TraceInputs>): Promise<void> {
    return this.runInSlices(this.currentTracer(), target, inputs, inputs.sampleCount);
  }

  /** For the one kernel that traces the same paths, and tells more of them. */
  traceVariant<Inputs extends TraceInputs, Output>(
    kernel: LoweredKernel<Inputs, Output>,
    target: Targets<Output>,
    inputs: OnDevice<Inputs> & Pick<TraceInputs, 'sampleCount'>,
  ): Promise<void> {
    const tracer = this.currentTracer();
    const program = (tracer.variant ??= this.device.compile(kernel, tracer.features)) as Program<Inputs, Output>;
    return this.runInSlices({ program, pacer: tracer.pacer }, target, inputs, inputs.sampleCount);
  }

  /** For the other kernels that trace paths, each pixel of which takes `paths` of them. */
  traceWith<Inputs, Output>(
    kernel: LoweredKernel<Inputs, Output>,
    target: Targets<Output>,
    inputs: OnDevice<Inputs>,
    paths: number,
    ignored: readonly Feature[] = ['guiding'],
  ): Promise<void> {
    const { others, features } = this.currentTracer();
    if (!others.has(kernel))
      others.set(kernel, {
        program: this.device.compile(
          kernel,
          features.filter((feature) => !ignored.includes(feature)),
        ),
        pacer: new Pacer(LEAST_PATHS * this.device.threads),
      });
    return this.runInSlices(others.get(kernel) as PacedProgram<Inputs, Output>, target, inputs, paths);
  }

  /** The same for a kernel of one path a pixel, whose several outputs are wanted in main memory. */
  async traceToMemory<Inputs, Output>(
    kernel: LoweredKernel<Inputs, Output>,
    { width, height }: Size,
    inputs: OnDevice<Inputs>,
    ignored?: readonly Feature[],
  ): Promise<Record<keyof Output, Float32Array>> {
    const { device } = this;
    const target = targetsFor(kernel, () => device.createImage(width, height));
    try {
      await this.traceWith(kernel, target, inputs, 1, ignored);
      const read = await Promise.all(imagesOf(target).map((image) => device.read(image)));
      return Object.fromEntries(kernel.targets.map((name, index) => [name, read[index].data])) as Record<
        keyof Output,
        Float32Array
      >;
    } finally {
      for (const image of imagesOf(target)) image.dispose();
    }
  }

  /** For the film's kernels, which are compiled on first use. */
  async run<Inputs, Output>(
    kernel: LoweredKernel<Inputs, Output>,
    target: Targets<Output>,
    inputs: OnDevice<Inputs>,
    rows?: Rows,
  ): Promise<void> {
    const { device } = this;
    let paced = this.filmPrograms.get(kernel) as PacedProgram<Inputs, Output> | undefined;
    if (!paced) {
      paced = { program: device.compile(kernel), pacer: new Pacer(LEAST_FILM_PIXELS * device.threads) };
      this.filmPrograms.set(kernel, paced);
    }
    // A real GPU runs these in less time than it takes to wait for it.
    if (hasGpu(device)) await paced.program.run(target, inputs, rows);
    else await this.runInSlices(paced, target, inputs, 1, rows);
  }

  /** Waits for all queued work. Returns how much of that wait was only the answer's way back. */
  async finish(): Promise<number> {
    if (!hasGpu(this.device)) return 0;
    await Promise.all([this.flight.land(), this.device.finish()]);
    return this.tracer?.pacer.roundTripMs ?? 0;
  }

  private async runInSlices<Inputs, Output>(
    { program, pacer }: PacedProgram<Inputs, Output>,
    target: Targets<Output>,
    inputs: OnDevice<Inputs>,
    samples: number,
    rows?: Rows,
  ): Promise<void> {
    const [{ width, height }] = imagesOf(target);
    const rowWork = width * samples;
    const end = rows ? rows.first + rows.count : height;
    for (let first = rows?.first ?? 0; first < end;) {
      await this.giveWay();
      const left = end - first;
      // Even slices, since a small last one would leave threads idle.
      const count = Math.ceil(left / Math.max(Math.round((left * rowWork) / pacer.work), 1));
      const startedAt = performance.now();
      await program.run(target, inputs, { first, count });
      if (hasGpu(this.device)) this.flight.add(pacer, count * rowWork, startedAt, this.sliceMs);
      else {
        await this.device.finish();
        pacer.record(count * rowWork, performance.now() - startedAt, this.sliceMs);
      }
      first += count;
    }
  }

  /** Lets messages in now and then, and throws if one of them has ended the work. */
  async giveWay(): Promise<void> {
    await this.flight.room(this.signal);
    if (performance.now() - this.yieldedAt > this.sliceMs / 4) {
      await nextTask();
      this.yieldedAt = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  /** Frees all that it put on the device, but not the device. */
  dispose(): void {
    this.unusedImage.dispose();
    this.extended?.buffer.dispose();
    this.disposeTracer();
    for (const { program } of this.filmPrograms.values()) program.dispose();
    for (const { buffer } of this.uploads.values()) buffer.dispose();
  }
}

export const hasGpu = ({ backend, software }: Device): boolean =>
  (backend === 'webgpu' || backend === 'webgl2') && !software;
