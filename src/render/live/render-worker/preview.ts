// The live picture's way from a change to a finished render: moving ▸ resting ▸ growing ▸ converging ▸ converged.
import type { Size } from '../../../math/size.ts';
import type { PackedScene } from '../../../packing/packed-scene.ts';
import type { Engine } from '../../engine.ts';
import type { Film, FilmSettings } from '../../film/film.ts';
import { shotFor } from '../../film/shot.ts';
import { liveGroups } from '../../passes/groups.ts';
import { LivePicture, type LiveDisplay, type Screen } from './live-picture.ts';
import { fullSize, Resolution } from './resolution.ts';
import { sameJson } from '../same-json.ts';

const SLICE_MS = 20;

/** How much of a moving frame is the one before, reprojected. */
const MOVING_SHARE = 0.7;
const MOVING_BOUNCES = 5;
/** The pause after which a camera counts as having stopped. */
const REST_MS = 100;
/** For each size between the moving one and the full one. */
const PREVIEW_SAMPLES = 2;
/** By this count nothing is left of the smaller picture before, so the result is unbiased. */
const HISTORY_SAMPLES = 6;
/** Tracing gets at least this many times as long as denoising and display. */
const TRACING_RATIO = 3;

export interface PreviewRequest extends LiveDisplay {
  readonly scene: PackedScene;
  readonly window: Size;
  readonly paused: boolean;
}

/** Something has changed, and one quick, small frame is to show it. Any phase leads here. */
interface Moving {
  readonly name: 'moving';
}

/** That frame is shown, and another change may well follow. */
interface Resting {
  readonly name: 'resting';
  readonly until: number;
  readonly sizes: readonly Size[];
}

/** Each of `sizes` gets a few samples. `film` is that of the first, once it has begun. */
interface Growing {
  readonly name: 'growing';
  readonly sizes: readonly Size[];
  readonly film?: Film;
}

/** Samples at full size. A converged picture converges again if more are asked for. */
interface AtFullSize {
  readonly name: 'converging' | 'converged';
  readonly film: Film;
  /** Whether every pixel has met the noise target. */
  readonly clean: boolean;
  /** In all. One slice says nothing of the speed of a GPU, which is not waited for. */
  readonly tracingMs: number;
}

export type Phase = Moving | Resting | Growing | AtFullSize;

export class Preview {
  readonly engine: Engine;
  phase: Phase = { name: 'moving' };
  size: Size = { width: 0, height: 0 };
  elapsedMs = 0;
  pathsPerSecond = 0;
  private readonly picture: LivePicture;
  private readonly resolution: Resolution;
  /** What the last moving frame was of. */
  private subject: { readonly scene: PackedScene; readonly settings: FilmSettings } | undefined;
  private moves = 0;

  constructor(engine: Engine, screen: Screen) {
    this.engine = engine;
    this.picture = new LivePicture(engine, screen);
    this.resolution = new Resolution(engine.device);
  }

  /** In the picture on screen, if that is at full size. */
  get samples(): number {
    const {
      phase,
      picture: { shown, latest },
    } = this;
    return 'clean' in phase && shown?.film === phase.film && latest ? shown.samples : 0;
  }

  /**
   * Does the next bit of work. Returns how long to wait before the next, which is Infinity if there is none until
   * something changes.
   */
  async step(request: PreviewRequest, signal: AbortSignal): Promise<number> {
    const { engine, picture, subject } = this;
    engine.setScene(request.scene);
    engine.sliceMs = SLICE_MS;
    const size = fullSize(request.window, engine.device);
    if (
      subject?.scene !== request.scene ||
      !sameJson([size, settingsFor(request, size)], [this.size, subject.settings])
    )
      this.phase = { name: 'moving' };
    const { phase } = this;
    if (phase.name === 'moving') return this.move(request, size);
    await picture.relightIfNeeded(request);
    await picture.show(request);

    // What follows can be long, so a change cuts it short. What came before cannot be, or a drag would show nothing.
    const startedAt = performance.now();
    engine.signal = signal;
    try {
      await picture.developAgainIfNeeded(request);
      if (request.paused) return Infinity;
      if (phase.name === 'resting') return await this.rest(phase, request);
      return await (phase.name === 'growing' ? this.grow(phase, request) : this.converge(phase, request));
    } finally {
      engine.signal = undefined;
      this.elapsedMs += performance.now() - startedAt;
    }
  }

