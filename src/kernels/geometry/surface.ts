// The smooth surface that a facet stands for: its normal and tangents, and where rays that leave it start.
import { read } from '../../math/records.ts';
import { saturate } from '../../math/scalar.ts';
import { addScaled, combine, cross, dot, normalize, scale, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { roundedNormal } from '../dressing/rounded-edges.ts';
import { features } from '../features.ts';
import { NONE, VERTEX_NORMAL, VERTEX_TANGENT } from '../layouts.ts';
import type { Surface } from '../scene.ts';
import type { World } from '../world.ts';
import { normalToWorld, vectorToWorld, type Facet, type UvEdges } from './facet.ts';

export interface SurfaceHit extends Surface {
  readonly clearance: number;
  /** From the flat triangle out to the curved surface that its normals suggest. */
  readonly bulge: Vec3;
}

interface Curvature {
  readonly normal: Vec3;
  readonly bulge: Vec3;
}

interface Tangents {
  readonly tangent: Vec3;
  readonly bitangent: Vec3;
}

/** How far `point` must move along a corner's normal to get above that corner's tangent plane. */
const riseTo = (corner: Vec3, normal: Vec3, point: Vec3): Vec3 =>
  scale(normal, Math.max(dot(sub(corner, point), normal), 0));

/** `facing` is the facet's normal on the side the ray came from. */
function curvatureAt(world: World, facet: Facet, facing: Vec3): Curvature {
  const { instance, triangle, weights } = facet;
  if (!features.smoothNormals || instance.normals === NONE) return { normal: facing, bulge: ZERO };
  const a = read(VERTEX_NORMAL, world.scene.vertices, instance.normals + triangle.indexA).normal;
  const b = read(VERTEX_NORMAL, world.scene.vertices, instance.normals + triangle.indexB).normal;
  const c = read(VERTEX_NORMAL, world.scene.vertices, instance.normals + triangle.indexC).normal;
  const normal = normalToWorld(instance, combine(a, b, c, weights));
  const agreement = dot(normal, facing);
  // Zero normals, or normals that lie in the triangle, say nothing.
  if (Math.abs(agreement) < 1e-3) return { normal: facing, bulge: ZERO };

  const side = Math.sign(agreement);
  const point = combine(triangle.a, triangle.b, triangle.c, weights);
  const riseA = riseTo(triangle.a, scale(a, side), point);
  const riseB = riseTo(triangle.b, scale(b, side), point);
  const riseC = riseTo(triangle.c, scale(c, side), point);
  return { normal: scale(normal, side), bulge: vectorToWorld(instance, combine(riseA, riseB, riseC, weights)) };
}

/** MikkTSpace's frame: the tangent is made square to the normal, and the bitangent to both. */
function squareFrame(normal: Vec3, alongU: Vec3, handedness: number): Tangents {
  const tangent = normalize(addScaled(alongU, normal, -dot(alongU, normal)));
  return { tangent, bitangent: scale(cross(normal, tangent), handedness) };
}

/** Solves for the ways in which u and v grow over the triangle. v runs down the image, and the bitangent up. */
function tangentsFromUvs({ instance, triangle }: Facet, uv: UvEdges, normal: Vec3): Tangents {
  const toB = vectorToWorld(instance, sub(triangle.b, triangle.a));
  const toC = vectorToWorld(instance, sub(triangle.c, triangle.a));
  const winding = Math.sign(uv.toB.x * uv.toC.y - uv.toB.y * uv.toC.x);
  const alongU = scale(addScaled(scale(toB, uv.toC.y), toC, -uv.toB.y), winding);
  return squareFrame(normal, alongU, -winding * Math.sign(dot(normal, cross(toB, toC))));
}

/** Of the front side, whose smooth normal is `normal`. */
function tangentsAt(world: World, facet: Facet, normal: Vec3): Tangents {
  const { instance, triangle, weights } = facet;
  if (!features.tangents || instance.tangents === NONE) return tangentsFromUvs(facet, facet.uv0Edges, normal);
  const a = read(VERTEX_TANGENT, world.scene.vertices, instance.tangents + triangle.indexA);
  const b = read(VERTEX_TANGENT, world.scene.vertices, instance.tangents + triangle.indexB);
  const c = read(VERTEX_TANGENT, world.scene.vertices, instance.tangents + triangle.indexC);
  const mirror = Math.sign(dot(instance.axisX, cross(instance.axisY, instance.axisZ)));
  return squareFrame(
    normal,
    vectorToWorld(instance, combine(a.tangent, b.tangent, c.tangent, weights)),
    a.handedness * mirror,
  );
}

function nearEdges(world: World, { instance, triangle, weights }: Facet, normal: Vec3): Vec3 {
  if (!features.roundedEdges || instance.dressing === 0) return normal;
  const point = combine(triangle.a, triangle.b, triangle.c, weights);
  return roundedNormal(world.scene.tables, instance.dressing, instance, point, normal);
}

/** The surface as a ray going in `direction` finds it. */
export function surfaceAt(world: World, facet: Facet, direction: Vec3): SurfaceHit {
  const front = dot(facet.normal, direction) < 0;
  const side = front ? 1 : -1;
  const geometricNormal = scale(facet.normal, side);
  const { normal: smooth, bulge } = curvatureAt(world, facet, geometricNormal);
  const normal = scale(nearEdges(world, facet, scale(smooth, side)), side);
  const first = tangentsAt(world, facet, scale(normal, side));
  const second = tangentsFromUvs(facet, facet.uv1Edges, scale(normal, side));
  const { tangent, bitangent } = features.secondUvSet && dot(first.tangent, first.tangent) === 0 ? second : first;
  return {
    position: facet.position,
    geometricNormal,
    normal,
    tangent: scale(tangent, side),
    bitangent: scale(bitangent, side),
    secondTangent: scale(second.tangent, side),
    secondBitangent: scale(second.bitangent, side),
    front,
    coordinates: facet.coordinates,
    material: facet.instance.material,
    clearance: facet.clearance,
    bulge,
  };
}

/** Rays that leave more steeply than this cosine clear the neighbouring facets unaided. */
const GRAZING = 0.1;

/**
 * Where a ray that leaves along `wi` starts. One that skims a coarse mesh starts out on the curved surface,
 * or the facets would cast a stepped shadow on each other (Hanika 2021).
 */
export function departure(surface: SurfaceHit, wi: Vec3, transmits: boolean): Vec3 {
  const cosine = dot(wi, surface.geometricNormal);
  if (transmits)
    return addScaled(surface.position, surface.geometricNormal, cosine < 0 ? -surface.clearance : surface.clearance);
  return addScaled(
    addScaled(surface.position, surface.geometricNormal, surface.clearance),
    surface.bulge,
    saturate(1 - cosine / GRAZING),
  );
}
