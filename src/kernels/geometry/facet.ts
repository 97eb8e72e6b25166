// A point of a triangle as flat geometry in the world, and its texture coordinates.
import { read, type RecordOf } from '../../math/records.ts';
import {
  abs,
  add,
  add4,
  combine,
  cross,
  dot,
  length,
  max,
  maxComponent,
  normalize,
  scale4,
  sub,
  vec2,
  vec3,
  vec4,
  type Vec2,
  type Vec3,
} from '../../math/vector.ts';
import { features } from '../features.ts';
import { NONE, VERTEX_COLOR, VERTEX_UVS, type TRIANGLE } from '../layouts.ts';
import type { SurfaceCoordinates } from '../scene.ts';
import { instanceAt, type Instance, type World } from '../world.ts';
import { triangleAt } from './intersect.ts';
import type { MeshPoint } from './ray.ts';

/** The change in a UV set from corner a to corners b and c. */
export interface UvEdges {
  readonly toB: Vec2;
  readonly toC: Vec2;
}

export interface Facet {
  readonly instance: Instance;
  readonly triangle: RecordOf<typeof TRIANGLE>;
  readonly weights: Vec3;
  readonly position: Vec3;
  /** Of the front side. */
  readonly normal: Vec3;
  readonly area: number;
  /** How far along the normal a ray must start, for rounding not to put it back on the triangle. */
  readonly clearance: number;
  readonly coordinates: SurfaceCoordinates;
  readonly uv0Edges: UvEdges;
  readonly uv1Edges: UvEdges;
}

/** About sixteen float32 roundings. */
const RELATIVE_ERROR = 1e-6;

export const vectorToWorld = (instance: Instance, v: Vec3): Vec3 =>
  combine(instance.axisX, instance.axisY, instance.axisZ, v);

/**
 * By the inverse transpose, which keeps a normal square to its surface under any scale, and the front in front under a
 * mirror.
 */
export const normalToWorld = (instance: Instance, n: Vec3): Vec3 =>
  normalize(vec3(dot(instance.inverseX, n), dot(instance.inverseY, n), dot(instance.inverseZ, n)));

const blendUv = (a: Vec2, b: Vec2, c: Vec2, weights: Vec3): Vec2 =>
  vec2(
    a.x + (b.x - a.x) * weights.y + (c.x - a.x) * weights.z,
    a.y + (b.y - a.y) * weights.y + (c.y - a.y) * weights.z,
  );

const uvEdges = (a: Vec2, b: Vec2, c: Vec2): UvEdges => ({
  toB: vec2(b.x - a.x, b.y - a.y),
  toC: vec2(c.x - a.x, c.y - a.y),
});

/**
 * Rounding grows with each coordinate's size, and only what lies along the normal matters: a wide level floor needs
 * next to nothing.
 */
function clearanceOf(instance: Instance, { a, b, c }: Facet['triangle'], normal: Vec3): number {
  const inMesh = max(abs(a), max(abs(b), abs(c)));
  const size = add(
    combine(abs(instance.axisX), abs(instance.axisY), abs(instance.axisZ), inMesh),
    abs(instance.position),
  );
  return RELATIVE_ERROR * (dot(abs(normal), size) + 1e-3 * maxComponent(size));
}

export function facetAt(world: World, point: MeshPoint): Facet {
  const { vertices } = world.scene;
  const { weights } = point;
  const instance = instanceAt(world, point.instance);
  const triangle = triangleAt(world, instance, point.triangle);
  const toB = sub(triangle.b, triangle.a);
  const toC = sub(triangle.c, triangle.a);
  const normal = normalToWorld(instance, normalize(cross(toB, toC)));

  const position = add(
    vectorToWorld(instance, combine(triangle.a, triangle.b, triangle.c, weights)),
    instance.position,
  );
  const place = { dressing: instance.dressing, position, normal };
  let coordinates: SurfaceCoordinates = { ...place, uv0: vec2(0, 0), uv1: vec2(0, 0), color: vec4(1, 1, 1, 1) };
  let uv0Edges: UvEdges = { toB: vec2(0, 0), toC: vec2(0, 0) };
  let uv1Edges = uv0Edges;
  if ((features.textures || features.anisotropy) && instance.uvs !== NONE) {
    const a = read(VERTEX_UVS, vertices, instance.uvs + triangle.indexA);
    const b = read(VERTEX_UVS, vertices, instance.uvs + triangle.indexB);
    const c = read(VERTEX_UVS, vertices, instance.uvs + triangle.indexC);
    coordinates = {
      ...coordinates,
      uv0: blendUv(a.uv0, b.uv0, c.uv0, weights),
      uv1: blendUv(a.uv1, b.uv1, c.uv1, weights),
    };
    uv0Edges = uvEdges(a.uv0, b.uv0, c.uv0);
    uv1Edges = uvEdges(a.uv1, b.uv1, c.uv1);
  }
  if (features.vertexColors && instance.colors !== NONE) {
    const a = read(VERTEX_COLOR, vertices, instance.colors + triangle.indexA).color;
    const b = read(VERTEX_COLOR, vertices, instance.colors + triangle.indexB).color;
    const c = read(VERTEX_COLOR, vertices, instance.colors + triangle.indexC).color;
    coordinates = {
      ...coordinates,
      color: add4(add4(scale4(a, weights.x), scale4(b, weights.y)), scale4(c, weights.z)),
    };
  }

  return {
    instance,
    triangle,
    weights,
    position,
    normal,
    area: length(cross(vectorToWorld(instance, toB), vectorToWorld(instance, toC))) / 2,
    clearance: clearanceOf(instance, triangle, normal),
    coordinates,
    uv0Edges,
    uv1Edges,
  };
}
