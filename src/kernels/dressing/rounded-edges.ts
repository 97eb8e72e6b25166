// Shades sharp edges as if they were filleted: near one, the normal turns towards the face beyond, and is halfway there
// on the edge itself. The edges were found beforehand, so this casts no rays and adds no noise.
import { loadFloat, read, readItem, type Slots } from '../../math/records.ts';
import { clamp, saturate } from '../../math/scalar.ts';
import { add, addScaled, dot, length, mul, normalize, scale, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { DRESSING, EDGE_GRID, SHARP_EDGE } from './layout.ts';
import { intoAxes, outOfAxes, type Axes } from './rest-space.ts';

/** An edge belongs to the surface here if one of its faces agrees with that by this cosine. */
const SAME_FACE = 0.7;

const cellAlong = (coordinate: number, count: number): number => clamp(Math.floor(coordinate), 0, count - 1);

/** `point` is in the mesh, and `mesh` holds that one's axes in the world. `normal` is the front's, in the world. */
export function roundedNormal(tables: Slots, dressing: number, mesh: Axes, point: Vec3, normal: Vec3): Vec3 {
  const { edgeGrid, edgeRadius } = read(DRESSING, tables, dressing);
  if (edgeGrid === 0) return normal;
  const grid = read(EDGE_GRID, tables, edgeGrid);
  const here = add(mul(point, grid.stretch), grid.shift);
  const { x, y, z } = scale(here, grid.cellsPerUnit);
  const { counts } = grid;
  const cell = cellAlong(x, counts.x) + counts.x * (cellAlong(y, counts.y) + counts.y * cellAlong(z, counts.z));
  const lists = edgeGrid + grid.lists;
  const first = loadFloat(tables, lists, cell);
  const end = loadFloat(tables, lists, cell + 1);
  if (first === end) return normal;

  const axes = { axisX: normalize(mesh.axisX), axisY: normalize(mesh.axisY), axisZ: normalize(mesh.axisZ) };
  const own = intoAxes(axes, normal);
  let lean = ZERO;
  for (let entry = first; entry < end; entry++) {
    const { start, span, left, right } = readItem(
      SHARP_EDGE,
      tables,
      edgeGrid + grid.edges,
      loadFloat(tables, lists, entry),
    );
    const offset = sub(here, start);
    const distance = length(addScaled(offset, span, -saturate(dot(offset, span) / Math.max(dot(span, span), 1e-30))));
    if (distance < edgeRadius && Math.max(dot(own, left), dot(own, right)) > SAME_FACE) {
      // A fillet reaches r tan(turn / 2) into each face. One sharper than a right angle is held to r.
      const cosine = clamp(dot(left, right), 0, 0.999);
      const weight = 1 - distance / (edgeRadius * Math.sqrt((1 - cosine) / (1 + cosine)));
      // The many short edges of one curve must not add up, so each gives only what is still lacking.
      const beyond = dot(own, left) > dot(own, right) ? right : left;
      lean = addScaled(lean, beyond, Math.max(weight - Math.max(dot(lean, beyond), 0), 0));
    }
  }
  const turned = add(normal, outOfAxes(axes, lean));
  return dot(turned, normal) > 0.05 ? normalize(turned) : normal;
}
