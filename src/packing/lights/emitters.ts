// Finds the emissive triangles, and estimates how brightly each run of them shines.
// Estimates only steer the sampling: a poor one adds noise, never error.
import { NONE } from '../../kernels/layouts.ts';
import { EMPTY_BOUNDS, including, radiusOf } from '../../math/bounds.ts';
import { determinant, transformPoint, type Affine } from '../../math/matrix.ts';
import { fract } from '../../math/scalar.ts';
import {
  addScaled,
  cross,
  length,
  luminance,
  mul,
  normalize,
  scale,
  sub,
  vec3,
  ZERO,
  type Vec3,
} from '../../math/vector.ts';
import type { Material, Texture } from '../../scene/material.ts';
import type { Batch } from '../geometry/arrangement.ts';
import type { MeshTree } from '../geometry/mesh-tree.ts';
import { texelAt } from '../texel-at.ts';
import { mergeGlows, type Glow, type LocalLight } from './light-tree.ts';

export interface Emitters {
  readonly lights: LocalLight[];
  readonly trianglesPerLight: number;
  /** The first run of each instance that has any. */
  readonly firstRuns: ReadonlyMap<number, number>;
  readonly runCount: number;
}

interface GlowingInstance {
  readonly batch: Batch;
  readonly instance: number;
  readonly tree: MeshTree;
  readonly placement: Affine;
  readonly material: Material;
}

/** Past this many emissive triangles, neighbours share a light, so that an edit stays quick. */
const MAX_LIGHTS = 4096;
/** Each sampled instance needs a light of its own. Past this many, the faintest are left for scattered rays to find. */
const MAX_SAMPLED_INSTANCES = 65_536;
const TRIANGLES_LOOKED_AT = 4;
const TEXELS_LOOKED_AT = 65536;
/** Where a texture seems dark, its bright spots may just have been missed. */
const LEAST_TEXTURE_SHARE = 1e-3;

export const radianceOf = (material: Material): number =>
  material.unlit ? 0 : luminance(material.emissive) * material.emissiveStrength;

/** The texture's mean colour over a triangle, from `count` points of a lattice. */
function meanTexel(texture: Texture, uvs: Float32Array, corners: Uint32Array, count: number): Vec3 {
  let sum = ZERO;
  for (let i = 0; i < count; i++) {
    const reach = Math.sqrt((i + 0.5) / count);
    const across = fract(0.5 + i * 0.618034);
    const [u, v] = [0, 1].map(
      (k) =>
        uvs[2 * corners[0] + k] * (1 - reach) +
        (uvs[2 * corners[1] + k] * across + uvs[2 * corners[2] + k] * (1 - across)) * reach,
    );
    const { x, y, z } = texelAt(texture, u, v);
    sum = addScaled(sum, vec3(x ** 2.2, y ** 2.2, z ** 2.2), 1 / count);
  }
  return sum;
}

function glowOfTriangle({ tree, placement, material }: GlowingInstance, place: number, texels: number): Glow {
  const { positions, indices, uv0, uv1 } = tree.mesh;
  const triangle = tree.bvh!.order[place];
  const corners = indices.subarray(3 * triangle, 3 * triangle + 3);
  const points = [...corners].map((i) =>
    transformPoint(placement, sub(vec3(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]), tree.origin)),
  );
  const doubleArea = cross(sub(points[1], points[0]), sub(points[2], points[0]));

  const texture = material.textures.emissive;
  const uvs = texture?.uvSet === 1 ? (uv1 ?? uv0) : uv0;
  const plain = luminance(material.emissive);
  const color =
    texture && uvs
      ? Math.max(
          luminance(mul(material.emissive, meanTexel(texture, uvs, corners, texels))),
          LEAST_TEXTURE_SHARE * plain,
        )
      : plain;
  return {
    bounds: points.reduce((bounds, point) => including(bounds, point), EMPTY_BOUNDS),
    intensity: (color * material.emissiveStrength * length(doubleArea)) / 2,
    axis: scale(normalize(doubleArea), Math.sign(determinant(placement))),
    twoSided: material.doubleSided ? 1 : 0,
  };
}

function glowOfRun(instance: GlowingInstance, first: number, count: number, texels: number): Glow {
  const looked = Math.min(count, TRIANGLES_LOOKED_AT);
  const glow = mergeGlows(
    Array.from({ length: looked }, (_, i) =>
      glowOfTriangle(instance, first + Math.floor(((i + 0.5) * count) / looked), texels),
    ),
  );
  return { ...glow, intensity: (glow.intensity * count) / looked };
}

function sampledInstances(batches: readonly Batch[], materialOf: (batch: Batch) => Material): GlowingInstance[] {
  const glowing = batches.filter((batch) => radianceOf(materialOf(batch)) > 0);
  const powers = glowing.map((batch) => {
    const unscaled = radianceOf(materialOf(batch)) * radiusOf(batch.tree.bounds) ** 2;
    return Float64Array.from(
      { length: batch.count },
      (_, copy) => unscaled * Math.abs(determinant(batch.placementOf(copy))) ** (2 / 3),
    );
  });
  const brightest = Float64Array.from(powers.flatMap((list) => [...list]))
    .sort()
    .slice(-MAX_SAMPLED_INSTANCES);
  // Of those that are just as faint as the faintest one kept, the first get the places.
  let ties = brightest.lastIndexOf(brightest[0]) + 1;

  const sampled: GlowingInstance[] = [];
  glowing.forEach((batch, index) => {
    powers[index].forEach((power, copy) => {
      if (power < brightest[0] || (power === brightest[0] && ties-- <= 0)) return;
      sampled.push({
        batch,
        instance: batch.firstInstance + copy,
        tree: batch.tree,
        placement: batch.placementOf(copy),
        material: materialOf(batch),
      });
    });
  });
  return sampled;
}

export function findEmitters(
  batches: readonly Batch[],
  materialOf: (batch: Batch) => Material,
  groupOf: (batch: Batch) => number,
): Emitters {
  const instances = sampledInstances(batches, materialOf);
  const total = instances.reduce((sum, { tree }) => sum + tree.bvh!.order.length, 0);
  const trianglesPerLight = Math.max(Math.ceil(total / MAX_LIGHTS), 1);
  const texels = Math.min(Math.ceil(TEXELS_LOOKED_AT / Math.min(total, MAX_LIGHTS * TRIANGLES_LOOKED_AT)), 1024);

  const lights: LocalLight[] = [];
  const firstRuns = new Map<number, number>();
  let runCount = 0;
  for (const glowing of instances) {
    const { instance, tree } = glowing;
    const triangles = tree.bvh!.order.length;
    firstRuns.set(instance, runCount);
    for (let firstTriangle = 0; firstTriangle < triangles; firstTriangle += trianglesPerLight, runCount++) {
      const count = Math.min(trianglesPerLight, triangles - firstTriangle);
      const glow = glowOfRun(glowing, firstTriangle, count, texels);
      const record = {
        instance,
        firstTriangle,
        count,
        position: ZERO,
        direction: ZERO,
        intensity: ZERO,
        coneScale: 0,
        coneOffset: 0,
        profile: NONE,
        group: groupOf(glowing.batch),
      };
      if (glow.intensity > 0) lights.push({ ...glow, record, run: runCount });
    }
  }
  return { lights, trianglesPerLight, firstRuns, runCount };
}
