// Axis-aligned boxes.
import type { Affine } from './matrix.ts';
import { add, distance, max, min, mix, scale, splat, vec3, type Vec3 } from './vector.ts';

export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const EMPTY_BOUNDS: Bounds = { min: splat(Infinity), max: splat(-Infinity) };

export const isEmpty = (box: Bounds): boolean => !(box.min.x <= box.max.x);
export const union = (a: Bounds, b: Bounds): Bounds => ({ min: min(a.min, b.min), max: max(a.max, b.max) });
export const including = (box: Bounds, point: Vec3): Bounds => ({ min: min(box.min, point), max: max(box.max, point) });
export const contains = ({ min: low, max: high }: Bounds, inner: Bounds): boolean =>
  low.x <= inner.min.x &&
  low.y <= inner.min.y &&
  low.z <= inner.min.z &&
  high.x >= inner.max.x &&
  high.y >= inner.max.y &&
  high.z >= inner.max.z;
export const centerOf = (box: Bounds): Vec3 => mix(box.min, box.max, 0.5);
export const radiusOf = (box: Bounds): number => distance(box.min, box.max) / 2;

export function cornersOf({ min: low, max: high }: Bounds): Vec3[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
    vec3(i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z),
  );
}

/** Each axis of the box adds its lower and its higher end by itself, so no corner need be placed (Arvo 1990). */
export function transformBounds(m: Affine, box: Bounds): Bounds {
  if (isEmpty(box)) return box;
  const { x, y, z, translation } = m;
  const end = (pick: typeof min): Vec3 => {
    const alongX = pick(scale(x, box.min.x), scale(x, box.max.x));
    const alongY = pick(scale(y, box.min.y), scale(y, box.max.y));
    const alongZ = pick(scale(z, box.min.z), scale(z, box.max.z));
    return add(add(add(alongX, alongY), alongZ), translation);
  };
  return { min: end(min), max: end(max) };
}
