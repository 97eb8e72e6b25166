// The watertight test of `kernels/geometry/triangle.ts`, operation for operation, for four rays and one triangle.
import { LEAST_AREA } from '../../../../kernels/geometry/triangle.ts';
import { TRIANGLE } from '../../../../kernels/layouts.ts';
import { eachAxis, type Assembler, type Lanes, type Triple, type Whole } from './assembler.ts';
import { IN_MESH, type Desk } from './desk.ts';

const CORNERS = [TRIANGLE.offsets.a, TRIANGLE.offsets.b, TRIANGLE.offsets.c];

export interface Crossing {
  /** The rays whose line goes through the triangle. */
  readonly met: Lanes;
  readonly t: Lanes;
  readonly weights: Triple;
  readonly front: Lanes;
}

export function shear(code: Assembler, desk: Desk, direction: Triple): void {
  const [x, y, z] = eachAxis((axis) => code.abs(direction[axis]));
  const alongX = code.and(code.less(y, x), code.less(z, x));
  const alongY = code.unless(code.less(z, y), alongX);
  const along = [alongX, alongY, code.lanes('v128Not', code.or(alongX, alongY))];
  const turned = (by: number): Lanes =>
    code.or(...along.map((mask, axis) => code.and(mask, direction[(axis + by) % 3])));
  const backwards = code.lanes('f32x4Neg', turned(0));
  for (const [name, by] of [
    ['toX', 1],
    ['toY', 2],
  ] as const) {
    const slope = code.div(turned(by), backwards);
    const part = (axis: number): Lanes =>
      code.or(code.and(along[axis], slope), code.and(along[(axis + 3 - by) % 3], code.float(1)));
    desk.put(IN_MESH, name, eachAxis(part));
  }
  desk.put(IN_MESH, 'direction', direction);
}

/** `onCrossing` runs only if one of `rays` goes through. */
export function crossTriangle(
  code: Assembler,
  desk: Desk,
  triangle: Whole,
  rays: Lanes,
  onCrossing: (crossing: Crossing) => void,
): void {
  const corner = (index: number): Triple => eachAxis((axis) => code.field(triangle, CORNERS[index] + axis));
  const between = (from: Triple, to: Triple): Triple => eachAxis((axis) => code.sub(to[axis], from[axis]));
  const [origin, toX, toY] = (['origin', 'toX', 'toY'] as const).map((name) => desk.getTriple(IN_MESH, name));
  const flat = CORNERS.map((_, index) => {
    const toCorner = between(origin, corner(index));
    return [toX, toY].map((onto) => desk.settle(code.dot(toCorner, onto)));
  });

  const left = eachAxis((edge) => code.mul(flat[(edge + 1) % 3][0], flat[(edge + 2) % 3][1]));
  const right = eachAxis((edge) => code.mul(flat[(edge + 1) % 3][1], flat[(edge + 2) % 3][0]));
  const allAtMost = (a: Triple, b: Triple): Lanes => code.and(...eachAxis((edge) => code.atMost(a[edge], b[edge])));
  const inside = code.and(rays, code.or(allAtMost(left, right), allAtMost(right, left)));

  code.when(code.any(inside), () => {
    const areas = eachAxis((edge) => code.abs(code.sub(left[edge], right[edge])));
    const total = areas.reduce(code.add);
    const share = code.div(code.float(1), total);
    const weights = eachAxis((edge) => desk.settle(code.mul(areas[edge], share)));
    const met = desk.settle(code.and(inside, code.atMost(code.float(LEAST_AREA), total)));
    const [u, v, toPoint]: Lanes[][] = [[], [], []];
    for (let axis = 0; axis < 3; axis++) {
      const from = desk.get(IN_MESH, 'origin', axis);
      const corners = eachAxis((index) => code.field(triangle, CORNERS[index] + axis));
      u.push(desk.settle(code.sub(corners[1], corners[0])));
      v.push(desk.settle(code.sub(corners[2], corners[0])));
      toPoint.push(
        desk.settle(
          code.dot(
            eachAxis((index) => code.sub(corners[index], from)),
            weights,
          ),
        ),
      );
    }
    const normal = eachAxis((axis) =>
      code.sub(code.mul(u[(axis + 1) % 3], v[(axis + 2) % 3]), code.mul(u[(axis + 2) % 3], v[(axis + 1) % 3])),
    );
    const height = desk.settle(
      code.dot(
        eachAxis((axis) => toPoint[axis]),
        normal,
      ),
    );
    const approach = code.dot(desk.getTriple(IN_MESH, 'direction'), normal);
    onCrossing({ met, t: desk.settle(code.div(height, approach)), weights, front: code.less(approach, code.float(0)) });
  });
}
