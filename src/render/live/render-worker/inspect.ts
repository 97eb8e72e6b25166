// One sample of one pixel, twice: replayed as JavaScript, and traced by the device.
import { viewportOf } from '../../../camera/viewport.ts';
import { NO_PHOTONS } from '../../../kernels/caustics/map.ts';
import { loadPixel } from '../../../math/records.ts';
import type { Size } from '../../../math/size.ts';
import type { Vec4 } from '../../../math/vector.ts';
import type { PackedScene } from '../../../packing/packed-scene.ts';
import { generationOf, tracePhotons } from '../../caustics/photon-pass.ts';
import type { Engine } from '../../engine.ts';
import { Film } from '../../film/film.ts';
import { shotFor, type Shot } from '../../film/shot.ts';
import { replaySample } from '../../replay.ts';
import type { View } from '../../stills/types.ts';
import type { Inspection, Pixel } from '../types.ts';

async function traceOne(engine: Engine, shot: Shot, { x, y }: Pixel, sample: number): Promise<Vec4> {
  const film = new Film(
    engine,
    { left: x, bottom: y, width: 1, height: 1 },
    { shot, firstSample: sample, measured: false, noiseTarget: 0 },
  );
  try {
    await film.addSamples(1);
    return loadPixel(await engine.device.read(film.layers.get('mean')), 0, 0);
  } finally {
    film.dispose();
  }
}

export async function inspect(
  engine: Engine,
  scene: PackedScene,
  view: View,
  { width, height }: Size,
  pixel: Pixel,
  sample: number,
): Promise<Inspection> {
  const { camera } = view;
  const shot = shotFor(view, width, height, scene);
  engine.setScene(scene);
  const { map, lookup } = shot.photonPlan
    ? await tracePhotons(engine, shot, shot.photonPlan, generationOf(sample))
    : { map: NO_PHOTONS, lookup: scene.buffers.lookup };
  return {
    pixel,
    sample,
    width,
    height,
    eye: camera.eye,
    target: camera.target,
    viewport: viewportOf(camera, width, height),
    path: replaySample(scene, { ...shot, scene: { ...scene.buffers, lookup }, photons: map }, pixel.x, pixel.y, sample),
    rendered: await traceOne(engine, shot, pixel, sample),
  };
}
