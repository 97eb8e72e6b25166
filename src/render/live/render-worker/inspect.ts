// One sample of one pixel, twice: replayed as JavaScript, and traced by the device.
import { viewportOf } from '../../../camera/viewport.ts';
import { loadPixel } from '../../../math/records.ts';
import type { Size } from '../../../math/size.ts';
import type { Vec4 } from '../../../math/vector.ts';
import type { PackedScene } from '../../../packing/packed-scene.ts';
import type { SortedPhotons } from '../../caustics/sort.ts';
import type { Engine } from '../../engine.ts';
import { Film } from '../../film/film.ts';
import { shotFor, type Shot } from '../../film/shot.ts';
import { replaySample } from '../../replay.ts';
import type { View } from '../../stills/types.ts';
import type { Inspection, Pixel } from '../types.ts';

async function traceOne(
  engine: Engine,
  shot: Shot,
  { x, y }: Pixel,
  sample: number,
): Promise<SortedPhotons & { rendered: Vec4 }> {
  const film = new Film(
    engine,
    { left: x, bottom: y, width: 1, height: 1 },
    { shot, firstSample: sample, measured: false, noiseTarget: 0 },
  );
  try {
    await film.addSamples(1);
    const rendered = loadPixel(await engine.device.read(film.layers.get('mean')), 0, 0);
    return { ...(await film.tablesFor(sample)), rendered };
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
  const { map, lookup, rendered } = await traceOne(engine, shot, pixel, sample);
  return {
    pixel,
    sample,
    width,
    height,
    eye: camera.eye,
    target: camera.target,
    viewport: viewportOf(camera, width, height),
    path: replaySample(scene, { ...shot, scene: { ...scene.buffers, lookup }, photons: map }, pixel.x, pixel.y, sample),
    rendered,
  };
}
