// One still in the making. Every tile takes each round of samples in turn, so that it can stop at any time with a whole
// picture.
import { IDENTITY, multiply } from '../../math/matrix.ts';
import type { PackedScene } from '../../packing/packed-scene.ts';
import { kindsOf } from '../../scene/passes.ts';
import { hasGpu, type Engine } from '../engine.ts';
import { Film, type FilmSettings, type Rectangle } from '../film/film.ts';
import { roundEnd } from '../film/rounds.ts';
import { shotFor } from '../film/shot.ts';
import { featuresBefore } from '../guiding/light-field.ts';
import { developPass } from '../passes/develop-pass.ts';
import { stillGroups } from '../passes/groups.ts';
import { passesFor, planPasses, serves, type PassPlan, type Planes } from '../passes/state.ts';
import { traceSurfaces } from '../passes/trace-surfaces.ts';
import { fingerprintOf, hashScene } from './fingerprint.ts';
import { checkSettings, TILE_SIZE } from './limits.ts';
import { Progress } from './progress.ts';
import { blankState, loadFilm, samplesIn, samplesOf, storeFilm } from './state.ts';
import { tilesOf } from './tiles.ts';
import type {
  Still,
  StillOptions,
  StillOutput,
  StillPicture,
  StillReport,
  StillSettings,
  StillState,
} from './types.ts';

const SLICE_MS = 100;
/** Each dispatch to an emulated GPU leaves its cores idle for a while, and no screen waits for it. */
const EMULATED_SLICE_MS = 300;
const CHECKPOINT_MS = 30_000;
/** However large the picture, checkpoints get no more than this share of the time. */
const CHECKPOINT_SHARE = 0.05;

export class StillJob<Output extends StillOutput> {
  private readonly scene: PackedScene;
  private readonly settings: StillSettings;
  private readonly options: StillOptions<Output>;
  private readonly filmSettings: FilmSettings;
  private readonly startedAt: number;
  private readonly resumedSamples: number;
  private readonly progress: Progress;
  private state: StillState;
  private firstSampleAt: number | undefined;
  private checkpointAt = Infinity;
  /** The tile that is on its way back from the device. A GPU gets on with the next meanwhile. */
  private storing: Promise<void> | undefined;

  constructor(scene: PackedScene, settings: StillSettings, options: StillOptions<Output>) {
    checkSettings(settings);
    const { width, height, firstSample = 0, sampling, display } = settings;
    this.settings = settings;
    this.options = options;
    this.startedAt = options.startedAt ?? performance.now();
    const { noiseTarget } = sampling;
    const groups = stillGroups(scene, display, settings);
    this.filmSettings = {
      shot: shotFor(settings, width, height, scene),
      firstSample,
      measured: display.denoise || noiseTarget > 0,
      noiseTarget,
      groups,
    };
    // Asking at once for what a room will need spares it a second compilation.
    const more = featuresBefore(scene.buffers, this.filmSettings.shot, firstSample + sampling.samples);
    this.scene = { ...scene, features: [...new Set([...scene.features, ...more])] };
    const space = multiply(settings.passSpace ?? IDENTITY, { ...IDENTITY, translation: scene.origin });
    const plan = planPasses(kindsOf(settings), groups, space);
    const fingerprint = fingerprintOf(options.sceneId ?? hashScene(scene), settings, this.filmSettings);
    const { passes, ...state } = this.startingState(fingerprint, plan);
    this.state = plan ? { ...state, passes: passesFor(plan, scene, width * height, passes) } : state;
    this.resumedSamples = samplesOf(this.state);
    this.progress = new Progress(settings, this.resumedSamples, options.onProgress);
  }

  private startingState(fingerprint: string, plan: PassPlan | undefined): StillState {
    const resume = plan && !serves(this.options.resume?.passes, plan) ? undefined : this.options.resume;
    const { measured, firstSample } = this.filmSettings;
    if (resume?.fingerprint === fingerprint && resume.ranges.length === 1 && (resume.variance || !measured)) {
      const [{ first, count }] = resume.ranges;
      // More samples than were asked for could run into the next machine's range.
      if (first === firstSample && count <= this.settings.sampling.samples)
        return { ...resume, variance: measured ? resume.variance : undefined };
    }
    return blankState(fingerprint, this.settings, measured);
  }

  /** If this fails because the device was lost, running it again on another engine carries on. */
  async run(engine: Engine): Promise<Still<Output>> {
    const { progress } = this;
    if (engine.mustCompile(this.scene)) progress.compiling();
    engine.setScene(this.scene);
    engine.sliceMs = engine.device.software ? EMULATED_SLICE_MS : SLICE_MS;
    const { stoppedBy, pictures } = await this.renderUntilCancelled(engine);
    progress.developing(1);
    const finishedAt = performance.now();
    const firstSampleAt = this.firstSampleAt ?? finishedAt;
    const { state, resumedSamples } = this;
    const { backend, software } = engine.device;
    const times = { setupMs: firstSampleAt - this.startedAt, renderMs: finishedAt - firstSampleAt };
    return { ...pictures, ...times, state, backend, software, samples: samplesOf(state), resumedSamples, stoppedBy };
  }

