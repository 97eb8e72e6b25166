// How far a video has come, and how long the rest will take.
import type { StillProgress } from './types.ts';

export interface VideoProgress {
  /** The one being rendered, counted from 1. */
  readonly frame: number;
  readonly frames: number;
  readonly fraction: number;
  /** Undefined until the speed is known. */
  readonly remainingMs: number | undefined;
}

export class VideoPace {
  readonly #frames: number;
  readonly #now: () => number;
  #done: number;
  /**
   * When the first frame of this run was finished, and how many were done then. That frame waited for the compiler, so
   * it is no measure.
   */
  #mark: { readonly at: number; readonly done: number } | undefined;
  #frameMs: number | undefined;

  constructor(frames: number, done = 0, now = (): number => performance.now()) {
    this.#frames = frames;
    this.#done = done;
    this.#now = now;
  }

  finishFrame(): void {
    this.#done++;
    if (this.#mark) this.#frameMs = (this.#now() - this.#mark.at) / (this.#done - this.#mark.done);
    else this.#mark = { at: this.#now(), done: this.#done };
  }

  /** Until whole frames have been timed, the estimate is that of the frame in hand. */
  progress({ fraction, remainingMs }: Pick<StillProgress, 'fraction' | 'remainingMs'>): VideoProgress {
    const frameMs =
      this.#frameMs ?? (remainingMs !== undefined && fraction < 0.9 ? remainingMs / (1 - fraction) : undefined);
    const [frames, done] = [this.#frames, this.#done + fraction];
    return {
      frame: Math.min(this.#done + 1, frames),
      frames,
      fraction: done / frames,
      remainingMs: frameMs && frameMs * (frames - done),
    };
  }
}
