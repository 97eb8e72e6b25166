// Turns a still's samples into pictures, a tile at a time.
import type { Pixels } from '../../math/records.ts';
import { saturate } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import type { Bitmap } from '../../scene/material.ts';
import type { Engine } from '../engine.ts';
import { DENOISER_REACH, guideSamplesFor } from '../film/denoise.ts';
import { display, type Presentation, type Tiling } from '../film/display.ts';
import { Film, type FilmSettings, type Rectangle } from '../film/film.ts';
import { Layers } from '../film/layers.ts';
import { NETWORK_REACH, NETWORK_TILE, networkExposure } from '../film/network/infer.ts';
import { backplateUnder } from '../finishing/backplate.ts';
import { glareOf, shrunk } from '../finishing/glare.ts';
import { isOfRoom } from '../guiding/light-field.ts';
import { loadFilm, samplesOf } from './state.ts';
import { crop, paste, tilesOf, withMargin } from './tiles.ts';
import type { StillOutput, StillPicture, StillState } from './types.ts';

export interface Development<Output extends StillOutput> {
  readonly presentation: Presentation;
  readonly outputs: readonly Output[];
  readonly tileSize: number;
  /** How the state was rendered, if it is to be denoised. The engine must then hold its scene. */
  readonly denoising?: FilmSettings;
  readonly onProgress?: (fraction: number) => void;
}

export async function develop<Output extends StillOutput>(
  engine: Engine,
  state: StillState,
  job: Development<Output>,
): Promise<Pick<StillPicture, Output>> {
  const { width, height } = state;
  const wants = (output: StillOutput): boolean => (job.outputs as readonly StillOutput[]).includes(output);
  const linear: Pixels | undefined = wants('linear')
    ? { width, height, data: new Float32Array(4 * width * height) }
    : undefined;
  const bitmap: Bitmap | undefined = wants('display')
    ? { width, height, data: new Uint8Array(4 * width * height) }
    : undefined;
  const { presentation } = job;
  // Glare is so wide that noise does not show in it, so it can be made before any tile is denoised.
  const glare = bitmap && presentation.display.bloom ? glareOf(shrunk({ width, height, data: state.mean })) : undefined;
  const isRoom = job.denoising !== undefined && isOfRoom(engine, job.denoising.shot);
  const exposure = isRoom ? networkExposure({ width, height, data: state.mean }) : undefined;
  const tiles = linear || bitmap ? tilesOf(state, isRoom ? Math.min(job.tileSize, NETWORK_TILE) : job.tileSize) : [];
  for (const [index, tile] of tiles.entries()) {
    job.onProgress?.(index / tiles.length);
    const picture = job.denoising
      ? await denoisedTile(engine, state, tile, job.denoising, exposure)
      : crop(state.mean, width, tile, 4);
    if (bitmap)
      pasteBytes(bitmap, tile, await displayedTile(engine, picture, { ...tile, whole: state, glare }, presentation));
    if (linear) paste(linear.data, width, tile, 4, composite(picture, presentation, tile, state));
  }
  return { ...(linear && { linear }), ...(bitmap && { display: bitmap }) } as Pick<StillPicture, Output>;
}

/** Filters a margin along with the tile, so that every pixel has the neighbours it would have in the whole picture. */
async function denoisedTile(
  engine: Engine,
  state: StillState,
  tile: Rectangle,
  settings: FilmSettings,
  exposure: number | undefined,
): Promise<Float32Array> {
  const area = withMargin(tile, exposure === undefined ? DENOISER_REACH : NETWORK_REACH, state);
  const film = new Film(engine, area, settings);
  try {
    loadFilm(film, state);
    // Adaptive sampling may have left this tile with fewer, but all tiles are denoised alike.
    film.samples = samplesOf(state);
    await film.guides(guideSamplesFor(samplesOf(state)));
    const { data } = await engine.device.read(await film.denoise(exposure));
    return crop(data, area.width, { ...tile, left: tile.left - area.left, bottom: tile.bottom - area.bottom }, 4);
  } finally {
    film.dispose();
  }
}

async function displayedTile(
  engine: Engine,
  picture: Float32Array,
  tile: Rectangle & Tiling,
  presentation: Presentation,
): Promise<Float32Array> {
  const layers = new Layers(engine, tile.width, tile.height);
  try {
    layers.upload('picture', picture);
    const shown = await display(layers, layers.get('picture'), presentation, tile);
    return (await engine.device.read(shown)).data;
  } finally {
    layers.dispose();
  }
}

function pasteBytes({ width, height, data }: Bitmap, tile: Rectangle, values: Float32Array): void {
  const rowLength = 4 * tile.width;
  for (let row = 0; row < tile.height; row++) {
    const start = 4 * ((height - 1 - tile.bottom - row) * width + tile.left);
    for (let i = 0; i < rowLength; i++) data[start + i] = 255 * values[row * rowLength + i] + 0.5;
  }
}

/** Changes `picture` in place. A caught shadow's alpha can stray below 0, so this is also where alpha is clamped. */
function composite(
  picture: Float32Array,
  { background: { kind, color }, files }: Presentation,
  tile: Rectangle,
  whole: Size,
): Float32Array {
  const backplate = files?.photo && backplateUnder(files.photo, tile, whole);
  for (let i = 0; i < picture.length; i += 4) {
    const alpha = saturate(picture[i + 3]);
    picture[i + 3] = kind === 'transparent' ? alpha : 1;
    if (kind !== 'color' && kind !== 'photo') continue;
    picture[i] += (backplate?.[i] ?? color.x) * (1 - alpha);
    picture[i + 1] += (backplate?.[i + 1] ?? color.y) * (1 - alpha);
    picture[i + 2] += (backplate?.[i + 2] ?? color.z) * (1 - alpha);
  }
  return picture;
}