  /** A cancelled picture is not denoised: for a large one that would take minutes. */
  private async renderUntilCancelled(
    engine: Engine,
  ): Promise<{ stoppedBy: StillReport['stoppedBy']; pictures: Pick<StillPicture, Output> }> {
    const { signal } = this.options;
    engine.signal = signal;
    try {
      const stoppedBy = await this.traceRounds(engine).finally(() => this.stored());
      return { stoppedBy, pictures: await this.develop(engine, this.settings.display.denoise) };
    } catch (error) {
      if (!signal?.aborted || error !== signal.reason) throw error;
    } finally {
      engine.signal = undefined;
    }
    return { stoppedBy: 'cancel', pictures: await this.develop(engine, false) };
  }

  private develop(engine: Engine, denoised: boolean): Promise<Pick<StillPicture, Output>> {
    return developPass(engine, this.state, this.settings.pass, {
      presentation: this.settings,
      outputs: this.options.outputs,
      tileSize: this.options.tileSize ?? TILE_SIZE,
      denoising: denoised ? { ...this.filmSettings, groups: [] } : undefined,
      onProgress: (fraction) => this.progress.developing(fraction),
    });
  }

  private async traceRounds(engine: Engine): Promise<StillReport['stoppedBy']> {
    const target = this.settings.sampling.samples;
    const tiles = tilesOf(this.state, this.options.tileSize ?? TILE_SIZE);
    const pending = new Map(tiles.map((tile) => [tile, samplesIn(this.state, tile)]));
    this.progress.begin(pending, this.state.elapsedMs);
    this.checkpointAt = performance.now() + (this.options.checkpointMs ?? CHECKPOINT_MS);

    while (pending.size > 0) {
      const behind = Math.min(...pending.values());
      if (behind >= target) return 'samples';
      // A render that was stopped in the middle of a round first brings its other tiles level.
      const ahead = samplesOf(this.state);
      const end = Math.min(
        roundEnd(behind),
        target,
        ahead > behind ? ahead : Infinity,
        behind + this.progress.affordableSamples(),
      );
      if (end <= behind) return 'time';
      for (const [tile, samples] of pending) {
        if (samples >= end) continue;
        const outcome = await this.traceTile(engine, tile, samples, end);
        if (outcome === 'stopped') return 'time';
        if (outcome === 'clean') pending.delete(tile);
        else pending.set(tile, end);
        this.progress.tracing();
        await this.checkpointIfDue();
      }
      await this.stored();
      this.firstSampleAt ??= performance.now();
      this.progress.endRound();
    }
    return 'noise';
  }

  /** Adds nothing unless it returns `traced`. The first round, of one sample, is never stopped. */
  private async traceTile(
    engine: Engine,
    tile: Rectangle,
    samples: number,
    end: number,
  ): Promise<'traced' | 'clean' | 'stopped'> {
    const film = new Film(engine, tile, this.filmSettings);
    try {
      if (samples > 0) loadFilm(film, this.state);
      if (await film.becameClean()) return 'clean';
      while (!film.has(end)) {
        if (samples > 0 && this.options.finish?.aborted) return 'stopped';
        await film.addSamples(end);
        this.progress.tracing((film.samples - samples) * tile.width * tile.height);
      }
      const { passes, width } = this.state;
      const planes = await traceSurfaces(film, this.scene, { whole: passes?.planes ?? {}, width }, samples);
      await this.stored();
      this.storing = this.store(film, planes, end);
      // A failure is thrown by `stored`.
      this.storing.catch(() => {});
      if (!hasGpu(engine.device)) await this.stored();
      return 'traced';
    } finally {
      film.dispose();
    }
  }

  private async store(film: Film, planes: Planes, end: number): Promise<void> {
    await storeFilm(film, this.state, planes);
    const count = Math.max(samplesOf(this.state), end);
    this.state = {
      ...this.state,
      ranges: [{ first: this.filmSettings.firstSample, count }],
      elapsedMs: this.progress.elapsedMs,
    };
  }

  private async stored(): Promise<void> {
    const { storing } = this;
    this.storing = undefined;
    await storing;
  }

  private async checkpointIfDue(): Promise<void> {
    const { onCheckpoint, checkpointMs = CHECKPOINT_MS } = this.options;
    const startedAt = performance.now();
    if (!onCheckpoint || startedAt < this.checkpointAt) return;
    await this.stored();
    await onCheckpoint(this.state);
    const now = performance.now();
    this.checkpointAt = now + (checkpointMs > 0 ? Math.max(checkpointMs, (now - startedAt) / CHECKPOINT_SHARE) : 0);
  }
}
