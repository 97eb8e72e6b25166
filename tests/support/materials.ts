// Builds materials, textures and the surfaces they lie on, for tests that call the material kernels directly.
import { prepareBsdf, sampleBsdf, type Bsdf } from '../../src/kernels/materials/bsdf.ts';
import { IN_AIR } from '../../src/kernels/materials/parameters.ts';
import type { SceneBuffers, Surface } from '../../src/kernels/scene.ts';
import { fract } from '../../src/math/scalar.ts';
import { addScaled, vec2, vec3, vec4, ZERO, type Vec3 } from '../../src/math/vector.ts';
import { MaterialPacker } from '../../src/packing/materials.ts';
import { scatteringTables } from '../../src/packing/scattering-tables.ts';
import { DEFAULT_FACTORS, type Bitmap, type Material, type Texture } from '../../src/scene/material.ts';

export const UP = vec3(0, 0, 1);
const NOTHING = new Float32Array(4);
const lookup = scatteringTables();

export const materialOf = (changes: Partial<Material>): Material => ({
  ...DEFAULT_FACTORS,
  name: 'test',
  textures: {},
  ...changes,
});

/** `texel` gives the RGBA bytes at a column and row. */
export function bitmapOf(width: number, height: number, texel: (x: number, y: number) => readonly number[]): Bitmap {
  const data = new Uint8Array(4 * width * height);
  for (let index = 0; index < width * height; index++)
    data.set(texel(index % width, Math.floor(index / width)), 4 * index);
  return { width, height, data };
}

export const textureOf = (image: Bitmap, changes: Partial<Texture> = {}): Texture => ({
  image,
  uvSet: 0,
  wrapU: 'repeat',
  wrapV: 'repeat',
  filter: 'linear',
  transform: [1, 0, 0, 0, 1, 0],
  ...changes,
});

export interface Swatch {
  readonly scene: SceneBuffers;
  readonly surface: Surface;
}

/** A packed material on a surface that faces +z. */
export function swatchOf(material: Partial<Material>, changes: Partial<Surface> = {}): Swatch {
  const { table, slots, texels = NOTHING } = new MaterialPacker().pack([materialOf(material)]);
  const coordinates = { uv0: vec2(0.5, 0.5), uv1: vec2(0.5, 0.5), color: vec4(1, 1, 1, 1) };
  const frame = { geometricNormal: UP, normal: UP, tangent: vec3(1, 0, 0), bitangent: vec3(0, 1, 0) };
  return {
    scene: { geometry: NOTHING, vertices: NOTHING, environment: NOTHING, tables: table, texels, lookup },
    surface: {
      ...frame,
      secondTangent: frame.tangent,
      secondBitangent: frame.bitangent,
      position: ZERO,
      front: true,
      coordinates,
      material: slots[0],
      ...changes,
    },
  };
}

export function directionAt(cosine: number, azimuth = 0.7): Vec3 {
  const sine = Math.sqrt(1 - cosine * cosine);
  return vec3(sine * Math.cos(azimuth), sine * Math.sin(azimuth), cosine);
}

export const bsdfOf = ({ scene, surface }: Swatch, wo: Vec3, channel = 1): Bsdf =>
  prepareBsdf(scene, surface, wo, { ...IN_AIR, channel });

/** What the surface shows under an even white sky: the mean weight of well-spread samples (Roberts' sequence). */
export function measureAlbedo(swatch: Swatch, wo: Vec3, count = 2000): Vec3 {
  const bsdf = bsdfOf(swatch, wo);
  let albedo = ZERO;
  for (let index = 0.5; index < count; index++) {
    const u = vec3(fract(index * 0.7548776662466927), fract(index * 0.5698402909980532), index / count);
    albedo = addScaled(albedo, sampleBsdf(swatch.scene, bsdf, u).weight, 1 / count);
  }
  return albedo;
}
