// Learns how much work fits in a short slice of time, so that no GPU watchdog fires and a change takes effect at once.

/**
 * Until a slice has run long, each may be twice the last. After that, cheap rows (sky) must not lead to a long slice of
 * dear ones.
 */
const FIRST_GROWTH = 2;
const LATER_GROWTH = 1.15;

/**
 * Of a round trip, the share that is taken not to grow with the work. Without it, a slow answer would let slices grow
 * only slowly.
 */
const FIXED_SHARE = 0.8;

export class Pacer {
  /** How much to do in the next slice. */
  work: number;
  private readonly leastWork: number;
  private growth = FIRST_GROWTH;
  private quickestMs = Infinity;
  private warm = false;

  constructor(leastWork: number) {
    this.work = this.leastWork = leastWork;
  }

  /** About how long the device takes to answer when it has next to nothing to do. */
  get roundTripMs(): number {
    return this.quickestMs === Infinity ? 0 : this.quickestMs;
  }

  /** Takes note that `work` took `ms`, where the aim is `sliceMs`. */
  record(work: number, ms: number, sliceMs: number): void {
    // The first run of a program pays for its compilation.
    if (!this.warm) {
      this.warm = true;
      return;
    }
    // Where merely waiting for the device takes longer than a slice, smaller slices would only be slower.
    this.quickestMs = Math.min(this.quickestMs, ms);
    this.fit(work, ms, Math.max(sliceMs, 2 * this.quickestMs));
  }

  /**
   * Takes note that the last of some queued slices of `work` was answered after `ms`, where the aim is a round trip and
   * `backlogMs`.
   */
  recordQueued(work: number, ms: number, backlogMs: number): void {
    // If even the least work is answered late, it is the round trip that has grown, or a compilation has ended.
    if (this.work === this.leastWork && ms > this.roundTripMs + backlogMs) {
      this.quickestMs = ms;
      this.growth = FIRST_GROWTH;
      return;
    }
    this.quickestMs = Math.min(this.quickestMs, ms);
    const budgetMs = this.quickestMs + backlogMs;
    const fixedMs = ms < budgetMs ? FIXED_SHARE * this.quickestMs : 0;
    this.fit(work, ms - fixedMs, budgetMs - fixedMs);
  }

  private fit(work: number, ms: number, budgetMs: number): void {
    const fitting = (work * budgetMs) / Math.max(ms, 0.01);
    if (ms > budgetMs) {
      this.work = Math.max(Math.min(fitting, this.work), this.leastWork);
      this.growth = LATER_GROWTH;
    } else if (fitting > this.work) {
      this.work = Math.min(fitting, this.work * this.growth);
    }
  }
}
