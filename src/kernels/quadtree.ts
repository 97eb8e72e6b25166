// Picks a cell of a grid by its weight, keeping neighbouring random numbers neighbours (Clarberg et al. 2005).
import { layout, read, type Slots } from '../math/records.ts';
import { vec2, type Vec2 } from '../math/vector.ts';
import { choose } from './sampler.ts';

/** Children are ordered top left, top right, bottom left, bottom right. */
export const QUAD = layout({ left: 'float', topIfLeft: 'float', topIfRight: 'float', children: 'float' });

export interface PickedCell {
  /** Its column and row. */
  readonly cell: Vec2;
  /** What is left of the random numbers. */
  readonly u: Vec2;
}

export function pickCell(buffer: Slots, root: number, levels: number, random: Vec2): PickedCell {
  let u = random;
  let cell = vec2(0, 0);
  let address = root;
  for (let level = 0; level < levels; level++) {
    const quad = read(QUAD, buffer, address);
    const left = choose(u.x, quad.left);
    const top = choose(u.y, left.taken ? quad.topIfLeft : quad.topIfRight);
    const step = vec2(left.taken ? 0 : 1, top.taken ? 0 : 1);
    u = vec2(left.u, top.u);
    cell = vec2(2 * cell.x + step.x, 2 * cell.y + step.y);
    address = quad.children + step.x + 2 * step.y;
  }
  return { cell, u };
}
