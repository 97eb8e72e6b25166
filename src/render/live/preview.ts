// The live picture: a quick, small frame for each change, then larger ones, then samples at full size until it is done.
import type { Size } from '../../math/size.ts';
import { distance } from '../../math/vector.ts';
import type { PackedScene } from '../../packing/packed-scene.ts';
import type { Device, DeviceImage } from '../device.ts';
import { hasGpu, type Engine } from '../engine.ts';
import { guideSamplesFor } from '../film/denoise.ts';
import { Film, type FilmSettings } from '../film/film.ts';
import { shotFor } from '../film/shot.ts';
import type { View } from '../stills/types.ts';
import { developLive, displayLive, keptPrintOf, printOf, type Print } from './darkroom.ts';
import { fullSize, Resolution } from './resolution.ts';
import { sameJson } from './same-json.ts';
import type { Channel } from './types.ts';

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
/** A GPU's share of developing is not waited for, and so not measured. It is taken to be this long. */
const GPU_DEVELOPING_MS = 10;

export type Screen = (device: Device, image: DeviceImage) => Promise<void>;

export interface PreviewRequest {
  readonly scene: PackedScene;
  readonly view: View;
  readonly window: Size;
  readonly channel: Channel;
  readonly paused: boolean;
}

/** Even a plain picture needs one sample of guides, to be reprojected. */
type Recipe = 'plain' | 'guided' | 'denoised';

export class Preview {
  readonly engine: Engine;
  size: Size = { width: 0, height: 0 };
  /** In the picture on screen, if that is at full size. */
  samples = 0;
  elapsedMs = 0;
  pathsPerSecond = 0;
  private readonly screen: Screen;
  private readonly resolution: Resolution;
  private readonly films = new Set<Film>();
  private started: { readonly scene: PackedScene; readonly settings: FilmSettings; readonly at: number } | undefined;
  /** The sizes still to come before the full one. */
  private sizes: Size[] = [];
  /** The film that is taking samples. */
  private film: Film | undefined;
  private clean = false;
  private history: Print | undefined;
  /** The latest picture, and how it was made. Undefined once that has become the history. */
  private latest: { readonly film: Film; readonly recipe: Recipe; readonly share: number; readonly samples: number } | undefined;
  private shownAs: unknown;
  private moves = 0;
  private tracingMs = 0;
  /** Of the full-size film. One slice says nothing of the speed of a GPU, which is not waited for. */
  private filmTracingMs = 0;
  private developingMs = 0;

  constructor(engine: Engine, screen: Screen) {
    this.engine = engine;
    this.screen = screen;
    this.resolution = new Resolution(engine.device);
  }

  /** Does the next bit of work. Returns how long to wait before the next, which is Infinity if there is none until something changes. */
  async step(request: PreviewRequest, signal: AbortSignal): Promise<number> {
    const { engine } = this;
    const { scene } = request;
    engine.setScene(scene);
    engine.sliceMs = SLICE_MS;
    const size = fullSize(request.window, engine.device);
    const settings = settingsFor(request, size);
    if (this.started?.scene !== scene || !sameJson([size, settings], [this.size, this.started.settings])) return this.restart(request, size);
    if (!sameJson(this.shownAs, appearanceOf(request))) await this.show(request);

    // What follows can be long, so a change cuts it short. What came before cannot be, or a drag would show nothing.
    const startedAt = performance.now();
    engine.signal = signal;
    try {
      const { latest } = this;
      if (latest && latest.recipe !== recipeFor(request)) await this.develop(latest.film, request, latest.share);
      return request.paused ? Infinity : await this.refine(request, this.started.at);
    } finally {
      engine.signal = undefined;
      this.elapsedMs += performance.now() - startedAt;
    }
  }

  private async restart(request: PreviewRequest, size: Size): Promise<number> {
    const startedAt = performance.now();
    const sameScene = this.started?.scene === request.scene;
    const [quickSize, ...sizes] = this.resolution.previewSizes(size);
    const settings = settingsFor(request, quickSize);
    const shot = { ...settings.shot, bounces: Math.min(settings.shot.bounces, MOVING_BOUNCES), photonPlan: undefined };
    // Each frame takes another sample, or there would be no noise for reprojection to average away.
    const film = this.startFilm(quickSize, { ...settings, shot, firstSample: this.moves++ % 1024 });
    if (!sameScene || this.history?.film.settings.shot.showEnvironment !== shot.showEnvironment) this.history = undefined;
    this.dropFilmsExcept([quickSize, ...sizes, size]);
    this.size = size;
    this.sizes = sizes;
    this.film = undefined;
    this.clean = false;
    this.elapsedMs = this.filmTracingMs = 0;
    await film.addSamples(1);
    await this.develop(film, request, MOVING_SHARE);
    const roundTripMs = await this.engine.finish();
    this.started = { scene: request.scene, settings: settingsFor(request, size), at: performance.now() };
    this.resolution.record(quickSize, performance.now() - startedAt - roundTripMs);
    return 0;
  }

