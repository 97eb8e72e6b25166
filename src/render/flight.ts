// The slices that a GPU has been given and has not yet reported done. Waiting for each in turn would leave it idle
// through every round trip.
import type { Device } from './device.ts';
import type { Pacer } from './pacer.ts';

/** One that has been done but not yet reported, one that is running, and one that is ready to follow it. */
const FULL_SLICES = 3;
/** A small picture cannot fill its slices, so more of them fit. */
const MOST_SLICES = 32;
/** How many slices' time the GPU may be behind, which is how long a change may have to wait. */
const BACKLOG = 1.5;

interface Slice {
  readonly pacer: Pacer;
  readonly work: number;
  readonly answered: Promise<void>;
}

export class Flight {
  private readonly device: Device;
  private readonly slices = new Set<Slice>();
  private failure: { readonly error: unknown } | undefined;

  constructor(device: Device) {
    this.device = device;
  }

  /** In full slices, which lets programs of any cost share the GPU. */
  private get load(): number {
    return [...this.slices].reduce((sum, { pacer, work }) => sum + work / pacer.work, 0);
  }

  /**
   * Takes note of a slice that was just queued. The time until it is answered tells its pacer whether all that is in
   * flight is too much.
   */
  add(pacer: Pacer, work: number, queuedAt: number, sliceMs: number): void {
    const { counters } = this.device;
    const { compiles } = counters;
    const workPerSlice = (this.load * pacer.work + work) / FULL_SLICES;
    const answered = this.device
      .finish()
      .then(
        () => {
          // Compiling holds up the answers.
          if (counters.compiles === compiles)
            pacer.recordQueued(workPerSlice, performance.now() - queuedAt, BACKLOG * sliceMs);
        },
        (error: unknown) => void (this.failure ??= { error }),
      )
      .finally(() => this.slices.delete(slice));
    const slice: Slice = { pacer, work, answered };
    this.slices.add(slice);
  }

  /**
   * Resolves when another slice may be queued, or at once when `signal` is aborted. Rejects if an earlier slice failed.
   */
  async room(signal: AbortSignal | undefined): Promise<void> {
    while (!signal?.aborted && (this.load > FULL_SLICES - 0.5 || this.slices.size >= MOST_SLICES)) {
      const [oldest] = this.slices;
      await unlessAborted(oldest.answered, signal);
    }
    this.throwFailure();
  }

  /** Resolves when every slice has been answered. */
  async land(): Promise<void> {
    await Promise.all([...this.slices].map(({ answered }) => answered));
    this.throwFailure();
  }

  private throwFailure(): void {
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
  }
}

function unlessAborted(answered: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    function end(): void {
      signal?.removeEventListener('abort', end);
      resolve();
    }
    signal?.addEventListener('abort', end);
    void answered.then(end);
  });
}
