// `intersect` for four rays at once, as a function of its own. It keeps the rules of `kernels/geometry/intersect.ts`, but for sections.
// A kernel's lanes would each walk alone, gathering their nodes and waiting for the slowest. Here they walk as a packet (Wald et al. 2001).
import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { NO_HIT } from '../../../../kernels/geometry/ray.ts';
import { BACK_FACE_BIAS, INSTANCE, SCENE_HEADER, SEEN_BY, TRIANGLE } from '../../../../kernels/layouts.ts';
import { Assembler, eachAxis, type Lanes, type Triple, type Whole } from './assembler.ts';
import { ANSWER, ASKED, Desk, IN_MESH, IN_WORLD, INSTANCE_STACK, MESH_STACK, NO_INSTANCE } from './desk.ts';
import { crossTriangle, shear, type Crossing } from './triangle.ts';
import { invert, walkTree } from './walk.ts';

export const SEARCH_FUNCTION = 'search';

const SLOT_BYTES = 16;
const { offsets } = INSTANCE;

/** The instance that is being searched. */
interface Visit {
  readonly address: Whole;
  readonly index: Whole;
  readonly reach: Lanes;
}

const asFloats = (code: Assembler, whole: Whole): Lanes =>
  code.lanes('f32x4ConvertI32x4S', code.lanes('i32x4Splat', whole));

const isOne = (code: Assembler, value: Lanes): Lanes => code.equal(value, code.float(1));

/** Whether `a` comes first, by the first of their keys in which they differ. */
function precedes(code: Assembler, [a, ...restOfA]: Lanes[], [b, ...restOfB]: Lanes[]): Lanes {
  if (restOfA.length === 0) return code.less(a, b);
  return code.or(code.less(a, b), code.and(code.equal(a, b), precedes(code, restOfA, restOfB)));
}

function keepIfNearest(code: Assembler, desk: Desk, visit: Visit, triangleIndex: Whole, crossing: Crossing): void {
  const { t, weights, front } = crossing;
  const behind = code.unless(code.equal(code.field(visit.address, offsets.doubleSided), code.float(0)), front);
  const bias = code.select(behind, code.float(BACK_FACE_BIAS), code.field(visit.address, offsets.depthBias));
  const magnitude = code.add(t, desk.getTriple(ASKED, 'origin').map(code.abs).reduce(code.max));
  const depth = code.add(t, code.mul(magnitude, bias));
  const [instance, triangle] = [asFloats(code, visit.index), asFloats(code, triangleIndex)];

  // The order of the walk depends on the other rays, so ties go to the lower triangle and not to the first.
  const kept = code.and(
    code.unless(crossing.met, code.and(behind, isOne(code, desk.get(ASKED, 'fromCamera')))),
    code.less(desk.get(ASKED, 'tMin'), t),
    code.less(t, desk.get(ASKED, 'tMax')),
    precedes(code, [desk.get(ASKED, 'afterDepth'), desk.get(ASKED, 'afterInstance')], [depth, instance]),
    precedes(
      code,
      [depth, instance, triangle],
      (['depth', 'instance', 'triangle'] as const).map((name) => desk.get(ANSWER, name)),
    ),
  );
  const found = { t, depth, instance, triangle, weights, front: code.and(front, code.float(1)) };
  for (const [name, value] of Object.entries(found)) desk.update(ANSWER, name as keyof typeof found, kept, value);
  const done = isOne(code, code.mul(desk.get(ASKED, 'anyOpaque'), code.field(visit.address, offsets.opaque)));
  code.set(
    visit.reach,
    code.select(kept, code.select(done, code.float(-1), code.min(visit.reach, depth)), visit.reach),
  );
}

const COLUMNS = [offsets.inverseX, offsets.inverseY, offsets.inverseZ];

/** Whether the two are turned and scaled alike. Each column fills the first three floats of a slot. */
function areTurnedAlike(code: Assembler, one: Whole, other: Whole): Whole {
  const same = COLUMNS.map((column) => code.equal(code.load(one, 4 * column), code.load(other, 4 * column)));
  return code.whole('i32x4AllTrue', code.or(code.and(...same), code.integers(0, 0, 0, -1)));
}

