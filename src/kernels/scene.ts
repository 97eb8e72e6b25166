// The scene as kernels see it.
import type { Slots } from '../math/records.ts';
import type { Vec2, Vec3, Vec4 } from '../math/vector.ts';

/** Split by how often each changes, so that an edit uploads little. */
export interface SceneBuffers {
  /** Every mesh's BVH, and then every mesh's triangles. */
  readonly geometry: Slots;
  /** Each mesh's vertex attributes. */
  readonly vertices: Slots;
  readonly texels: Slots;
  /** The panorama and its sampling tables. */
  readonly environment: Slots;
  /** What edits change: materials (from slot 0), instances and their BVH, and lights. */
  readonly tables: Slots;
  /** The same for every scene: scattering tables (from slot 0), then the sampler's points. */
  readonly lookup: Slots;
}

/** What textures are looked up with, and the vertex colour that tints the result. */
export interface SurfaceCoordinates {
  readonly uv0: Vec2;
  readonly uv1: Vec2;
  readonly color: Vec4;
  /** For what needs no UVs: the instance's `dressing`, and the point and its normal in the world. */
  readonly dressing: number;
  readonly position: Vec3;
  readonly normal: Vec3;
}

/** A point where a ray met a surface. Directions are unit vectors in the world. */
export interface Surface {
  readonly position: Vec3;
  /** The triangle's own normal, and the interpolated one. Both are turned to the side the ray came from. */
  readonly geometricNormal: Vec3;
  readonly normal: Vec3;
  /** glTF's tangent frame (along +u, and up the image), turned with the normal. Zero without UVs. */
  readonly tangent: Vec3;
  readonly bitangent: Vec3;
  /** The same for the second UV set. */
  readonly secondTangent: Vec3;
  readonly secondBitangent: Vec3;
  /** Whether the ray met the triangle's front, which for a solid is its outside. */
  readonly front: boolean;
  readonly coordinates: SurfaceCoordinates;
  /** The slot of its material in `tables`. */
  readonly material: number;
}
