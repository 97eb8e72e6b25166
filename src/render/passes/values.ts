// What a still's passes come to in each pixel.
import { varianceGain } from '../../kernels/passes/relight.ts';
import { IDENTITY } from '../../math/matrix.ts';
import { luminance, vec3 } from '../../math/vector.ts';
import type { Display } from '../../scene/document.ts';
import { factorOf, gainIn, groupNamed, isChanged } from '../../scene/lighting/light-groups.ts';
import type { PassKind, SurfaceKind } from '../../scene/passes.ts';
import type { StillState } from '../stills/types.ts';
import type { PassState } from './state.ts';

/** One channel of a pass, by the index of a pixel. */
export type Values = (pixel: number) => number;

/** Throws unless the render kept this kind. */
export function passesWith({ passes }: StillState, kind: PassKind): PassState {
  if (kind === 'lights' ? passes?.lights.length : passes?.planes[kind]) return passes!;
  throw new Error(`These samples were rendered without the pass "${kind}". Render them with --passes all.`);
}

/**
 * Albedo and normals fade at an outline, as the picture does. Depths and positions are those of the samples that met
 * something. All are 0 where none did.
 */
export function surfaceValues(state: StillState, kind: SurfaceKind): Values[] {
  const { planes, space } = passesWith(state, kind);
  const sums = planes[kind]!;
  const counts = (kind === 'albedo' || kind === 'normal' ? planes.samples : planes.hits)!;
  if (kind === 'depth') return [(pixel) => sums[pixel] / (counts[pixel] || 1)];
  const { x, y, z, translation } = kind === 'albedo' ? IDENTITY : space;
  return (['x', 'y', 'z'] as const).map((axis) => (pixel) => {
    if (counts[pixel] === 0) return 0;
    const sum = x[axis] * sums[3 * pixel] + y[axis] * sums[3 * pixel + 1] + z[axis] * sums[3 * pixel + 2];
    return sum / counts[pixel] + (kind === 'position' ? translation[axis] : 0);
  });
}

/** Red, green and blue, with the display's gain. */
export function lightValues({ name, mean }: PassState['lights'][number], display: Display): Values[] {
  const { x, y, z } = factorOf(gainIn(display, name));
  return [x, y, z].map((factor, i) => (pixel) => factor * mean[3 * pixel + i]);
}

/** The state as it would be if its samples had found this light. */
function withLight(state: StillState, colors: readonly Values[]): StillState {
  const [mean, variance] = [state.mean.slice(), state.variance?.slice()];
  const brightness = (at: number): number => luminance(vec3(mean[at], mean[at + 1], mean[at + 2]));
  for (let pixel = 0; pixel < state.counts.length; pixel++) {
    const traced = brightness(4 * pixel);
    for (let i = 0; i < 3; i++) mean[4 * pixel + i] = Math.max(colors[i](pixel), 0);
    if (variance) variance[pixel] *= varianceGain(traced, brightness(4 * pixel));
  }
  return { ...state, mean, variance };
}

/** The picture's red, green and blue before it is denoised, with the display's light mix. */
export function relitValues(state: StillState, display: Display): Values[] {
  const changed = (state.passes?.lights ?? []).filter(({ name }) => isChanged(gainIn(display, name)));
  const relit = changed.map((light) => lightValues(light, display));
  return [0, 1, 2].map((i) => (pixel) => {
    let value = state.mean[4 * pixel + i];
    for (let group = 0; group < changed.length; group++)
      value += relit[group][i](pixel) - changed[group].mean[3 * pixel + i];
    return Math.max(value, 0);
  });
}

export const relit = (state: StillState, display: Display): StillState =>
  state.passes?.lights.some(({ name }) => isChanged(gainIn(display, name)))
    ? withLight(state, relitValues(state, display))
    : state;

export function litOnlyBy(state: StillState, group: string, display: Display): StillState {
  const { lights } = passesWith(state, 'lights');
  const names = lights.map(({ name }) => name);
  return withLight(state, lightValues(lights[names.indexOf(groupNamed(group, names))], display));
}
