// Chooses a room's exposure from a small picture of it. Most of its light has bounced many times, and is found by few
// paths, so the few hundred of `light-meter.ts` would miss it.
import { clamp } from '../math/scalar.ts';
import { quantile } from '../math/statistics.ts';
import { luminance, vec3 } from '../math/vector.ts';
import type { PackedScene } from '../packing/packed-scene.ts';
import type { Engine } from './engine.ts';
import { Film } from './film/film.ts';
import { shotFor } from './film/shot.ts';
import { showsRoom } from './guiding/plan.ts';
import type { View } from './stills/types.ts';

const PIXELS = 1536;
const SAMPLES = 32;
/** Pixels are pooled in squares of this side, or the median would be that of their noise. */
const CELL = 4;

/** The middling surface shows at this share of its colour: a white room is bright, and a panelled one is not. */
const KEY = { ofAlbedo: 0.5, least: 0.14, most: 0.32 };
/** Windows and patches of sun may burn out, but no more of the picture than this. */
const HIGHLIGHTS = { share: 0.25, most: 1 };

function sizeFor(aspect: number): { width: number; height: number } {
  const across = clamp(Math.round(Math.sqrt(PIXELS * aspect) / CELL), 1, PIXELS / CELL ** 2);
  return { width: CELL * across, height: CELL * Math.max(Math.round(across / aspect), 1) };
}

/** Whether `meterRoom` suits the view. */
export function isViewOfRoom(scene: PackedScene, view: View, aspect: number): boolean {
  const size = sizeFor(aspect);
  return showsRoom(scene.buffers, shotFor(view, size.width, size.height, scene).camera, size);
}

function cellsOf({ width, height, data }: { width: number; height: number; data: Float32Array }): number[] {
  const cells = Array.from({ length: (width * height) / CELL ** 2 }, () => 0);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const cell = Math.floor(pixel / width / CELL) * (width / CELL) + Math.floor((pixel % width) / CELL);
    cells[cell] += luminance(vec3(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2])) / CELL ** 2;
  }
  return cells;
}

/** In stops; 0 for a room with no light. The engine must hold the scene. */
export async function meterRoom(engine: Engine, scene: PackedScene, view: View, aspect: number): Promise<number> {
  const size = sizeFor(aspect);
  const shot = { ...shotFor(view, size.width, size.height, scene), seed: 0, fireflyLimit: 0, room: undefined };
  const film = new Film(
    engine,
    { left: 0, bottom: 0, ...size },
    { shot, firstSample: 0, measured: false, noiseTarget: 0 },
  );
  try {
    while (!film.has(SAMPLES)) await film.addSamples(SAMPLES);
    const light = cellsOf(await engine.device.read(film.layers.get('mean'))).filter((value) => value > 0);
    if (light.length === 0) return 0;
    const albedo = quantile(cellsOf(await engine.device.read((await film.guides(1)).color)), 0.5);
    const gain = Math.min(
      clamp(KEY.ofAlbedo * albedo, KEY.least, KEY.most) / quantile(light, 0.5),
      HIGHLIGHTS.most / quantile(light, 1 - HIGHLIGHTS.share),
    );
    return clamp(Math.round(10 * Math.log2(gain)) / 10, -64, 64);
  } finally {
    film.dispose();
  }
}
