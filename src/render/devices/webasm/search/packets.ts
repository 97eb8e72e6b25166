// Searches for four rays as a packet (Wald et al. 2001), which costs little more than one ray while they keep together.
import { INSTANCE, TRIANGLE } from '../../../../kernels/layouts.ts';
import type { Assembler, Lanes, Whole } from './assembler.ts';
import { inline } from './inline.ts';
import {
  ASKING,
  DONE,
  enterMesh,
  firstInstance,
  GEOMETRY,
  INVERSE_OF,
  IS_HIDDEN,
  JUDGE,
  MEASURE_HIT,
  PIERCE,
  SLOT_BYTES,
} from './question.ts';
import {
  ANSWER,
  ASKED,
  IN_MESH,
  IN_WORLD,
  inScene,
  inScratch,
  INSTANCE_STACK,
  MESH_STACK,
  NO_INSTANCE,
  put,
  SCRATCH,
} from './scratch.ts';
import { traverse } from './traversal.ts';

/** The instance that is being searched. */
interface Visit {
  readonly address: Whole;
  readonly index: Whole;
  readonly reach: Lanes;
}

function testTriangle(code: Assembler, visit: Visit, address: Whole, index: Whole, rays: Lanes): void {
  const [local, corners] = [inScratch(code, IN_MESH), inScene(code, TRIANGLE, address)];
  const { inside, areas } = inline(code, PIERCE, local, corners);
  const through = code.and(rays, inside);
  code.when(code.any(through), () => {
    const asked = inScratch(code, ASKED);
    const rules = { ...asked, after: { depth: asked.afterDepth, instance: asked.afterInstance } };
    const hit = {
      ...inline(code, MEASURE_HIT, local, corners, areas),
      instance: code.asFloats(visit.index),
      triangle: code.asFloats(index),
    };
    const instance = inScene(code, INSTANCE, visit.address);
    const { leads, depth, suffices } = inline(code, JUDGE, asked, rules, instance, hit, inScratch(code, ANSWER));
    const kept = code.and(through, leads);
    put(code, ANSWER, { ...hit, depth, front: code.and(hit.front, code.float(1)) }, kept);
    const reach = code.select(suffices, code.float(DONE), code.lanes('f32x4Pmin', visit.reach, depth));
    code.set(visit.reach, code.select(kept, reach, visit.reach));
  });
}

function searchMesh(code: Assembler, visit: Visit): void {
  const [root, triangles] = [INSTANCE.offsets.tree, INSTANCE.offsets.triangles].map((field) =>
    code.advance(GEOMETRY, code.wholeField(visit.address, field), SLOT_BYTES),
  );
  traverse(code, { root, rays: IN_MESH, stack: MESH_STACK, reach: visit.reach }, (first, count, met) => {
    const [index, end] = [code.plus(first, 0), code.whole('i32Add', first, count)];
    code.repeat(() => {
      testTriangle(code, visit, code.advance(triangles, index, SLOT_BYTES * TRIANGLE.slots), index, met);
      code.set(index, code.plus(index, 1));
      return code.whole('i32LtS', index, end);
    });
  });
}

export function searchAsPacket(code: Assembler, root: Whole): void {
  const asked = inScratch(code, ASKED);
  const instances = firstInstance(code);
  const reach = code.select(ASKING, asked.tMax(), code.float(DONE));
  const last = code.plus(SCRATCH, NO_INSTANCE);
  put(code, IN_WORLD, { origin: asked.origin, inverseDirection: inline(code, INVERSE_OF, asked.direction) });
  traverse(code, { root, rays: IN_WORLD, stack: INSTANCE_STACK, reach }, (index, _count, met) => {
    const address = code.advance(instances, index, SLOT_BYTES * INSTANCE.slots);
    const entering = code.unless(met, inline(code, IS_HIDDEN, inScene(code, INSTANCE, address), asked.fromCamera));
    const visit = { address, index, reach: code.select(entering, reach, code.float(DONE)) };
    enterMesh(code, address, last);
    searchMesh(code, visit);
    code.set(reach, code.select(entering, visit.reach, reach));
  });
}
