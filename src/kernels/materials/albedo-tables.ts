// How much light each rough lobe returns in all, looked up in tables that `npm run tables` integrates from the lobes
// themselves.
import { loadSlot, type Slots } from '../../math/records.ts';
import { lerp, saturate, square } from '../../math/scalar.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { fresnelRise, headOnReflectance } from './fresnel.ts';
import { stretch, type Ggx } from './ggx.ts';
import { MAX_IOR } from './layout.ts';

/**
 * Grids over the unit cube: columns step the view, rows the roughness, layers a third parameter. A table may hold
 * several. The slot of each node holds the four corners of its cell, so one fetch gives a bilinear lookup.
 */
export interface Table {
  readonly start: number;
  readonly columns: number;
  readonly rows: number;
  readonly layers: number;
  readonly grids: number;
}

export const endOf = ({ start, columns, rows, layers, grids }: Table): number =>
  start + columns * rows * layers * grids;

export const MIRROR_TABLE: Table = { start: 0, columns: 40, rows: 24, layers: 1, grids: 1 };
/**
 * The same with anisotropy. Rows step the ratio of the two roughnesses, layers the greater, and grids the azimuth of
 * the view.
 */
export const BRUSHED_TABLE: Table = { start: endOf(MIRROR_TABLE), columns: 12, rows: 10, layers: 9, grids: 5 };
/** Layers step the index of refraction. */
export const RISE_TABLE: Table = { start: endOf(BRUSHED_TABLE), columns: 16, rows: 14, layers: 12, grids: 1 };
/** Layers as above. The grids are: going in, going out, then both again for glass that reflects only when it must. */
export const GLASS_TABLE: Table = { start: endOf(RISE_TABLE), columns: 18, rows: 12, layers: 15, grids: 4 };
export const SHEEN_TABLE: Table = { start: endOf(GLASS_TABLE), columns: 32, rows: 24, layers: 1, grids: 1 };

export const MAX_CONTRAST = (MAX_IOR - 1) / (MAX_IOR + 1);

/** The same for an index and its reciprocal, and finest near 1, where the Fresnel curve changes fastest. */
const iorCoordinate = (eta: number): number => Math.sqrt(Math.abs(eta - 1) / (MAX_CONTRAST * (eta + 1)));

function bilinear(lookup: Slots, table: Table, layer: number, x: number, y: number): number {
  const across = saturate(x) * (table.columns - 1);
  const down = saturate(y) * (table.rows - 1);
  const column = Math.floor(across);
  const row = Math.floor(down);
  const cell = loadSlot(lookup, table.start + (layer * table.rows + row) * table.columns + column);
  return lerp(lerp(cell.x, cell.y, across - column), lerp(cell.z, cell.w, across - column), down - row);
}

function trilinear(lookup: Slots, table: Table, grid: number, { x, y, z }: Vec3): number {
  const depth = saturate(z) * (table.layers - 1);
  const layer = Math.min(Math.floor(depth), table.layers - 2);
  const first = grid * table.layers + layer;
  return lerp(bilinear(lookup, table, first, x, y), bilinear(lookup, table, first + 1, x, y), depth - layer);
}

/** What facets that are perfect mirrors return after one bounce. The rest hit a second facet. */
export function mirrorAlbedo(lookup: Slots, { wo, alpha, smooth }: Ggx): number {
  if (smooth) return 1;
  // In terms of the stretched view, the dip at grazing angles is in the same place at every roughness.
  const view = stretch(alpha, wo);
  const elevation = view.z / (view.z + Math.sqrt(view.x * view.x + view.y * view.y));
  if (!features.anisotropy || alpha.x <= alpha.y)
    return bilinear(lookup, MIRROR_TABLE, 0, elevation, Math.sqrt(alpha.y));

  const point = vec3(elevation, Math.sqrt(alpha.y / alpha.x), Math.sqrt(alpha.x));
  const azimuth = ((BRUSHED_TABLE.grids - 1) * Math.abs(view.y)) / (Math.abs(view.x) + Math.abs(view.y) + 1e-20);
  const grid = Math.min(Math.floor(azimuth), BRUSHED_TABLE.grids - 2);
  return lerp(
    trilinear(lookup, BRUSHED_TABLE, grid, point),
    trilinear(lookup, BRUSHED_TABLE, grid + 1, point),
    azimuth - grid,
  );
}

/** The even roughness whose facets the viewer would see at about the same angles. */
function roughnessSeen({ wo, alpha }: Ggx): number {
  if (!features.anisotropy) return Math.sqrt(alpha.y);
  const alongTangent = square(wo.x) / (square(wo.x) + square(wo.y) + 1e-20);
  const projected = Math.sqrt(lerp(square(alpha.y), square(alpha.x), alongTangent));
  return Math.sqrt(0.5 * (projected + lerp(alpha.y, alpha.x, alongTangent)));
}

/** The mean of `fresnelRise` over the light that `mirrorAlbedo` counts, for an index of at least 1. */
export function meanRise(lookup: Slots, ggx: Ggx, ior: number): number {
  if (ggx.smooth) return fresnelRise(ggx.wo.z, ior);
  return trilinear(lookup, RISE_TABLE, 0, vec3(Math.sqrt(ggx.wo.z), roughnessSeen(ggx), iorCoordinate(ior)));
}

/**
 * What a clear solid reflects and refracts after one bounce, over `mirrorAlbedo`, if its reflectance rises from
 * `headOn` to `grazing`. That curve is a blend of three whose ratios are known: Fresnel's, none at all, and a perfect
 * mirror's, which is 1.
 */
export function glassAlbedoRatio(
  lookup: Slots,
  { wo, alpha, smooth }: Ggx,
  eta: number,
  headOn: number,
  grazing: number,
): number {
  if (smooth) return 1;
  const point = vec3(Math.sqrt(wo.z), Math.sqrt(alpha.y), iorCoordinate(eta));
  const grid = eta < 1 ? 1 : 0;
  const fresnelShare = (grazing - headOn) / (1 - headOnReflectance(eta));
  const mirrorShare = grazing - fresnelShare;
  const fresnel = trilinear(lookup, GLASS_TABLE, grid, point);
  return fresnelShare * fresnel + mirrorShare + (1 - grazing) * trilinear(lookup, GLASS_TABLE, grid + 2, point);
}

/** Of white fibres. It passes 1 at grazing angles. */
export const fibreAlbedo = (lookup: Slots, cosine: number, roughness: number): number =>
  bilinear(lookup, SHEEN_TABLE, 0, Math.sqrt(cosine), Math.sqrt(roughness));
