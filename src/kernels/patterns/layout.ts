// How a procedural pattern is stored, and what one gives at a point.
import { layout, type RecordOf } from '../../math/records.ts';
import type { Vec3 } from '../../math/vector.ts';

/** In three families, each compiled only for a scene that uses it: of noise, of cells, and flat. */
export const PATTERN_KIND = {
  noise: 0,
  brushed: 1,
  stone: 2,
  speckle: 3,
  wood: 4,
  marble: 5,
  layers: 6,
  flakes: 7,
  pebbles: 8,
  dimples: 9,
  chips: 10,
  weave: 11,
  twill: 12,
  tiles: 13,
  bricks: 14,
  knurl: 15,
};

export const PATTERN = layout({
  /** Its own axes in rest space. The grain runs along X. */
  axisX: 'vec3',
  kind: 'float',
  axisY: 'vec3',
  perMeter: 'float',
  axisZ: 'vec3',
  relief: 'float',
  /** What the material turns to where the pattern is strongest. */
  color: 'vec3',
  roughness: 'float',
  /** Two sums of noise are drawn on: their frequencies along each axis, and how many octaves each has. */
  coarse: 'vec3',
  coarseOctaves: 'float',
  fine: 'vec3',
  fineOctaves: 'float',
  /** The address of the table of noise. */
  noise: 'float',
});
export type PatternRecord = RecordOf<typeof PATTERN>;

export interface PatternValue {
  /** From 0 for the material's own colour and roughness to 1 for the pattern's. */
  readonly share: number;
  /** Multiplies the colour. */
  readonly shade: number;
  /** The gradient of its height, at a relief of 1. */
  readonly slope: Vec3;
  /** The way that its fibres or scratches run. */
  readonly grain: Vec3;
}
