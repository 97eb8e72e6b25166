// Sums up, for each region, what its explorers reported.
import { binOf, BINS } from '../../kernels/guiding/directions.ts';
import type { Report } from '../../kernels/guiding/explore.ts';
import { SKY_SOURCE, SOURCE_COUNT } from '../../kernels/guiding/field.ts';
import { NONE } from '../../kernels/layouts.ts';
import { vec3 } from '../../math/vector.ts';
import { total } from './histogram.ts';
import type { Regions } from './regions.ts';

/** Run after run, so that the report which tells where a ray led lies `explorers` after the one that sent it. */
export interface Reports extends Readonly<Record<keyof Report, Float32Array>> {
  readonly explorers: number;
}

/** Means over a region's reports. A region's entries of a list lie together. */
export interface Tally {
  /** How many rays it sent. */
  readonly rays: Float64Array;
  readonly light: Float64Array;
  /** The mean of that over all rays. */
  readonly ambient: number;
  /** For each source, the mean square of what it would bring if it were always picked. */
  readonly sources: Float64Array;
  /** For each bin: the light that the sky gives through it; and the integral of the square of the rest. */
  readonly sky: Float32Array;
  readonly bounced: Float32Array;
}

/** Each pass carries the regions' light one bounce further. */
const PASSES = 6;

export function tally(reports: Reports, { ofReport, list }: Regions): Tally {
  const { turn, found, sampled, explorers } = reports;
  const [visits, rays, direct, met] = [0, 1, 2, 3].map(() => new Float64Array(list.length));
  const sources = new Float64Array(list.length * SOURCE_COUNT);
  const [sky, bounced] = [0, 1].map(() => new Float32Array(list.length * BINS));
  const senders = new Int32Array(ofReport.length);
  let senderCount = 0;
  for (let report = 0; report < ofReport.length; report++) {
    const region = ofReport[report];
    if (region === NONE) continue;
    visits[region]++;
    if (turn[4 * report + 3] > 0 && report + explorers < ofReport.length) {
      rays[region]++;
      senders[senderCount++] = report;
    }
  }

  for (let report = 0; report < ofReport.length; report++) {
    const [region, at] = [ofReport[report], 4 * report];
    if (region === NONE || !(sampled[at] > 0 && sampled[at] < Infinity)) continue;
    const share = sampled[at] / visits[region];
    direct[region] += share;
    if (sampled[at + 1] !== SKY_SOURCE)
      sources[region * SOURCE_COUNT + sampled[at + 1]] += share * sampled[at] * sampled[at + 2];
    else if (sampled[at + 3] !== NONE) sky[region * BINS + sampled[at + 3]] += share;
  }

  // What a ray is credited with: all that it found, and the mean of what has bounced to the region where it landed.
  let indirect = met;
  const weightOf = (report: number): number => found[4 * report + 3] / (Math.PI * turn[4 * report + 3]);
  const radianceOf = (next: number): number => {
    const region = ofReport[next];
    const radiance =
      found[4 * next] + (region === NONE ? 0 : found[4 * next + 2] * (sampled[4 * next] + indirect[region]));
    return radiance < Infinity ? radiance : 0;
  };
  for (let pass = 0; pass < PASSES; pass++) {
    const sums = new Float64Array(list.length);
    for (let index = 0; index < senderCount; index++) {
      const report = senders[index];
      sums[ofReport[report]] += weightOf(report) * radianceOf(report + explorers);
    }
    indirect = sums.map((sum, region) => sum / Math.max(rays[region], 1));
  }

  for (let index = 0; index < senderCount; index++) {
    const report = senders[index];
    const [region, at] = [ofReport[report], 4 * report];
    const bin = binOf(list[region].face, vec3(turn[at], turn[at + 1], turn[at + 2]));
    if (bin === NONE) continue;
    const [weight, ofSky] = [weightOf(report), found[4 * (report + explorers) + 1]];
    sky[region * BINS + bin] += (weight * ofSky) / rays[region];
    bounced[region * BINS + bin] +=
      ((weight * (radianceOf(report + explorers) - ofSky)) ** 2 * turn[at + 3]) / rays[region];
  }
  const light = direct.map((own, region) => own + indirect[region]);
  const ambient = total(light.map((own, region) => own * rays[region])) / Math.max(total(rays), 1);
  return { rays, light, ambient, sources, sky, bounced };
}