/** The parts of a model mostly share their transform, so the directions of the `last` instance are kept if they will do. */
function enterMesh(code: Assembler, desk: Desk, instance: Whole, last: Whole): void {
  const toMesh = (vector: Triple): Triple =>
    eachAxis((axis) =>
      desk.settle(
        code.dot(
          eachAxis((column) => code.field(instance, COLUMNS[column] + axis)),
          vector,
        ),
      ),
    );
  const offset = eachAxis((axis) =>
    code.sub(desk.get(ASKED, 'origin', axis), code.field(instance, offsets.position + axis)),
  );
  desk.put(IN_MESH, 'origin', toMesh(offset));
  code.when(code.whole('i32Eqz', areTurnedAlike(code, instance, last)), () => {
    const direction = toMesh(desk.getTriple(ASKED, 'direction'));
    invert(code, desk, IN_MESH, direction);
    shear(code, desk, direction);
    code.set(last, instance);
  });
}

function searchInstance(code: Assembler, desk: Desk, geometry: Whole, visit: Visit): void {
  const inGeometry = (field: number): Whole =>
    code.advance(geometry, code.wholeField(visit.address, field), SLOT_BYTES);
  const [root, triangles] = [inGeometry(offsets.tree), inGeometry(offsets.triangles)];
  walkTree(code, desk, { root, rays: IN_MESH, stack: MESH_STACK, reach: visit.reach }, (first, count, met) => {
    const [index, end] = [code.plus(first, 0), code.whole('i32Add', first, count)];
    code.repeat(() => {
      const triangle = code.advance(triangles, index, SLOT_BYTES * TRIANGLE.slots);
      crossTriangle(code, desk, triangle, met, (crossing) => keepIfNearest(code, desk, visit, index, crossing));
      code.set(index, code.plus(index, 1));
      return code.whole('i32LtS', index, end);
    });
  });
}

function startAnswer(code: Assembler, desk: Desk): void {
  for (const name of ['t', 'depth', 'instance', 'triangle', 'front', 'cost'] as const)
    desk.put(ANSWER, name, code.float(Number(NO_HIT[name])));
  desk.put(
    ANSWER,
    'weights',
    eachAxis(() => code.float(0)),
  );
}

/** Its parameters are the mask of the lanes that ask, and the byte addresses of the thread's desk, the tables and the geometry. */
export function addSearch(module: WasmModuleBuilder): void {
  const code = new Assembler(module.addFunction(SEARCH_FUNCTION, { params: ['v128', 'i32', 'i32', 'i32'] }));
  const [asking, address, tables, geometry] = [0, 1, 2, 3];
  const desk = new Desk(code, address);
  startAnswer(code, desk);
  const tree = code.wholeField(tables, SCENE_HEADER.offsets.instanceTree);
  code.when(code.whole('i32GeS', tree, code.integer(0)), () => {
    const instances = code.advance(tables, code.wholeField(tables, SCENE_HEADER.offsets.instances), SLOT_BYTES);
    const reach = code.select(asking, desk.get(ASKED, 'tMax'), code.float(-1));
    const root = code.advance(tables, tree, SLOT_BYTES);
    const last = code.plus(address, NO_INSTANCE);
    desk.put(IN_WORLD, 'origin', desk.getTriple(ASKED, 'origin'));
    invert(code, desk, IN_WORLD, desk.getTriple(ASKED, 'direction'));
    walkTree(code, desk, { root, rays: IN_WORLD, stack: INSTANCE_STACK, reach }, (index, _count, met) => {
      const instance = code.advance(instances, index, SLOT_BYTES * INSTANCE.slots);
      const fromCamera = isOne(code, desk.get(ASKED, 'fromCamera'));
      const unseen = code.select(fromCamera, code.float(SEEN_BY.allButCamera), code.float(SEEN_BY.cameraOnly));
      const entering = code.unless(met, code.equal(code.field(instance, offsets.seenBy), unseen));
      const visit = { address: instance, index, reach: code.select(entering, reach, code.float(-1)) };
      enterMesh(code, desk, instance, last);
      searchInstance(code, desk, geometry, visit);
      code.set(reach, code.select(entering, visit.reach, reach));
    });
  });
}
