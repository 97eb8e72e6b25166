// Section planes. What they cut away is there for no ray, so light gets in as well as sight.
import { read } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import { add, combine, dot, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { NONE } from '../layouts.ts';
import type { Instance, World } from '../world.ts';
import { CAP, CAP_EDGE, CAP_ROW, CUT, SECTION_PLANE } from './section-layouts.ts';
import type { Triangle } from './triangle.ts';

/** How often the outline of the cap at `address` goes round a point of the unit square. */
function windingAround(world: World, address: number, point: Vec3): number {
  const { tables } = world.scene;
  const { rows } = read(CAP, tables, address);
  const row = read(
    CAP_ROW,
    tables,
    address + CAP.slots + clamp(Math.floor(point.y * rows), 0, rows - 1) * CAP_ROW.slots,
  );
  let winding = 0;
  for (let index = 0; index < row.count; index++) {
    const edge = read(CAP_EDGE, tables, row.first + index * CAP_EDGE.slots);
    const rise = (edge.to.y > point.y ? 1 : 0) - (edge.from.y > point.y ? 1 : 0);
    const side =
      (edge.to.x - edge.from.x) * (point.y - edge.from.y) - (edge.to.y - edge.from.y) * (point.x - edge.from.x);
    if (rise * side > 0) winding += rise;
  }
  return winding;
}

/** Whether a point of one of the instance's triangles is beyond a plane, or on a cap but outside its outline. */
export function isCutAway(world: World, instance: Instance, triangle: Triangle, weights: Vec3): boolean {
  if (!features.sections || world.header.sectionCount === 0 || instance.section === NONE) return false;
  const inMesh = combine(triangle.a, triangle.b, triangle.c, weights);
  const position = add(combine(instance.axisX, instance.axisY, instance.axisZ, inMesh), instance.position);
  let ownPlane = NONE;
  let gone = false;
  if (instance.section !== CUT) {
    ownPlane = read(CAP, world.scene.tables, instance.section).plane;
    gone = windingAround(world, instance.section, inMesh) <= 0;
  }
  for (let index = 0; index < world.header.sectionCount; index++) {
    const plane = read(SECTION_PLANE, world.scene.tables, world.header.sections + index * SECTION_PLANE.slots);
    if (index !== ownPlane && dot(plane.normal, position) > plane.offset) gone = true;
  }
  return gone;
}
