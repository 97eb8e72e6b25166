// Finds the emissive triangles, and estimates how brightly each run of them shines.
// Estimates only steer the sampling: a poor one adds noise, never error.
import { NONE } from '../../kernels/layouts.ts';
import { EMPTY_BOUNDS, including } from '../../math/bounds.ts';
import { determinant, transformPoint } from '../../math/matrix.ts';
import { fract } from '../../math/scalar.ts';
import { cross, length, luminance, mul, normalize, scale, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Material, Texture } from '../../scene/material.ts';
import type { PlacedMesh } from '../geometry/arrangement.ts';
import { mergeGlows, type Glow, type LocalLight } from './light-tree.ts';

export interface Emitters {
  readonly lights: LocalLight[];
  readonly trianglesPerLight: number;
  /** For each instance, its first run or NONE. */
  readonly firstRuns: readonly number[];
  readonly runCount: number;
}

/** Past this many emissive triangles, neighbours share a light, so that an edit stays quick. */
const MAX_LIGHTS = 4096;
const TRIANGLES_LOOKED_AT = 4;
const TEXELS_LOOKED_AT = 65536;
/** Where a texture seems dark, its bright spots may just have been missed. */
const LEAST_TEXTURE_SHARE = 1e-3;

const emits = (material: Material): boolean => !material.unlit && luminance(material.emissive) * material.emissiveStrength > 0;

/** The texture's mean colour over a triangle, from `count` points of a lattice. */
function meanTexel({ image, transform: [a, b, c, d, e, f], wrapU, wrapV }: Texture, uvs: Float32Array, corners: Uint32Array, count: number): Vec3 {
  const texelIndex = (t: number, size: number, wrap: Texture['wrapU']): number => {
    const unit = wrap === 'repeat' ? fract(t) : wrap === 'mirror' ? 1 - Math.abs(2 * fract(t / 2) - 1) : Math.max(t, 0);
    return Math.min(Math.floor(unit * size), size - 1) || 0;
  };
  const sum = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const reach = Math.sqrt((i + 0.5) / count);
    const across = fract(0.5 + i * 0.618034);
    const [u, v] = [0, 1].map((k) => uvs[2 * corners[0] + k] * (1 - reach) + (uvs[2 * corners[1] + k] * across + uvs[2 * corners[2] + k] * (1 - across)) * reach);
    const at = 4 * (texelIndex(d * u + e * v + f, image.height, wrapV) * image.width + texelIndex(a * u + b * v + c, image.width, wrapU));
    for (let channel = 0; channel < 3; channel++) sum[channel] += (image.data[at + channel] / 255) ** 2.2 / count;
  }
  return vec3(sum[0], sum[1], sum[2]);
}

function glowOfTriangle({ tree, placement }: PlacedMesh, material: Material, place: number, texels: number): Glow {
  const { positions, indices, uv0, uv1 } = tree.mesh;
  const triangle = tree.bvh!.order[place];
  const corners = indices.subarray(3 * triangle, 3 * triangle + 3);
  const points = [...corners].map((i) => transformPoint(placement, sub(vec3(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]), tree.origin)));
  const doubleArea = cross(sub(points[1], points[0]), sub(points[2], points[0]));

  const texture = material.textures.emissive;
  const uvs = texture?.uvSet === 1 ? (uv1 ?? uv0) : uv0;
  const plain = luminance(material.emissive);
  const color = texture && uvs ? Math.max(luminance(mul(material.emissive, meanTexel(texture, uvs, corners, texels))), LEAST_TEXTURE_SHARE * plain) : plain;
  return {
    bounds: points.reduce((bounds, point) => including(bounds, point), EMPTY_BOUNDS),
    intensity: (color * material.emissiveStrength * length(doubleArea)) / 2,
    axis: scale(normalize(doubleArea), Math.sign(determinant(placement))),
    twoSided: material.doubleSided ? 1 : 0,
  };
}

function glowOfRun(instance: PlacedMesh, material: Material, first: number, count: number, texels: number): Glow {
  const looked = Math.min(count, TRIANGLES_LOOKED_AT);
  const glow = mergeGlows(Array.from({ length: looked }, (_, i) => glowOfTriangle(instance, material, first + Math.floor(((i + 0.5) * count) / looked), texels)));
  return { ...glow, intensity: (glow.intensity * count) / looked };
}

export function findEmitters(instances: readonly PlacedMesh[], materialOf: (instance: PlacedMesh) => Material): Emitters {
  const trianglesOf = (instance: PlacedMesh): number => (emits(materialOf(instance)) ? instance.tree.bvh!.order.length : 0);
  const total = instances.reduce((sum, instance) => sum + trianglesOf(instance), 0);
  const trianglesPerLight = Math.max(Math.ceil(total / MAX_LIGHTS), 1);
  const texels = Math.min(Math.ceil(TEXELS_LOOKED_AT / Math.min(total, MAX_LIGHTS * TRIANGLES_LOOKED_AT)), 1024);

  const lights: LocalLight[] = [];
  let runCount = 0;
  const firstRuns = instances.map((placed, instance) => {
    const firstRun = runCount;
    const triangles = trianglesOf(placed);
    for (let firstTriangle = 0; firstTriangle < triangles; firstTriangle += trianglesPerLight, runCount++) {
      const count = Math.min(trianglesPerLight, triangles - firstTriangle);
      const glow = glowOfRun(placed, materialOf(placed), firstTriangle, count, texels);
      const record = { instance, firstTriangle, count, position: ZERO, direction: ZERO, intensity: ZERO, coneScale: 0, coneOffset: 0 };
      if (glow.intensity > 0) lights.push({ ...glow, record, run: runCount });
    }
    return triangles > 0 ? firstRun : NONE;
  });
  return { lights, trianglesPerLight, firstRuns, runCount };
}
