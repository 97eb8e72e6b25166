// A procedural pattern, which varies a material's colour, roughness and normal from place to place.
import type { Vec3 } from '../../math/vector.ts';

export const PATTERN_KINDS = [
  'noise',
  'brushed',
  'stone',
  'speckle',
  'wood',
  'marble',
  'layers',
  'flakes',
  'pebbles',
  'dimples',
  'chips',
  'weave',
  'twill',
  'tiles',
  'bricks',
  'knurl',
] as const;
export type PatternKind = (typeof PATTERN_KINDS)[number];

export interface Pattern {
  readonly kind: PatternKind;
  /** In metres, of one grain, thread, layer or tile. For wood it spans sixteen rings, and for marble two veins. */
  readonly size: number;
  /** Degrees about X, then Y, then Z. Unturned, grain runs along X and layers lie level. */
  readonly rotation: Vec3;
  /** What the material's colour and roughness turn to where the pattern is strongest. */
  readonly color: Vec3;
  readonly roughness: number;
  /** About the steepest slope of its bumps. */
  readonly relief: number;
}
