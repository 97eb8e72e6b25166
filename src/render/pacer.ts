// Learns how much work fits in a short slice of time, so that no GPU watchdog fires and a change takes effect at once.

/** Until a slice has run long, each may be twice the last. After that, cheap rows (sky) must not lead to a long slice of dear ones. */
const FIRST_GROWTH = 2;
const LATER_GROWTH = 1.15;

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

  /** Takes note that `work` took `ms`, where the aim is `sliceMs`. */
  record(work: number, ms: number, sliceMs: number): void {
    // The first run of a program pays for its compilation.
    if (!this.warm) {
      this.warm = true;
      return;
    }
    // Where merely waiting for the device takes longer than a slice, smaller slices would only be slower.
    this.quickestMs = Math.min(this.quickestMs, ms);
    const budgetMs = Math.max(sliceMs, 2 * this.quickestMs);
    const fitting = (work * budgetMs) / Math.max(ms, 0.01);
    if (ms > budgetMs) {
      this.work = Math.max(Math.min(fitting, this.work), this.leastWork);
      this.growth = LATER_GROWTH;
    } else if (fitting > this.work) {
      this.work = Math.min(fitting, this.work * this.growth);
    }
  }
}
