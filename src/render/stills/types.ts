// What a still is asked for with, and what comes back.
import type { Affine } from '../../math/matrix.ts';
import type { Pixels } from '../../math/records.ts';
import type { SceneDocument } from '../../scene/document.ts';
import type { Bitmap } from '../../scene/material.ts';
import type { PassChoice } from '../../scene/passes.ts';
import type { Backend } from '../device.ts';
import type { FinishingFiles } from '../finishing/files.ts';
import type { PassState } from '../passes/state.ts';

/** The part of a document that can change without the scene being packed again. */
export type View = Pick<SceneDocument, 'camera' | 'background' | 'display' | 'sampling'> & {
  /**
   * Those that the background and the display name. Whoever renders decodes them, and without them they are left out.
   */
  readonly files?: FinishingFiles;
};

/** What decides how samples are shown. */
export type Presentation = Pick<View, 'display' | 'background' | 'files'>;

export interface StillSettings extends View, PassChoice {
  readonly width: number;
  readonly height: number;
  /** The index of the first of `sampling.samples` samples, for sharing a picture between machines. 0 by default. */
  readonly firstSample?: number;
  /** Moves and turns the world into the axes that passes give positions and normals in. */
  readonly passSpace?: Affine;
}

export interface SampleRange {
  readonly first: number;
  readonly count: number;
}

/** A render so far: plain data that can be stored, resumed and merged. Its arrays have the bottom row first. */
export interface StillState {
  /** Of the scene and of every setting that decides a sample's value. */
  readonly fingerprint: string;
  readonly width: number;
  readonly height: number;
  /** The samples taken, in order; several ranges only after a merge that left gaps. */
  readonly ranges: readonly SampleRange[];
  /** Time spent on it so far, which counts towards a time limit. */
  readonly elapsedMs: number;
  /** Four floats a pixel: mean radiance (premultiplied) and alpha. */
  readonly mean: Float32Array;
  /** Samples in each pixel. */
  readonly counts: Float32Array;
  /** Of one sample in each pixel. Kept only for denoising and for a noise target. */
  readonly variance?: Float32Array;
  readonly passes?: PassState;
}

export interface StillPicture {
  /**
   * Radiance with premultiplied alpha, over the background if that is a colour. Not exposed or tone mapped. For EXR and
   * PFM.
   */
  readonly linear: Pixels;
  /** What a screen shows. For PNG and JPEG. */
  readonly display: Bitmap;
}
export type StillOutput = keyof StillPicture;

export interface StillProgress {
  readonly stage: 'compiling' | 'tracing' | 'developing';
  /** Of the whole render, from 0 to 1. */
  readonly fraction: number;
  /** Finished in every tile. */
  readonly samples: number;
  /** Taken over from `resume`; 0 if that did not match. */
  readonly resumedSamples: number;
  /** Undefined until the speed is known. */
  readonly remainingMs: number | undefined;
}

export interface StillOptions<Output extends StillOutput = StillOutput> {
  /** The pictures to make. Each takes memory, so ask only for those needed. */
  readonly outputs: readonly Output[];
  /** Cancelling is no error: the result is the picture so far, not denoised. */
  readonly signal?: AbortSignal;
  /** Runs the time out: tracing stops once every pixel has a sample, and the picture is then finished as usual. */
  readonly finish?: AbortSignal;
  readonly onProgress?: (progress: StillProgress) => void;
  /**
   * Carries on from this state, in its own arrays, if it matches. Otherwise starts afresh; `resumedSamples` tells
   * which.
   */
  readonly resume?: StillState;
  /** Called now and then. The state's arrays do not change until the promise settles. */
  readonly onCheckpoint?: (state: StillState) => Promise<void>;
  /** The least time between checkpoints; 30 seconds by default. */
  readonly checkpointMs?: number;
  /** Stands for the scene in the fingerprint, in place of a hash of its buffers. */
  readonly sceneId?: string;
  /** The `performance.now()` that `setupMs` counts from; by default, that of the call. */
  readonly startedAt?: number;
  /** The longest side of a tile, a multiple of 4. */
  readonly tileSize?: number;
}

export interface StillReport {
  readonly backend: Backend;
  readonly software: boolean;
  /** The most that any pixel took. */
  readonly samples: number;
  readonly resumedSamples: number;
  readonly stoppedBy: 'samples' | 'noise' | 'time' | 'cancel';
  /** From the start to the first finished sample. */
  readonly setupMs: number;
  /** The rest, until the pictures are in memory. */
  readonly renderMs: number;
}

export type Still<Output extends StillOutput = StillOutput> = StillReport &
  Pick<StillPicture, Output> & { readonly state: StillState };

export type RenderStill = <Output extends StillOutput>(
  settings: StillSettings,
  options: StillOptions<Output>,
) => Promise<Still<Output>>;
