// A still's samples in main memory, and their way to and from the device, a tile at a time.
import type { Size } from '../../math/size.ts';
import type { Film, Rectangle } from '../film/film.ts';
import { PLANE_FLOATS, planesIn, type Planes } from '../passes/state.ts';
import { crop, paste } from './tiles.ts';
import type { StillState } from './types.ts';

export function blankState(fingerprint: string, { width, height }: Size, measured: boolean): StillState {
  const pixels = width * height;
  const variance = measured ? new Float32Array(pixels) : undefined;
  return {
    fingerprint,
    width,
    height,
    ranges: [],
    elapsedMs: 0,
    mean: new Float32Array(4 * pixels),
    counts: new Float32Array(pixels),
    variance,
  };
}

export const samplesOf = (state: StillState): number => state.ranges.reduce((sum, { count }) => sum + count, 0);

/** The most that any of the area's pixels took. */
export function samplesIn(state: StillState, area: Rectangle): number {
  return crop(state.counts, state.width, area, 1).reduce((most, count) => Math.max(most, count), 0);
}

export function loadFilm(film: Film, state: StillState): void {
  const { rectangle } = film;
  let statistics: Float32Array | undefined;
  if (state.variance && film.settings.measured) {
    const variance = crop(state.variance, state.width, rectangle, 1);
    const counts = crop(state.counts, state.width, rectangle, 1);
    statistics = new Float32Array(4 * counts.length);
    for (let i = 0; i < counts.length; i++) {
      statistics[4 * i] = variance[i];
      statistics[4 * i + 1] = counts[i];
    }
  }
  film.load(samplesIn(state, rectangle), crop(state.mean, state.width, rectangle, 4), statistics);
  film.lights.load(film.lights.groups.map((_, i) => crop(state.passes!.lights[i].mean, state.width, rectangle, 3)));
}

/** Changes the state only once all is read, so that a lost device leaves it whole. `planes` are the film's. */
export async function storeFilm(film: Film, state: StillState, planes: Planes): Promise<void> {
  const {
    rectangle,
    layers,
    engine: { device },
  } = film;
  const [mean, statistics, lights] = await Promise.all([
    device.read(layers.get('mean')),
    state.variance && device.read(layers.get('statistics')),
    film.lights.read(),
  ]);
  const counts = new Float32Array(rectangle.width * rectangle.height).fill(film.samples);
  if (state.variance && statistics) {
    const { data } = statistics;
    const variance = new Float32Array(counts.length);
    for (let i = 0; i < counts.length; i++) {
      variance[i] = data[4 * i];
      counts[i] = data[4 * i + 1];
    }
    paste(state.variance, state.width, rectangle, 1, variance);
  }
  paste(state.mean, state.width, rectangle, 4, mean.data);
  paste(state.counts, state.width, rectangle, 1, counts);
  const { passes } = state;
  if (!passes) return;
  passes.lights.forEach((light, index) => paste(light.mean, state.width, rectangle, 3, lights[index]));
  for (const [plane, data] of planesIn(planes))
    paste(passes.planes[plane]!, state.width, rectangle, PLANE_FLOATS[plane], data);
}
