// What a solid is made of inside, where it has no texture coordinates.
import { linearOf } from '../../math/srgb.ts';
import { addScaled, mul, ONE, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Material, TextureSlot } from '../../scene/material.ts';
import type { Mesh } from '../../scene/model.ts';
import { texelAt } from '../texel-at.ts';
import { someOf, type Region } from './regions.ts';

const POINTS_LOOKED_AT = 64;

const decoded = ({ x, y, z }: Vec3): Vec3 => vec3(linearOf(x), linearOf(y), linearOf(z));

/** Textures and vertex colours give way to their mean round the cut. A plain material is returned as it is. */
export function capMaterial(material: Material, mesh: Mesh, { outer, piece }: Region): Material {
  const colors = material.unpainted ? undefined : mesh.colors;
  if (!colors && Object.keys(material.textures).length === 0) return material;
  const rim = someOf(
    outer.filter((segment) => segment.piece === piece),
    POINTS_LOOKED_AT,
  );
  const mean = (valueAt: (vertex: number) => Vec3): Vec3 =>
    rim.reduce((sum, { vertex }) => addScaled(sum, valueAt(vertex), 1 / rim.length), ZERO);

  function texel(slot: TextureSlot, vertex: number): Vec3 {
    const texture = material.textures[slot];
    const uvs = texture?.uvSet === 1 ? (mesh.uv1 ?? mesh.uv0) : mesh.uv0;
    return texture ? texelAt(texture, uvs?.[2 * vertex] ?? 0, uvs?.[2 * vertex + 1] ?? 0) : ONE;
  }
  const tint = (vertex: number): Vec3 =>
    colors ? vec3(colors[4 * vertex], colors[4 * vertex + 1], colors[4 * vertex + 2]) : ONE;
  const finish = mean((vertex) => texel('metallicRoughness', vertex));
  return {
    ...material,
    textures: {},
    baseColor: mul(
      material.baseColor,
      mean((vertex) => mul(tint(vertex), decoded(texel('baseColor', vertex)))),
    ),
    emissive: mul(
      material.emissive,
      mean((vertex) => decoded(texel('emissive', vertex))),
    ),
    roughness: material.roughness * finish.y,
    metallic: material.metallic * finish.z,
    transmission: material.transmission * mean((vertex) => texel('transmission', vertex)).x,
  };
}
