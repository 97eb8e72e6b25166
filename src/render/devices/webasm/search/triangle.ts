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
  const toCorner = (index: number): Triple => between(desk.getTriple(IN_MESH, 'origin'), corner(index));
  const [toX, toY] = [desk.getTriple(IN_MESH, 'toX'), desk.getTriple(IN_MESH, 'toY')];
  const flat = CORNERS.map((_, index) => toCorner(index)).map((to) => [code.dot(to, toX), code.dot(to, toY)]);

  const left = eachAxis((edge) => code.mul(flat[(edge + 1) % 3][0], flat[(edge + 2) % 3][1]));
  const right = eachAxis((edge) => code.mul(flat[(edge + 1) % 3][1], flat[(edge + 2) % 3][0]));
  const allAtMost = (a: Triple, b: Triple): Lanes => code.and(...eachAxis((edge) => code.atMost(a[edge], b[edge])));
  const inside = code.and(rays, code.or(allAtMost(left, right), allAtMost(right, left)));

  code.when(code.any(inside), () => {
    const areas = eachAxis((edge) => code.abs(code.sub(left[edge], right[edge])));
    const total = areas.reduce(code.add);
    const share = code.div(code.float(1), total);
    const weights = eachAxis((edge) => code.mul(areas[edge], share));
    const [u, v] = [between(corner(0), corner(1)), between(corner(0), corner(2))];
    const normal = eachAxis((axis) =>
      code.sub(code.mul(u[(axis + 1) % 3], v[(axis + 2) % 3]), code.mul(u[(axis + 2) % 3], v[(axis + 1) % 3])),
    );
    const approach = code.dot(desk.getTriple(IN_MESH, 'direction'), normal);
    const corners = CORNERS.map((_, index) => toCorner(index));
    const toPoint = eachAxis((axis) =>
      code.dot(
        eachAxis((index) => corners[index][axis]),
        weights,
      ),
    );
    onCrossing({
      met: code.and(inside, code.atMost(code.float(LEAST_AREA), total)),
      t: code.div(code.dot(toPoint, normal), approach),
      weights,
      front: code.less(approach, code.float(0)),
    });
  });
}
