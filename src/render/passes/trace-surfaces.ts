// Adds samples to the passes of what the camera meets first.
import { NO_PHOTONS } from '../../kernels/caustics/map.ts';
import { NONE } from '../../kernels/layouts.ts';
import { SURFACE_SAMPLES_A_RUN, type SurfacePixels } from '../../kernels/passes/surfaces.ts';
import type { PackedScene } from '../../packing/packed-scene.ts';
import { MATTE_KINDS, MOST_SURFACE_SAMPLES } from '../../scene/passes.ts';
import type { Film } from '../film/film.ts';
import { crop } from '../stills/tiles.ts';
import { mapPlanes, PLANE_FLOATS, planesIn, tally, type Plane, type Planes } from './state.ts';

type Traced = Record<keyof SurfacePixels, Float32Array>;

/** The image that holds each sum, and its first channel there. */
const SOURCES: Partial<Record<Plane, readonly [keyof Traced, number]>> = {
  albedo: ['albedo', 0],
  hits: ['albedo', 3],
  normal: ['normal', 0],
  depth: ['normal', 3],
  position: ['position', 0],
};

function addRun(planes: Planes, traced: Traced, samples: number, { mattes }: PackedScene): void {
  const pixels = planes.samples!.length;
  for (let pixel = 0; pixel < pixels; pixel++) planes.samples![pixel] += samples;
  for (const [plane, sums] of planesIn(planes)) {
    if (!SOURCES[plane]) continue;
    const [[image, first], floats] = [SOURCES[plane], PLANE_FLOATS[plane]];
    const data = traced[image];
    for (let pixel = 0; pixel < pixels; pixel++)
      for (let i = 0; i < floats; i++) sums[floats * pixel + i] += data[4 * pixel + first + i];
  }
  const { instances } = traced;
  for (const kind of MATTE_KINDS) {
    const [matte, nameOf] = [planes[kind], mattes?.[kind].ofInstance];
    if (!matte || !nameOf) continue;
    for (let i = 0; i < instances.length; i++) if (instances[i] !== NONE) tally(matte, i >> 2, nameOf[instances[i]], 1);
  }
}

/**
 * Gives the film's rectangle of `whole`, which is `width` pixels wide, with the film's samples from `from` on added.
 * Gives nothing if they have all the samples that they take.
 */
export async function traceSurfaces(
  { engine, rectangle, settings: { shot, firstSample }, samples }: Film,
  scene: PackedScene,
  { whole, width }: { readonly whole: Planes; readonly width: number },
  from: number,
): Promise<Planes> {
  const end = Math.min(samples, MOST_SURFACE_SAMPLES);
  if (!whole.samples || from >= end) return {};
  const { SURFACES } = await import('./kernels.ts');
  const planes = mapPlanes(whole, (data, plane) => crop(data, width, rectangle, PLANE_FLOATS[plane]));
  const settings = { ...shot, scene: engine.sceneBuffers, photons: NO_PHOTONS };
  const { left, bottom } = rectangle;
  for (let sample = from; sample < end; sample += SURFACE_SAMPLES_A_RUN) {
    const sampleCount = Math.min(end - sample, SURFACE_SAMPLES_A_RUN);
    const inputs = { settings, left, bottom, firstSample: firstSample + sample, sampleCount };
    addRun(planes, await engine.traceToMemory(SURFACES, rectangle, inputs), sampleCount, scene);
  }
  return planes;
}
