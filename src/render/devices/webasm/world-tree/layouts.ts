// The records of the world tree. Its root comes first. All but the boxes are 32-bit integers.
import { layout } from '../../../../math/records.ts';

/**
 * One of a node's four children. Each of these floats fills a slot, with a lane for each child. `link` counts bytes
 * from the root: to a node, or negated to a leaf.
 */
export const WORLD_NODE = layout({ min: 'vec3', max: 'vec3', link: 'float' });

/** One to four neighbouring triangles of an instance: the number of the first, and its slot in `geometry`. */
export const WORLD_LEAF = layout({ instance: 'float', first: 'float', count: 'float', slot: 'float' });

/**
 * Triangles are tested in their mesh, and rounding on the way there may shift a ray by this share of the coordinates of
 * its two ends. A box allows for one end, and the ray for the other.
 */
export const ROUNDING = 4e-7;
