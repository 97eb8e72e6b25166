// Keeps a film's light groups on the device. Each bank of four takes a trace of its own, of the very same samples.
import { accumulateKernel, type AccumulateInputs } from '../../kernels/film/accumulate.ts';
import { NONE } from '../../kernels/layouts.ts';
import { relightKernel, relitStatisticsKernel } from '../../kernels/passes/relight.ts';
import type { TraceInputs } from '../../kernels/trace-inputs.ts';
import { lowered } from '../../lowering/lowered.ts';
import { ONE, sub, vec4, ZERO } from '../../math/vector.ts';
import type { Display } from '../../scene/document.ts';
import { factorOf, gainIn, GROUPS_A_TRACE, isChanged } from '../../scene/lighting/light-groups.ts';
import type { DeviceImage, OnDevice } from '../device.ts';
import type { Layers } from '../film/layers.ts';
import type { KeptGroup } from './groups.ts';

const ACCUMULATE = lowered(accumulateKernel);
const RELIGHT = lowered(relightKernel);
const RELIT_STATISTICS = lowered(relitStatisticsKernel);

const COLORS = ['red', 'green', 'blue'] as const;

const banksOf = (groups: readonly KeptGroup[]): KeptGroup[][] =>
  Array.from({ length: Math.ceil(groups.length / GROUPS_A_TRACE) }, (_, bank) =>
    groups.slice(bank * GROUPS_A_TRACE, (bank + 1) * GROUPS_A_TRACE),
  );

export class LightLayers {
  readonly groups: readonly KeptGroup[];
  private readonly layers: Layers;
  /** Of the images: three for each bank. */
  private readonly indices: readonly number[];

  constructor(layers: Layers, groups: readonly KeptGroup[] = []) {
    this.layers = layers;
    this.groups = groups;
    this.indices = Array.from({ length: COLORS.length * banksOf(groups).length }, (_, index) => index);
  }

  /** Takes the trace kernel's place. The sum of all light is left in the `scratch` layer. */
  async trace(inputs: OnDevice<TraceInputs>): Promise<DeviceImage> {
    const { layers } = this;
    const { SPLIT } = await import('./kernels.ts');
    for (const [bank, members] of banksOf(this.groups).entries()) {
      const [x, y = NONE, z = NONE, w = NONE] = members.map(({ number }) => number);
      layers.release('scratch');
      const target = layers.free(SPLIT);
      await layers.engine.traceVariant(SPLIT, target, { ...inputs, groups: vec4(x, y, z, w) });
      layers.set('scratch', target.total);
      COLORS.forEach((color, offset) => layers.set(`nextLight${3 * bank + offset}`, target[color]));
    }
    return layers.get('scratch');
  }

  /** Works out the new means. They count once `advance` is called, so an interruption leaves all as it was. */
  async accumulate(inputs: OnDevice<AccumulateInputs>): Promise<void> {
    const { layers } = this;
    for (const index of this.indices) {
      const [mean, batch] = [layers.get(`light${index}`), layers.get(`nextLight${index}`)];
      await layers.draw(`nextLight${index}`, ACCUMULATE, { ...inputs, mean, batch });
    }
  }

  advance(): void {
    for (const index of this.indices) {
      this.layers.keep(`light${index}`, `nextLight${index}`);
      this.layers.release(`nextLight${index}`);
    }
  }

  release(): void {
    for (const index of this.indices) this.layers.release(`light${index}`, `nextLight${index}`);
  }

  /** `means` has three floats a pixel for each group. */
  load(means: readonly Float32Array[]): void {
    for (const index of this.indices) {
      const image = new Float32Array(4 * this.layers.width * this.layers.height);
      const first = GROUPS_A_TRACE * Math.floor(index / 3);
      means.slice(first, first + GROUPS_A_TRACE).forEach((mean, place) => {
        for (let pixel = 0; 4 * pixel < image.length; pixel++) image[4 * pixel + place] = mean[3 * pixel + (index % 3)];
      });
      this.layers.upload(`light${index}`, image);
    }
  }

  /** The reverse of `load`. */
  async read(): Promise<Float32Array[]> {
    const { layers } = this;
    const images = await Promise.all(
      this.indices.map((index) => layers.engine.device.read(layers.get(`light${index}`))),
    );
    return this.groups.map((_, group) => {
      const mean = new Float32Array(3 * layers.width * layers.height);
      for (let color = 0; color < 3; color++) {
        const { data } = images[3 * Math.floor(group / GROUPS_A_TRACE) + color];
        for (let pixel = 0; 3 * pixel < mean.length; pixel++)
          mean[3 * pixel + color] = data[4 * pixel + (group % GROUPS_A_TRACE)];
      }
      return mean;
    });
  }

  /** While `work` runs, the mean and its statistics are those of the display's light mix. */
  async whileRelit(display: Display, work: () => Promise<void>): Promise<void> {
    const { layers } = this;
    const gains = banksOf(this.groups).map((members) => members.map(({ name }) => gainIn(display, name)));
    if (!gains.flat().some(isChanged)) return work();
    layers.keep('tracedMean', 'mean');
    layers.keep('tracedStatistics', 'statistics');
    try {
      for (const [bank, members] of gains.entries()) {
        const [red, green, blue] = COLORS.map((_, offset) => layers.get(`light${3 * bank + offset}`));
        const [x, y = ZERO, z = ZERO, w = ZERO] = members.map((gain) => sub(factorOf(gain), ONE));
        const inputs = { picture: layers.get('mean'), bank: { red, green, blue }, change: { x, y, z, w } };
        await layers.draw('mean', RELIGHT, inputs);
      }
      await layers.draw('statistics', RELIT_STATISTICS, {
        statistics: layers.get('statistics'),
        traced: layers.get('tracedMean'),
        relit: layers.get('mean'),
      });
      await work();
    } finally {
      layers.keep('mean', 'tracedMean');
      layers.keep('statistics', 'tracedStatistics');
      layers.release('tracedMean', 'tracedStatistics');
    }
  }
}