  private async move(request: PreviewRequest, size: Size): Promise<number> {
    const { picture } = this;
    const startedAt = performance.now();
    const [quickSize, ...sizes] = this.resolution.previewSizes(size);
    const settings = settingsFor(request, quickSize);
    const shot = {
      ...settings.shot,
      bounces: Math.min(settings.shot.bounces, MOVING_BOUNCES),
      photonPlan: undefined,
      room: undefined,
    };
    // Each frame takes another sample, or there would be no noise for reprojection to average away.
    const film = picture.startFilm(quickSize, { ...settings, shot, firstSample: this.moves++ % 1024 });
    picture.tidy(film, this.subject?.scene === request.scene, [quickSize, ...sizes, size]);
    this.size = size;
    this.elapsedMs = 0;
    await film.addSamples(1);
    await picture.develop(film, request, MOVING_SHARE);
    const roundTripMs = await this.engine.finish();
    this.subject = { scene: request.scene, settings: settingsFor(request, size) };
    this.phase = { name: 'resting', until: performance.now() + REST_MS, sizes };
    this.resolution.record(quickSize, performance.now() - startedAt - roundTripMs);
    return 0;
  }

  private async rest({ until, sizes }: Resting, request: PreviewRequest): Promise<number> {
    const leftMs = until - performance.now();
    return leftMs > 0 ? leftMs : this.grow({ name: 'growing', sizes }, request);
  }

  private async grow(phase: Growing, request: PreviewRequest): Promise<number> {
    const [size = this.size, ...later] = phase.sizes;
    const film = phase.film ?? this.picture.startFilm(size, settingsFor(request, size));
    if (phase.sizes.length === 0)
      return this.converge((this.phase = { name: 'converging', film, clean: false, tracingMs: 0 }), request);

    this.phase = { ...phase, film };
    while (!film.has(PREVIEW_SAMPLES)) await film.addSamples(PREVIEW_SAMPLES);
    await this.picture.develop(film, request, historyShare(film.samples));
    this.phase = { name: 'growing', sizes: later };
    return 0;
  }

  private async converge(phase: AtFullSize, request: PreviewRequest): Promise<number> {
    const { picture } = this;
    const { film } = phase;
    const { samples: target, timeLimit } = request.view.sampling;
    const clean = phase.clean || (await film.becameClean());
    const done = clean || film.has(target) || (film.samples > 0 && timeLimit > 0 && this.elapsedMs >= 1000 * timeLimit);
    const latest = picture.latest?.film === film ? picture.latest : undefined;
    this.phase = { ...phase, name: done ? 'converged' : 'converging', clean };
    if (done) {
      if (latest?.samples !== film.samples || latest.share > 0) await picture.develop(film, request, 0);
      await this.engine.finish();
      return Infinity;
    }

    const startedAt = performance.now();
    await film.addSamples(target);
    const ms = performance.now() - startedAt;
    this.phase = { ...this.phase, tracingMs: phase.tracingMs + ms };
    this.pathsPerSecond =
      (film.samples * this.size.width * this.size.height * 1000) / Math.max(this.phase.tracingMs, 0.1);
    picture.tracingMs += ms;
    // Early samples change the picture most, so each doubling is shown whatever it costs.
    const due = film.samples >= 2 * (latest?.samples ?? 0) || picture.tracingMs >= TRACING_RATIO * picture.developingMs;
    if (due && film.samples < target) await picture.develop(film, request, historyShare(film.samples));
    return 0;
  }
}

const historyShare = (samples: number): number => Math.max(1 - samples / HISTORY_SAMPLES, 0) / (1 + samples / 2);

/** Always measured, so that switching the denoiser on restarts nothing. */
function settingsFor({ view, scene }: PreviewRequest, { width, height }: Size): FilmSettings {
  return {
    shot: shotFor(view, width, height, scene),
    firstSample: 0,
    measured: true,
    noiseTarget: view.sampling.noiseTarget,
    groups: liveGroups(scene, view.display),
  };
}
