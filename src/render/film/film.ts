// Gathers samples for one rectangle of a picture, on the device.
import { ALL_BROAD } from '../../kernels/caustics/map.ts';
import { accumulateKernel } from '../../kernels/film/accumulate.ts';
import { settleKernel, varianceKernel } from '../../kernels/film/statistics.ts';
import type { GuideImages } from '../../kernels/guides.ts';
import { lowered } from '../../lowering/lowered.ts';
import { PhotonPass, samplesWithMap } from '../caustics/photon-pass.ts';
import { standsOut } from '../caustics/plan.ts';
import type { SortedPhotons } from '../caustics/sort.ts';
import type { DeviceImage, OnDevice } from '../device.ts';
import { TRACE, type Engine } from '../engine.ts';
import { isOfRoom, learntFor, samplesWithField } from '../guiding/light-field.ts';
import { ambientWithin } from '../guiding/plan.ts';
import type { KeptGroup } from '../passes/groups.ts';
import { LightLayers } from '../passes/light-layers.ts';
import { denoise } from './denoise.ts';
import { GuideLayers } from './guide-layers.ts';
import { Layers } from './layers.ts';
import { infer } from './network/infer.ts';
import { loadWeights } from './network/weights.ts';
import { roundEnd } from './rounds.ts';
import type { Shot } from './shot.ts';

const ACCUMULATE = lowered(accumulateKernel);
const VARIANCE = lowered(varianceKernel);
const SETTLE = lowered(settleKernel);

/** With fewer samples, a pixel that has yet to meet its rare bright paths would pass for clean. */
const LEAST_SAMPLES_TO_SETTLE = 16;

/** The network takes about as long as a sample, which the smaller pictures on the way to the live one cannot spare. */
const LEAST_SAMPLES_FOR_NETWORK = 3;

export interface Rectangle {
  readonly left: number;
  readonly bottom: number;
  readonly width: number;
  readonly height: number;
}

export interface FilmSettings {
  readonly shot: Shot;
  readonly firstSample: number;
  /** Whether to keep variances, which the denoiser and a noise target need. */
  readonly measured: boolean;
  readonly noiseTarget: number;
  /** The light groups to keep apart. */
  readonly groups?: readonly KeptGroup[];
}

export class Film {
  readonly engine: Engine;
  readonly layers: Layers;
  readonly rectangle: Rectangle;
  settings: FilmSettings;
  lights: LightLayers;
  /** In each pixel that has not settled. */
  samples = 0;
  private readonly photons: PhotonPass;
  private readonly guideLayers: GuideLayers;
  /** The samples that the statistics know of. */
  private measuredSamples = 0;
  private settledAt = 0;

  constructor(engine: Engine, rectangle: Rectangle, settings: FilmSettings) {
    this.engine = engine;
    this.rectangle = rectangle;
    this.settings = settings;
    this.layers = new Layers(engine, rectangle.width, rectangle.height);
    this.lights = new LightLayers(this.layers, settings.groups);
    this.photons = new PhotonPass(engine);
    this.guideLayers = new GuideLayers(engine, this.layers, rectangle);
  }

  restart(settings: FilmSettings): void {
    this.settings = settings;
    this.guideLayers.restart();
    this.lights.release();
    this.lights = new LightLayers(this.layers, settings.groups);
    this.samples = this.measuredSamples = this.settledAt = 0;
    this.layers.release('mean', 'roundStart', 'statistics', 'picture');
  }

  /** Takes up where another film left off, at the end of a round. */
  load(samples: number, mean: Float32Array, statistics: Float32Array | undefined): void {
    this.samples = this.measuredSamples = samples;
    this.layers.upload('mean', mean);
    this.layers.keep('roundStart', 'mean');
    if (statistics) this.layers.upload('statistics', statistics);
  }

  /** Adds as many samples as fit in a slice, and at least one, without passing `limit`. */
  async addSamples(limit: number): Promise<void> {
    const { layers, samples: before } = this;
    const { measured, firstSample, shot } = this.settings;
    const end = measured ? Math.min(roundEnd(this.measuredSamples), limit) : limit;
    if (before < end) {
      await this.settle();
      const tables = await this.tablesFor(firstSample + before);
      const added = Math.min(
        this.engine.samplesPerSlice(layers.width * layers.height),
        end - before,
        samplesWithField(shot, firstSample + before),
        tables.map.radius > 0 ? samplesWithMap(firstSample + before) : Infinity,
      );
      const batch = await this.trace(tables, firstSample + before, added);
      const inputs = {
        mean: layers.get('mean'),
        batch,
        before,
        added,
        masked: this.settledAt > 0,
        statistics: layers.get('statistics'),
      };
      await this.lights.accumulate(inputs);
      if (before === 0 && added === 1) layers.keep('mean', 'scratch');
      else await layers.draw('mean', ACCUMULATE, inputs);
      this.lights.advance();
      layers.release('scratch');
      this.samples += added;
    }
    if (measured && this.samples >= end && this.samples > this.measuredSamples) await this.endRound();
  }

