// UDIM: a texture in numbered tiles, ten to a row, each of which covers one unit square of UV space. They become one
// image, so that a surface with many tiles costs a kernel no more than any other.
import type { Bitmap } from '../../scene/material.ts';
import { halved } from './bake.ts';
import type { TextureImage } from './texture-image.ts';

export const UDIM = /<UDIM>/i;
export const FIRST_TILE = 1001;

const COLUMNS = 10;
const MOST_PIXELS = 8192 * 8192;
/** The search for tiles ends after this many rows with none. */
const MOST_EMPTY_ROWS = 3;

/** The files that there are for a reference, by how far their number is past the first. */
export async function findTiles<Found>(
  reference: string,
  find: (reference: string) => Promise<Found | undefined>,
): Promise<Map<number, Found>> {
  const tiles = new Map<number, Found>();
  for (let tile = 0, end = COLUMNS * COLUMNS; tile < end; tile++) {
    const found = await find(reference.replace(UDIM, String(FIRST_TILE + tile)));
    if (found === undefined) continue;
    tiles.set(tile, found);
    end = COLUMNS * (Math.floor(tile / COLUMNS) + 1 + MOST_EMPTY_ROWS);
  }
  return tiles;
}

/** All tiles take the size of the largest, or less if they would not fit. A square with no tile is grey. */
export function atlasOf(tiles: ReadonlyMap<number, Bitmap>): TextureImage {
  const [across, up] = [
    [...tiles.keys()].map((tile) => tile % COLUMNS),
    [...tiles.keys()].map((tile) => Math.floor(tile / COLUMNS)),
  ];
  const [left, bottom] = [Math.min(...across), Math.min(...up)];
  const [columns, rows] = [Math.max(...across) - left + 1, Math.max(...up) - bottom + 1];
  let side = Math.max(...[...tiles.values()].flatMap(({ width, height }) => [width, height]));
  while (columns * rows * side * side > MOST_PIXELS) side = Math.ceil(side / 2);
  // Filtering reaches half a texel into the next tile, which must not be much of a tiny one.
  side = Math.max(side, 64);

  const [width, height] = [columns * side, rows * side];
  const data = new Uint8Array(4 * width * height).map((_, at) => (at % 4 === 3 ? 255 : 128));
  [...tiles.values()].forEach((tile, i) => {
    while (Math.min(tile.width, tile.height) > side) tile = halved(tile);
    const corner = (bottom + rows - 1 - up[i]) * side * width + (across[i] - left) * side;
    for (let y = 0; y < side; y++) {
      for (let x = 0; x < side; x++) {
        const from = Math.floor((y * tile.height) / side) * tile.width + Math.floor((x * tile.width) / side);
        for (let k = 0; k < 4; k++) data[4 * (corner + y * width + x) + k] = tile.data[4 * from + k];
      }
    }
  });
  return { width, height, data, tiles: { left, bottom, columns, rows } };
}
