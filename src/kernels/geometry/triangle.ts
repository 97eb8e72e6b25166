// Watertight ray-triangle intersection, after Woop, Benthin and Wald 2013.
import { abs, combine, cross, dot, scale, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';

export interface Triangle {
  readonly a: Vec3;
  readonly b: Vec3;
  readonly c: Vec3;
}

/** Two vectors that project space along a ray onto a plane, where the ray itself is the point (0, 0). */
export interface Shear {
  readonly toX: Vec3;
  readonly toY: Vec3;
}

export interface ShearedRay extends Shear {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

export interface Piercing {
  /** Whether the ray's line goes through the triangle. */
  readonly inside: boolean;
  /** Of the three parts that it cuts the triangle into, each opposite its corner. */
  readonly areas: Vec3;
}

export interface TriangleHit {
  /** Negative for a miss. */
  readonly t: number;
  readonly weights: Vec3;
  readonly front: boolean;
}

const MISS: TriangleHit = { t: -1, weights: ZERO, front: true };

export function shearOf(direction: Vec3): Shear {
  const { x, y, z } = direction;
  const size = abs(direction);
  const alongX = size.x > size.y && size.x > size.z;
  const alongY = size.y > size.z;
  const turned = alongX ? direction : alongY ? vec3(y, z, x) : vec3(z, x, y);
  const u = -turned.y / turned.x;
  const v = -turned.z / turned.x;
  if (alongX) return { toX: vec3(u, 1, 0), toY: vec3(v, 0, 1) };
  return alongY ? { toX: vec3(0, u, 1), toY: vec3(1, v, 0) } : { toX: vec3(1, 0, u), toY: vec3(0, 1, v) };
}

export function pierce(ray: ShearedRay, triangle: Triangle): Piercing {
  const a = sub(triangle.a, ray.origin);
  const b = sub(triangle.b, ray.origin);
  const c = sub(triangle.c, ray.origin);
  const ax = dot(a, ray.toX);
  const ay = dot(a, ray.toY);
  const bx = dot(b, ray.toX);
  const by = dot(b, ray.toY);
  const cx = dot(c, ray.toX);
  const cy = dot(c, ray.toY);

  // Each edge's side is told by comparing two products. Triangles that share the edge get the very same two, so no ray
  // slips between them. Subtracting would not do: a GPU may fuse the subtraction with one product, and so round the two
  // differently.
  const left = vec3(bx * cy, cx * ay, ax * by);
  const right = vec3(by * cx, cy * ax, ay * bx);
  const inside =
    (left.x >= right.x && left.y >= right.y && left.z >= right.z) ||
    (left.x <= right.x && left.y <= right.y && left.z <= right.z);
  return { inside, areas: abs(sub(left, right)) };
}

export function measureHit(ray: ShearedRay, triangle: Triangle, areas: Vec3): TriangleHit {
  const total = areas.x + areas.y + areas.z;
  const normal = cross(sub(triangle.b, triangle.a), sub(triangle.c, triangle.a));
  const approach = dot(ray.direction, normal);
  if (total < 1e-36 || approach === 0) return MISS;

  // Measuring along the normal keeps rounding within the plane, which is large on a large triangle, out of t.
  const weights = scale(areas, 1 / total);
  const toPoint = combine(
    sub(triangle.a, ray.origin),
    sub(triangle.b, ray.origin),
    sub(triangle.c, ray.origin),
    weights,
  );
  return { t: dot(toPoint, normal) / approach, weights, front: approach < 0 };
}