  private async refine(request: PreviewRequest, changedAt: number): Promise<number> {
    const restingMs = performance.now() - changedAt;
    if (restingMs < REST_MS) return REST_MS - restingMs;
    const size = this.sizes.at(0) ?? this.size;
    const film = (this.film ??= this.startFilm(size, settingsFor(request, size)));
    if (this.sizes.length === 0) return this.converge(film, request);

    while (!film.has(PREVIEW_SAMPLES)) await film.addSamples(PREVIEW_SAMPLES);
    await this.develop(film, request, historyShare(film.samples));
    this.sizes.shift();
    this.film = undefined;
    return 0;
  }

  private async converge(film: Film, request: PreviewRequest): Promise<number> {
    const { samples: target, timeLimit } = request.view.sampling;
    this.clean ||= await film.becameClean();
    const done = this.clean || film.has(target) || (film.samples > 0 && timeLimit > 0 && this.elapsedMs >= 1000 * timeLimit);
    const latest = this.latest?.film === film ? this.latest : undefined;
    if (done) {
      if (latest?.samples !== film.samples || latest.share > 0) await this.develop(film, request, 0);
      await this.engine.finish();
      return Infinity;
    }
    const startedAt = performance.now();
    await film.addSamples(target);
    const ms = performance.now() - startedAt;
    this.filmTracingMs += ms;
    this.pathsPerSecond = (film.samples * this.size.width * this.size.height * 1000) / Math.max(this.filmTracingMs, 0.1);
    this.tracingMs += ms;
    // Early samples change the picture most, so each doubling is shown whatever it costs.
    const due = film.samples >= 2 * (latest?.samples ?? 0) || this.tracingMs >= TRACING_RATIO * this.developingMs;
    if (due && film.samples < target) await this.develop(film, request, historyShare(film.samples));
    return 0;
  }

  /** The latest picture becomes the history for the film that starts. */
  private startFilm(size: Size, settings: FilmSettings): Film {
    if (this.latest) this.history = keptPrintOf(this.latest.film);
    this.latest = undefined;
    const film = [...this.films].find((known) => hasSize(known, size)) ?? new Film(this.engine, { left: 0, bottom: 0, ...size }, settings);
    this.films.add(film);
    film.restart(settings);
    return film;
  }

  private dropFilmsExcept(sizes: readonly Size[]): void {
    for (const film of this.films) {
      if (film === this.history?.film || sizes.some((size) => hasSize(film, size))) continue;
      film.dispose();
      this.films.delete(film);
    }
  }

  private async develop(film: Film, request: PreviewRequest, share: number): Promise<void> {
    const recipe = recipeFor(request);
    await film.guides(recipe === 'plain' ? 1 : guideSamplesFor(film.samples));
    const startedAt = performance.now();
    await developLive(film, recipe === 'denoised', this.history, share);
    this.latest = { film, recipe, share, samples: film.samples };
    this.shownAs = undefined;
    await this.show(request);
    this.developingMs = performance.now() - startedAt + (hasGpu(this.engine.device) ? GPU_DEVELOPING_MS : 0);
    this.tracingMs = 0;
  }

  private async show(request: PreviewRequest): Promise<void> {
    const { view, channel } = request;
    const print = this.latest ? printOf(this.latest.film) : this.history;
    if (!print) return;
    const { film } = print;
    const image = await displayLive(print, view, channel, distance(view.camera.eye, view.camera.target) || 1);
    await this.screen(this.engine.device, image);
    film.layers.release('scratch');
    this.shownAs = appearanceOf(request);
    this.samples = film === this.film && this.sizes.length === 0 ? (this.latest?.samples ?? 0) : 0;
  }
}

const hasSize = ({ layers }: Film, { width, height }: Size): boolean => layers.width === width && layers.height === height;

function recipeFor({ view, channel }: PreviewRequest): Recipe {
  if (view.display.denoise) return 'denoised';
  return channel === 'color' ? 'plain' : 'guided';
}

const historyShare = (samples: number): number => Math.max(1 - samples / HISTORY_SAMPLES, 0) / (1 + samples / 2);

const appearanceOf = ({ view: { display, background }, channel }: PreviewRequest): unknown => [display.exposure, display.toneMap, background, channel];

/** Always measured, so that switching the denoiser on restarts nothing. */
function settingsFor({ view, scene }: PreviewRequest, { width, height }: Size): FilmSettings {
  return { shot: shotFor(view, width, height, scene), firstSample: 0, measured: true, noiseTarget: view.sampling.noiseTarget };
}
