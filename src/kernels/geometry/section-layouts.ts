// The records of section planes and their caps, in `tables`.
import { layout } from '../../math/records.ts';

/** It removes every point p with normal · p > offset. */
export const SECTION_PLANE = layout({ normal: 'vec3', offset: 'float' });

/**
 * The `section` of an instance that planes cut. That of a cap is the address of its CAP, and that of any other NONE.
 */
export const CUT = 0;

/** A cap is the part of the unit square that its outline encloses. Its rows follow it, from y = 0 up. */
export const CAP = layout({ plane: 'float', rows: 'float' });
export const CAP_ROW = layout({ first: 'float', count: 'float' });
/** The solid is on its left. */
export const CAP_EDGE = layout({ from: 'vec2', to: 'vec2' });
