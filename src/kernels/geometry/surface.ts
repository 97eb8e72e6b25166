// The smooth surface that a facet stands for: its normal and tangents, and where rays that leave it start.
import { read } from '../../math/records.ts';
import { saturate } from '../../math/scalar.ts';
import { addScaled, combine, cross, dot, normalize, scale, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { NONE, VERTEX_NORMAL, VERTEX_TANGENT } from '../layouts.ts';
import type { Surface } from '../scene.ts';
import type { World } from '../world.ts';
import { normalToWorld, vectorToWorld, type Facet } from './facet.ts';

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
const riseTo = (corner: Vec3, normal: Vec3, point: Vec3): Vec3 => scale(normal, Math.max(dot(sub(corner, point), normal), 0));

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

/** Of the front side, whose smooth normal is `normal`. */
function tangentsAt(world: World, facet: Facet, normal: Vec3): Tangents {
  const { instance, triangle, weights, uvToB, uvToC } = facet;
  if (features.tangents && instance.tangents !== NONE) {
    const a = read(VERTEX_TANGENT, world.scene.vertices, instance.tangents + triangle.indexA);
    const b = read(VERTEX_TANGENT, world.scene.vertices, instance.tangents + triangle.indexB);
    const c = read(VERTEX_TANGENT, world.scene.vertices, instance.tangents + triangle.indexC);
    const tangent = normalize(vectorToWorld(instance, combine(a.tangent, b.tangent, c.tangent, weights)));
    const mirror = Math.sign(dot(instance.axisX, cross(instance.axisY, instance.axisZ)));
    return { tangent, bitangent: scale(cross(normal, tangent), a.handedness * mirror) };
  }

  // Without stored tangents, solve for the ways in which u and v grow. v runs down the image, and the bitangent up.
  const toB = vectorToWorld(instance, sub(triangle.b, triangle.a));
  const toC = vectorToWorld(instance, sub(triangle.c, triangle.a));
  const winding = Math.sign(uvToB.x * uvToC.y - uvToB.y * uvToC.x);
  return {
    tangent: scale(normalize(addScaled(scale(toB, uvToC.y), toC, -uvToB.y)), winding),
    bitangent: scale(normalize(addScaled(scale(toB, uvToC.x), toC, -uvToB.x)), winding),
  };
}

/** The surface as a ray going in `direction` finds it. */
export function surfaceAt(world: World, facet: Facet, direction: Vec3): SurfaceHit {
  const front = dot(facet.normal, direction) < 0;
  const side = front ? 1 : -1;
  const geometricNormal = scale(facet.normal, side);
  const { normal, bulge } = curvatureAt(world, facet, geometricNormal);
  const { tangent, bitangent } = tangentsAt(world, facet, scale(normal, side));
  return {
    position: facet.position,
    geometricNormal,
    normal,
    tangent: scale(tangent, side),
    bitangent: scale(bitangent, side),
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
  if (transmits) return addScaled(surface.position, surface.geometricNormal, cosine < 0 ? -surface.clearance : surface.clearance);
  return addScaled(addScaled(surface.position, surface.geometricNormal, surface.clearance), surface.bulge, saturate(1 - cosine / GRAZING));
}
