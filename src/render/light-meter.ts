// Chooses an exposure from a few hundred paths, traced with the kernels' own source. It needs no device, so it is done
// before the first picture.
import { NO_PHOTONS } from '../kernels/caustics/map.ts';
import { clamp } from '../math/scalar.ts';
import { quantile, sum } from '../math/statistics.ts';
import { xyz, type Vec3 } from '../math/vector.ts';
import { applyUpdate, type PackedScene } from '../packing/packed-scene.ts';
import type { ScenePacker } from '../packing/scene-packer.ts';
import type { SceneAssets } from '../scene/persistence/assets.ts';
import type { SceneDocument } from '../scene/document.ts';
import { shotFor } from './film/shot.ts';
import { replaySample } from './replay.ts';
import type { View } from './stills/types.ts';

export interface Reading {
  /** In stops; 0 if the picture is about right as it is. */
  readonly exposure: number;
  /** The share of the objects in view that any light reaches. */
  readonly lit: number;
}

/** Means over one cell of the picture. */
interface Cell {
  readonly radiance: number;
  /** Without what the surface itself gives off. */
  readonly reflected: number;
  readonly albedo: number;
}

/** Run as JavaScript, a path takes most of a millisecond. */
const CELLS = 108;
const PATHS_PER_CELL = 4;
const MOST_BOUNCES = 3;

/** A well lit surface shows at this share of its colour, though a black one is lifted and a white one held back. */
const KEY = { ofAlbedo: 0.5, least: 0.1, most: 0.45 };
/** The brightest cells may be lamps and windows, which are meant to be white. Of the lit surfaces, few may be. */
const LAMPS = 0.15;
const HIGHLIGHTS = { share: 0.04, most: 1.6 };
/** A picture within this many stops of the reading is as its author lit it. */
const LATITUDE = 1.3;

const brightness = ({ x, y, z }: Vec3): number => (x + y + z) / 3;

/** Only the paths that meet an object count, since the backdrop is not exposed; or else all, if `ofSky`. */
function readCells(scene: PackedScene, view: View, aspect: number, ofSky: boolean): Cell[] {
  const width = clamp(Math.round(Math.sqrt(CELLS * aspect)), 1, CELLS);
  const height = Math.round(CELLS / width);
  const shot = shotFor(view, width, height, scene);
  const settings = {
    ...shot,
    scene: scene.buffers,
    photons: NO_PHOTONS,
    seed: 0,
    fireflyLimit: 0,
    bounces: Math.min(shot.bounces, MOST_BOUNCES),
  };
  return Array.from({ length: width * height }, (_, cell): Cell[] => {
    const paths = Array.from({ length: PATHS_PER_CELL }, (_, sample) =>
      replaySample(scene, settings, cell % width, Math.floor(cell / width), sample),
    )
      .filter(({ steps }) => ofSky || steps[0].hit?.owner)
      .map(({ value, steps: [{ hit, emitted }] }) => ({
        all: brightness(xyz(value)),
        own: brightness(emitted),
        albedo: hit ? brightness(hit.albedo) : 1,
      }));
    const mean = (value: (path: (typeof paths)[number]) => number): number => sum(paths, value) / paths.length;
    if (paths.length === 0) return [];
    return [
      {
        radiance: mean(({ all }) => all),
        reflected: mean(({ all, own }) => all - own),
        albedo: mean(({ all, own, albedo }) => (own > all / 2 ? 1 : albedo)),
      },
    ];
  }).flat();
}

function stopsFor(cells: readonly Cell[]): number {
  const ceiling = quantile(
    cells.map(({ radiance }) => radiance),
    1 - LAMPS,
  );
  const key = sum(cells, ({ radiance }) => Math.min(radiance, ceiling)) / cells.length;
  const wanted = clamp((KEY.ofAlbedo * sum(cells, ({ albedo }) => albedo)) / cells.length, KEY.least, KEY.most);
  const highlight = quantile(
    cells.map(({ reflected }) => Math.max(reflected, 0)),
    1 - HIGHLIGHTS.share,
  );
  const stops = Math.log2(wanted / key);
  const sparing = Math.min(stops, Math.log2(HIGHLIGHTS.most / highlight));
  // A picture that is right on the whole is not darkened for its highlights.
  return Math.abs(stops) < LATITUDE ? 0 : sparing;
}

export function meterScene(scene: PackedScene, view: View, aspect: number): Reading {
  const ofObjects = readCells(scene, view, aspect, false);
  const cells = ofObjects.length > 0 ? ofObjects : readCells(scene, view, aspect, true);
  const lit = cells.filter(({ radiance }) => radiance > 0);
  const stops = lit.length > 0 ? stopsFor(lit) : 0;
  return {
    exposure: Math.abs(stops) > LATITUDE ? clamp(Math.round(10 * stops) / 10, -64, 64) : 0,
    lit: lit.length / cells.length,
  };
}

/** The packer keeps the trees that it builds for this, and its next update is a complete one. */
export function packAside(packer: ScenePacker, document: SceneDocument, assets: SceneAssets): PackedScene {
  packer.resend();
  const scene = applyUpdate(undefined, packer.pack(document, assets));
  packer.resend();
  return scene;
}

export const meterDocument = (
  packer: ScenePacker,
  document: SceneDocument,
  assets: SceneAssets,
  aspect: number,
): Reading => meterScene(packAside(packer, document, assets), document, aspect);