  /** Whether there is nothing left to do to reach `samples`. */
  has(samples: number): boolean {
    return this.samples >= samples && (!this.settings.measured || this.measuredSamples >= samples);
  }

  private async endRound(): Promise<void> {
    const { layers, samples: count, measuredSamples: before } = this;
    await layers.draw('statistics', VARIANCE, {
      statistics: layers.get('statistics'),
      earlier: layers.get('roundStart'),
      mean: layers.get('mean'),
      before,
      count,
    });
    layers.keep('roundStart', 'mean');
    this.measuredSamples = count;
  }

  /** Between rounds, marks the pixels that have met the noise target. Returns false if it had nothing to do. */
  private async settle(): Promise<boolean> {
    const { layers, samples } = this;
    const { noiseTarget } = this.settings;
    if (
      noiseTarget <= 0 ||
      samples < LEAST_SAMPLES_TO_SETTLE ||
      samples !== this.measuredSamples ||
      samples === this.settledAt
    )
      return false;
    await layers.draw('statistics', SETTLE, {
      statistics: layers.get('statistics'),
      mean: layers.get('mean'),
      noiseTarget,
    });
    this.settledAt = samples;
    return true;
  }

  /** Whether every pixel has just met the noise target. */
  async becameClean(): Promise<boolean> {
    if (!(await this.settle())) return false;
    const { data } = await this.engine.device.read(this.layers.get('statistics'));
    for (let i = 3; i < data.length; i += 4) if (data[i] === 0) return false;
    return true;
  }

  /** Brings the guides up to `samples`, which `guideSamplesFor` gives. */
  guides(samples: number): Promise<OnDevice<GuideImages>> {
    return this.guideLayers.reach(samples, { ...this.settings, fits: !this.suitsNetwork });
  }

  /** A room's light is too noisy for the filter alone, which is quicker and does as well on all else. */
  private get suitsNetwork(): boolean {
    return this.samples >= LEAST_SAMPLES_FOR_NETWORK && isOfRoom(this.engine, this.settings.shot);
  }

  /**
   * Its guides must be there. A tile is given the `networkExposure` of its picture. The result is a `scratch` layer.
   */
  denoise(exposure?: number): Promise<DeviceImage> {
    const network = async (): Promise<DeviceImage | undefined> => {
      const weights = await loadWeights();
      return weights && infer(this.engine, this.layers, { weights, corner: this.rectangle, exposure });
    };
    return denoise(this.layers, this.samples, this.suitsNetwork ? { network } : {});
  }

  /** What has been added to the scene's `lookup` for this sample: the light field, and the photon map. */
  async tablesFor(sample: number): Promise<SortedPhotons> {
    const { engine } = this;
    const { shot } = this.settings;
    const learnt = await learntFor(engine, shot, sample);
    const { lookup } = learnt ?? engine.sceneData;
    const { photonPlan: plan } = (learnt && shot.room) || shot;
    const isNeedless =
      plan &&
      !standsOut(plan, learnt?.ambient ?? ambientWithin(engine.sceneData, plan.low, plan.high)) &&
      isOfRoom(engine, shot);
    return isNeedless ? { map: ALL_BROAD, lookup } : this.photons.mapFor(shot, plan, sample, lookup);
  }

  private async trace({ map, lookup }: SortedPhotons, firstSample: number, sampleCount: number): Promise<DeviceImage> {
    const {
      engine,
      layers,
      rectangle: { left, bottom },
    } = this;
    const settings = { ...this.settings.shot, scene: engine.sceneWith(lookup), photons: map };
    const masked = this.settledAt > 0;
    const mask = masked ? layers.get('statistics') : engine.unusedImage;
    const inputs = { settings, left, bottom, firstSample, sampleCount, masked, mask };
    if (this.lights.groups.length > 0) return this.lights.trace(inputs);
    const target = layers.free(TRACE);
    await engine.trace(target, inputs);
    return layers.set('scratch', target);
  }

  dispose(): void {
    this.layers.dispose();
  }
}
