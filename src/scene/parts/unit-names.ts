// Units of length, and the one that is assumed where none is stated.

/** In metres. */
export const UNITS = { mm: 0.001, cm: 0.01, dm: 0.1, m: 1, in: 0.0254, ft: 0.3048 };

/** A shape of size 1 is taken to be the size of a hand. */
export const SHAPE_UNIT = UNITS.dm;

/** For a file that states no unit. Such files are mostly prints in millimetres, or things modelled at about 1. */
export const guessedUnit = (longestSide: number): number =>
  longestSide >= 5 ? UNITS.mm : longestSide >= 0.5 ? UNITS.dm : UNITS.m;
