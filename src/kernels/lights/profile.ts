// A luminaire's measured beam.
import { layout, loadFloat, read } from '../../math/records.ts';
import { fract, lerp } from '../../math/scalar.ts';
import { cross, dot, length, type Vec3 } from '../../math/vector.ts';
import type { World } from '../world.ts';

/**
 * A `LightProfile` as one light holds it: `x` and `y` are the light's axes in the world, and `shares` is the address of
 * the grid.
 */
export const PROFILE = layout({
  x: 'vec3',
  rows: 'float',
  y: 'vec3',
  columns: 'float',
  ahead: 'vec3',
  shares: 'float',
});

/** The share of its peak that the light sends along `outward`, filtered bilinearly. */
export function profileShare(world: World, address: number, outward: Vec3): number {
  const { tables } = world.scene;
  const profile = read(PROFILE, tables, address);
  const { rows, columns, shares } = profile;
  const down = (Math.atan2(length(cross(outward, profile.ahead)), dot(outward, profile.ahead)) / Math.PI) * (rows - 1);
  const x = dot(outward, profile.x);
  const round = fract(Math.atan2(dot(outward, profile.y), x === 0 ? 1e-20 : x) / (2 * Math.PI)) * columns;
  const row = Math.max(Math.min(Math.floor(down), rows - 2), 0);
  const column = Math.min(Math.floor(round), columns - 1);
  const first = column * rows + row;
  const second = (column + 1 < columns ? column + 1 : 0) * rows + row;
  const inFirst = lerp(loadFloat(tables, shares, first), loadFloat(tables, shares, first + 1), down - row);
  const inSecond = lerp(loadFloat(tables, shares, second), loadFloat(tables, shares, second + 1), down - row);
  return Math.max(lerp(inFirst, inSecond, round - column), 0);
}
