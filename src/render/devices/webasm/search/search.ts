// `intersect` for four rays as a packet (Wald et al. 2001). Left to the kernel, lanes would gather their own nodes and
// wait for the slowest. Only the loops are written here. What is tested and what counts comes from the kernels' own
// functions.
import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { inverseOf } from '../../../../kernels/geometry/bvh.ts';
import { isHidden, judge } from '../../../../kernels/geometry/hit-order.ts';
import { pointToMesh, vectorToMesh } from '../../../../kernels/geometry/intersect.ts';
import { NO_HIT } from '../../../../kernels/geometry/ray.ts';
import { measureHit, pierce, shearOf } from '../../../../kernels/geometry/triangle.ts';
import { INSTANCE, SCENE_HEADER, TRIANGLE } from '../../../../kernels/layouts.ts';
import { loweredFunction } from '../../../../lowering/lowered.ts';
import { Assembler, type Lanes, type Whole } from './assembler.ts';
import {
  ANSWER,
  ASKED,
  SCRATCH,
  IN_MESH,
  IN_WORLD,
  inScene,
  INSTANCE_STACK,
  MESH_STACK,
  NO_INSTANCE,
  inScratch,
  put,
} from './scratch.ts';
import { inline } from './inline.ts';
import { DONE, traverse } from './traversal.ts';

const INVERSE_OF = loweredFunction(inverseOf);
const IS_HIDDEN = loweredFunction(isHidden);
const POINT_TO_MESH = loweredFunction(pointToMesh);
const VECTOR_TO_MESH = loweredFunction(vectorToMesh);
const SHEAR_OF = loweredFunction(shearOf);
const PIERCE = loweredFunction(pierce);
const MEASURE_HIT = loweredFunction(measureHit);
const JUDGE = loweredFunction(judge);

export const SEARCH_FUNCTION = 'search';

/** Its parameters after the scratch: the byte addresses of two buffers, and the mask of the lanes that ask. */
const [TABLES, GEOMETRY, ASKING] = [1, 2, 3];
const SLOT_BYTES = 16;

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

/** Each column of a transform fills the first three floats of a slot. */
function areTurnedAlike(code: Assembler, one: Whole, other: Whole): Whole {
  const { inverseX, inverseY, inverseZ } = INSTANCE.offsets;
  const same = [inverseX, inverseY, inverseZ].map((column) =>
    code.lanes('f32x4Eq', code.load(one, 4 * column), code.load(other, 4 * column)),
  );
  return code.whole('i32x4AllTrue', code.or(same.reduce(code.and), code.integers(0, 0, 0, -1)));
}

/**
 * The parts of a model mostly share their transform, so the directions of the `last` instance are kept if they will do.
 */
function enterMesh(code: Assembler, address: Whole, last: Whole): void {
  const [asked, instance] = [inScratch(code, ASKED), inScene(code, INSTANCE, address)];
  put(code, IN_MESH, { origin: inline(code, POINT_TO_MESH, instance, asked.origin) });
  code.when(code.whole('i32Eqz', areTurnedAlike(code, address, last)), () => {
    const direction = inline(code, VECTOR_TO_MESH, instance, asked.direction);
    put(code, IN_MESH, {
      direction,
      inverseDirection: inline(code, INVERSE_OF, direction),
      ...inline(code, SHEAR_OF, direction),
    });
    code.set(last, address);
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

function searchInstances(code: Assembler, root: Whole): void {
  const asked = inScratch(code, ASKED);
  const instances = code.advance(TABLES, code.wholeField(TABLES, SCENE_HEADER.offsets.instances), SLOT_BYTES);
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

export function addSearch(module: WasmModuleBuilder): void {
  const code = new Assembler(module.addFunction(SEARCH_FUNCTION, { params: ['i32', 'i32', 'i32', 'v128'] }));
  for (const name of ['t', 'depth', 'instance', 'triangle', 'front', 'cost'] as const)
    put(code, ANSWER, { [name]: code.float(Number(NO_HIT[name])) });
  put(code, ANSWER, { weights: { x: code.float(0), y: code.float(0), z: code.float(0) } });
  const tree = code.wholeField(TABLES, SCENE_HEADER.offsets.instanceTree);
  code.when(code.whole('i32GeS', tree, code.integer(0)), () =>
    searchInstances(code, code.advance(TABLES, tree, SLOT_BYTES)),
  );
}
