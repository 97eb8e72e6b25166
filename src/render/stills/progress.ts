// Keeps a still's time: how far it is, how long is left, and how much more a time limit allows.
import { guideSamplesFor } from '../film/denoise.ts';
import type { Rectangle } from '../film/film.ts';
import type { StillProgress, StillSettings } from './types.ts';

/** Denoising takes about as long as this many samples: a little for the filter, and more for its guides. */
const denoisingCost = (samples: number): number => 0.4 + 0.2 * guideSamplesFor(samples);

const REPORT_MS = 100;

export class Progress {
  private readonly settings: StillSettings;
  private readonly resumedSamples: number;
  private readonly listener: ((progress: StillProgress) => void) | undefined;
  /** The samples so far of each tile that is not yet clean. The job keeps it up to date. */
  private tiles: ReadonlyMap<Rectangle, number> = new Map();
  private zeroAt = 0;
  private reportedAt = -Infinity;
  private fraction = 0;
  private samples: number;
  /** The speed is measured from here: the end of the first round, whose time went partly on compiling. */
  private mark: { readonly at: number; readonly pathsLeft: number } | undefined;
  private developingFrom: { readonly at: number; readonly fraction: number } | undefined;

  constructor(
    settings: StillSettings,
    resumedSamples: number,
    listener: ((progress: StillProgress) => void) | undefined,
  ) {
    this.settings = settings;
    this.samples = this.resumedSamples = resumedSamples;
    this.listener = listener;
  }

  get elapsedMs(): number {
    return performance.now() - this.zeroAt;
  }

  compiling(): void {
    this.report('compiling', this.fraction, undefined);
  }

  begin(tiles: ReadonlyMap<Rectangle, number>, elapsedMs: number): void {
    this.tiles = tiles;
    this.zeroAt = performance.now() - elapsedMs;
    this.mark = undefined;
    this.tracing();
  }

  endRound(): void {
    this.mark ??= { at: performance.now(), pathsLeft: this.pathsLeft() };
    this.reportedAt = -Infinity;
    this.tracing();
  }

  /** How many more samples every tile can take within the time limit. The first is always taken. */
  affordableSamples(): number {
    if (Math.min(...this.tiles.values()) === 0) return 1;
    const leftMs = this.timeLeftMs();
    if (leftMs === Infinity) return Infinity;
    const msPerPath = this.msPerPath(this.pathsLeft());
    if (msPerPath === undefined) return leftMs > 0 ? 1 : 0;
    const pixels = [...this.tiles.keys()].reduce((sum, tile) => sum + tile.width * tile.height, 0);
    return Math.round(leftMs / (msPerPath * pixels));
  }

  /** `pathsUnderWay` are those traced for a tile that has not yet finished its round. */
  tracing(pathsUnderWay = 0): void {
    if (performance.now() - this.reportedAt < REPORT_MS) return;
    const { width, height, sampling, display } = this.settings;
    if (this.tiles.size > 0) this.samples = Math.min(...this.tiles.values());
    const left = this.pathsLeft() - pathsUnderWay;
    const developing = display.denoise ? width * height * denoisingCost(sampling.samples) : 0;
    const all = width * height * sampling.samples;
    const timeLeftMs = Math.max(this.timeLeftMs(), 0);
    const traced = Math.max(1 - left / all, sampling.timeLimit > 0 ? 1 - timeLeftMs / (1000 * sampling.timeLimit) : 0);
    const msPerPath = this.msPerPath(left);
    const remainingMs =
      msPerPath === undefined ? undefined : Math.min(left * msPerPath, timeLeftMs) + developing * msPerPath;
    this.report('tracing', (traced * all) / (all + developing), remainingMs);
  }

  developing(done: number): void {
    const now = performance.now();
    const from = (this.developingFrom ??= { at: now, fraction: this.fraction });
    this.report(
      'developing',
      1 - (1 - from.fraction) * (1 - done),
      done > 0 ? ((now - from.at) * (1 - done)) / done : undefined,
    );
  }

  private timeLeftMs(): number {
    const { timeLimit } = this.settings.sampling;
    return timeLimit > 0 ? 1000 * timeLimit - this.elapsedMs : Infinity;
  }

  private pathsLeft(): number {
    const target = this.settings.sampling.samples;
    return [...this.tiles].reduce((sum, [tile, samples]) => sum + tile.width * tile.height * (target - samples), 0);
  }

  private msPerPath(pathsLeft: number): number | undefined {
    const { mark } = this;
    return mark && pathsLeft < mark.pathsLeft
      ? (performance.now() - mark.at) / (mark.pathsLeft - pathsLeft)
      : undefined;
  }

  private report(stage: StillProgress['stage'], fraction: number, remainingMs: number | undefined): void {
    this.fraction = Math.max(this.fraction, fraction);
    this.reportedAt = performance.now();
    this.listener?.({
      stage,
      fraction: this.fraction,
      samples: this.samples,
      resumedSamples: this.resumedSamples,
      remainingMs,
    });
  }
}
