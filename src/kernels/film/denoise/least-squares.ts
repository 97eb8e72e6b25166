// Weighted ridge regression of a colour on four features, gathered a point at a time.
import { add4, scale4, vec4, type Vec4 } from '../../../math/vector.ts';

/** A row for each feature. */
interface Rows {
  readonly x: Vec4;
  readonly y: Vec4;
  readonly z: Vec4;
  readonly w: Vec4;
}

/** Weighted sums. */
export interface Moments {
  readonly weight: number;
  readonly features: Vec4;
  readonly color: Vec4;
  readonly featuresByFeatures: Rows;
  readonly featuresByColor: Rows;
}

const NONE = vec4(0, 0, 0, 0);
const NO_ROWS: Rows = { x: NONE, y: NONE, z: NONE, w: NONE };

export const NO_MOMENTS: Moments = {
  weight: 0,
  features: NONE,
  color: NONE,
  featuresByFeatures: NO_ROWS,
  featuresByColor: NO_ROWS,
};

const addScaled4 = (a: Vec4, b: Vec4, s: number): Vec4 => add4(a, scale4(b, s));
const dot4 = (a: Vec4, b: Vec4): number => a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;

const addOuter = (rows: Rows, a: Vec4, b: Vec4): Rows => ({
  x: addScaled4(rows.x, b, a.x),
  y: addScaled4(rows.y, b, a.y),
  z: addScaled4(rows.z, b, a.z),
  w: addScaled4(rows.w, b, a.w),
});

const combineRows = (rows: Rows, by: Vec4): Vec4 =>
  addScaled4(addScaled4(addScaled4(scale4(rows.x, by.x), rows.y, by.y), rows.z, by.z), rows.w, by.w);

export function withPoint(sums: Moments, features: Vec4, color: Vec4, weight: number): Moments {
  const weighted = scale4(features, weight);
  return {
    weight: sums.weight + weight,
    features: add4(sums.features, weighted),
    color: addScaled4(sums.color, color, weight),
    featuresByFeatures: addOuter(sums.featuresByFeatures, weighted, features),
    featuresByColor: addOuter(sums.featuresByColor, weighted, color),
  };
}

/** By elimination, for a symmetric matrix with `ridge` added to its diagonal. Only the upper triangle is read. */
function solve({ x, y, z, w }: Rows, ridge: Vec4, b: Vec4): Vec4 {
  const first = { ...x, x: x.x + ridge.x };
  const second = addScaled4({ ...y, y: y.y + ridge.y }, first, -first.y / first.x);
  const byFirst = scale4(first, 1 / first.x);
  const bySecond = scale4(second, 1 / second.y);
  const third = addScaled4(addScaled4({ ...z, z: z.z + ridge.z }, first, -byFirst.z), second, -bySecond.z);
  const byThird = third.w / third.z;
  const last = w.w + ridge.w - byFirst.w * first.w - bySecond.w * second.w - byThird * third.w;

  const by = b.y - byFirst.y * b.x;
  const bz = b.z - byFirst.z * b.x - bySecond.z * by;
  const sw = (b.w - byFirst.w * b.x - bySecond.w * by - byThird * bz) / last;
  const sz = bz / third.z - byThird * sw;
  const sy = by / second.y - bySecond.z * sz - bySecond.w * sw;
  return vec4(b.x / first.x - byFirst.y * sy - byFirst.z * sz - byFirst.w * sw, sy, sz, sw);
}

export interface Prediction {
  readonly color: Vec4;
  /** What the slopes' uncertainty adds to its variance, in the units of 1 / weight. */
  readonly leverage: number;
}

/** The ridge grows with the sums by this much, which keeps the matrix positive through float32's rounding. */
const ROUNDING = 1e-4;

/**
 * The colour where all features are 0. Weights are inverse variances, and each slope is expected to be about 1 in size.
 */
export function predict({
  weight,
  features,
  color,
  featuresByFeatures: squares,
  featuresByColor,
}: Moments): Prediction {
  const centre = scale4(features, 1 / weight);
  const mean = scale4(color, 1 / weight);
  const shift = scale4(features, -1);
  const ridge = addScaled4(vec4(1, 1, 1, 1), vec4(squares.x.x, squares.y.y, squares.z.z, squares.w.w), ROUNDING);
  const pull = solve(addOuter(squares, shift, centre), ridge, centre);
  return {
    color: addScaled4(mean, combineRows(addOuter(featuresByColor, shift, mean), pull), -1),
    leverage: Math.max(dot4(centre, pull), 0),
  };
}
