// Watertight ray-triangle intersection, after Woop, Benthin and Wald 2013.
import type { RecordOf } from '../../math/records.ts';
import { abs, combine, cross, dot, scale, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { TRIANGLE } from '../layouts.ts';

export type Triangle = RecordOf<typeof TRIANGLE>;

/** A ray with two vectors that project space along it onto a plane, where the ray itself is the point (0, 0). */
export interface ShearedRay {
  readonly origin: Vec3;
  readonly direction: Vec3;
  readonly toX: Vec3;
  readonly toY: Vec3;
}

export interface TriangleHit {
  /** Negative for a miss. */
  readonly t: number;
  readonly weights: Vec3;
  readonly front: boolean;
}

/** Of twice a triangle's area as the ray sees it. Any less could not be divided by. */
export const LEAST_AREA = 1e-36;

const MISS: TriangleHit = { t: -1, weights: ZERO, front: true };

export function shearRay(origin: Vec3, direction: Vec3): ShearedRay {
  const { x, y, z } = direction;
  const size = abs(direction);
  if (size.x > size.y && size.x > size.z)
    return { origin, direction, toX: vec3(-y / x, 1, 0), toY: vec3(-z / x, 0, 1) };
  if (size.y > size.z) return { origin, direction, toX: vec3(0, -z / y, 1), toY: vec3(1, -x / y, 0) };
  return { origin, direction, toX: vec3(1, 0, -x / z), toY: vec3(0, 1, -y / z) };
}

export function intersectTriangle(ray: ShearedRay, triangle: Triangle): TriangleHit {
  const a = sub(triangle.a, ray.origin);
  const b = sub(triangle.b, ray.origin);
  const c = sub(triangle.c, ray.origin);
  const ax = dot(a, ray.toX);
  const ay = dot(a, ray.toY);
  const bx = dot(b, ray.toX);
  const by = dot(b, ray.toY);
  const cx = dot(c, ray.toX);
  const cy = dot(c, ray.toY);

  // Each edge's side is told by comparing two products. Triangles that share the edge get the very same two, so no ray slips
  // between them. Subtracting would not do: a GPU may fuse the subtraction with one product, and so round the two differently.
  const left = vec3(bx * cy, cx * ay, ax * by);
  const right = vec3(by * cx, cy * ax, ay * bx);
  const inside =
    (left.x >= right.x && left.y >= right.y && left.z >= right.z) ||
    (left.x <= right.x && left.y <= right.y && left.z <= right.z);
  if (!inside) return MISS;

  const areas = abs(sub(left, right));
  const total = areas.x + areas.y + areas.z;
  const normal = cross(sub(triangle.b, triangle.a), sub(triangle.c, triangle.a));
  const approach = dot(ray.direction, normal);
  if (total < LEAST_AREA || approach === 0) return MISS;

  // Measuring along the normal keeps rounding within the plane, which is large on a large triangle, out of t.
  const weights = scale(areas, 1 / total);
  return { t: dot(combine(a, b, c, weights), normal) / approach, weights, front: approach < 0 };
}
