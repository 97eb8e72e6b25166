// What both searches share: their parameters, the kernels' own tests, and the rays as a mesh has them.
import { inverseOf, isWithin } from '../../../../kernels/geometry/bvh.ts';
import { isHidden, judge } from '../../../../kernels/geometry/hit-order.ts';
import { pointToMesh, vectorToMesh } from '../../../../kernels/geometry/intersect.ts';
import { measureHit, pierce, shearOf } from '../../../../kernels/geometry/triangle.ts';
import { INSTANCE, SCENE_HEADER } from '../../../../kernels/layouts.ts';
import { loweredFunction } from '../../../../lowering/lowered.ts';
import type { Assembler, Whole } from './assembler.ts';
import { inline } from './inline.ts';
import { ASKED, IN_MESH, inScene, inScratch, put } from './scratch.ts';

export const INVERSE_OF = loweredFunction(inverseOf);
export const IS_HIDDEN = loweredFunction(isHidden);
export const IS_WITHIN = loweredFunction(isWithin);
export const PIERCE = loweredFunction(pierce);
export const MEASURE_HIT = loweredFunction(measureHit);
export const JUDGE = loweredFunction(judge);
const POINT_TO_MESH = loweredFunction(pointToMesh);
const VECTOR_TO_MESH = loweredFunction(vectorToMesh);
const SHEAR_OF = loweredFunction(shearOf);

/** The parameters after the scratch: the byte addresses of two buffers, and the mask of the lanes that ask. */
export const [TABLES, GEOMETRY, ASKING] = [1, 2, 3];
export const SLOT_BYTES = 16;

/** The reach of a ray that looks no further. */
export const DONE = -1;

export const firstInstance = (code: Assembler): Whole =>
  code.advance(TABLES, code.wholeField(TABLES, SCENE_HEADER.offsets.instances), SLOT_BYTES);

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
export function enterMesh(code: Assembler, address: Whole, last: Whole): void {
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
