// Keeps a working device: it reopens one that is lost, and moves on from one that keeps failing or is too small.
import { messageOf } from '../../../formats/errors.ts';
import type { PackedScene } from '../../../packing/packed-scene.ts';
import { misfitOf, SceneTooLargeError } from '../../capacity.ts';
import type { Backend, Device } from '../../device.ts';
import { Engine } from '../../engine.ts';
import { TimeoutError } from '../../timeouts.ts';

/** A back end that fails this many times within the period is given up. */
const MOST_FAULTS = 3;
const FAULT_PERIOD_MS = 60_000;

/** A device may fail a call a moment before it says that it is lost. */
const LOSS_NOTICE_MS = 250;

/** What counts as the device's fault. An export can fail for reasons of its own, such as memory for the file. */
export type Blame = 'any error' | 'loss only';

/** Opens the best device that is not excluded, or rejects. */
export type OpenDevice = (exclude: readonly Backend[]) => Promise<Device>;

export class DeviceKeeper {
  private readonly open: OpenDevice;
  private readonly onLost: () => void;
  private readonly onRecovered: (message: string) => void;
  private engine: Engine | undefined;
  private lostBecause: Error | undefined;
  private givenUp: Backend[] = [];
  private faults: { readonly backend: Backend; at: number }[] = [];
  /** The better device that was left for being too small, to go back to with a scene that fits. */
  private outgrown: Pick<Device, 'backend' | 'maxBufferSlots'> | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(open: OpenDevice, onLost: () => void, onRecovered: (message: string) => void) {
    this.open = open;
    this.onLost = onLost;
    this.onRecovered = onRecovered;
  }

  get device(): Device | undefined {
    return this.engine?.device;
  }

  /** The device that a scene would get if it fitted. */
  get preferred(): Pick<Device, 'backend' | 'maxBufferSlots'> | undefined {
    return this.outgrown ?? this.device;
  }

  /** Whether `use` would keep the present device for this scene. */
  suits(scene: PackedScene): boolean {
    return (
      this.engine !== undefined &&
      !misfitOf(this.engine.device, scene) &&
      !(this.outgrown && !misfitOf(this.outgrown, scene))
    );
  }

  /** Gives every back end another chance, if none is left. */
  forgive(): void {
    if (this.engine) return;
    this.givenUp = [];
    this.faults = [];
  }

  /** Runs `work` alone, on a device that holds the scene. If the device fails, it runs it again on a new one. */
  use<Result>(
    scene: PackedScene | undefined,
    blame: Blame,
    work: (engine: Engine) => Promise<Result>,
  ): Promise<Result> {
    const result = this.queue.then(() => this.attempt(scene, blame, work));
    this.queue = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  private async attempt<Result>(
    scene: PackedScene | undefined,
    blame: Blame,
    work: (engine: Engine) => Promise<Result>,
  ): Promise<Result> {
    let fault: string | undefined;
    for (;;) {
      if (this.lostBecause !== undefined) fault = this.abandon(this.lostBecause);
      const engine = await this.engineFor(scene).catch((error: unknown) => {
        throw fault ? new Error(`${fault} ${messageOf(error)}`, { cause: error }) : error;
      });
      if (fault) this.onRecovered(`${fault} Rendering goes on with ${engine.device.backend}.`);
      const startedAt = performance.now();
      try {
        return await work(engine);
      } catch (error) {
        // Time spent failing is no part of the period, or a back end that is slow to fail would be tried for ever.
        for (const earlier of this.faults) earlier.at += performance.now() - startedAt;
        const loss = await Promise.race([
          engine.device.lost,
          new Promise<undefined>((resolve) => setTimeout(resolve, LOSS_NOTICE_MS)),
        ]);
        if (loss === undefined && blame === 'loss only') throw error;
        fault = this.abandon(loss ?? error);
      }
    }
  }

  /** Returns what to tell the user. */
  private abandon(cause: unknown): string {
    const backend = this.engine?.device.backend;
    this.adopt(undefined);
    if (backend) {
      const now = performance.now();
      this.faults = [...this.faults.filter(({ at }) => now - at < FAULT_PERIOD_MS), { backend, at: now }];
      // A GPU's compiler that hung would only hang again.
      const hung = cause instanceof TimeoutError && backend !== 'webasm';
      if (hung || this.faults.filter((fault) => fault.backend === backend).length >= MOST_FAULTS)
        this.givenUp.push(backend);
    }
    return `The ${backend} back end failed (${messageOf(cause).replace(/\.$/, '')}).`;
  }

  private async engineFor(scene: PackedScene | undefined): Promise<Engine> {
    if (scene && this.outgrown && !misfitOf(this.outgrown, scene)) {
      this.outgrown = undefined;
      this.adopt(undefined);
    }
    const engine = this.engine ?? this.start(await this.open(this.givenUp));
    const misfit = scene && misfitOf(engine.device, scene);
    if (!scene || !misfit) return engine;

    const { backend, maxBufferSlots } = engine.device;
    const larger = await this.findLarger(scene, [...this.givenUp, backend]);
    if (!larger) throw new SceneTooLargeError(`${misfit} No other back end can take it.`);
    this.outgrown ??= { backend, maxBufferSlots };
    this.onRecovered(`${misfit} Rendering goes on with ${larger.backend}.`);
    return this.start(larger);
  }

  private async findLarger(scene: PackedScene, exclude: readonly Backend[]): Promise<Device | undefined> {
    const device = await this.open(exclude).catch(() => undefined);
    if (!device || !misfitOf(device, scene)) return device;
    device.dispose();
    return this.findLarger(scene, [...exclude, device.backend]);
  }

  private start(device: Device): Engine {
    const engine = new Engine(device);
    this.adopt(engine);
    void device.lost.then((cause) => {
      if (this.engine !== engine) return;
      this.lostBecause = cause;
      this.onLost();
    });
    return engine;
  }

  private adopt(engine: Engine | undefined): void {
    const old = this.engine;
    this.engine = engine;
    this.lostBecause = undefined;
    old?.device.dispose();
  }

  dispose(): Promise<void> {
    return this.queue.then(() => this.adopt(undefined));
  }
}
