// Makes the material to trace from a document's: its images become textures that suit the mesh which wears it.
import { kept } from '../../math/kept.ts';
import { radians } from '../../math/scalar.ts';
import { length } from '../../math/vector.ts';
import type { Label } from '../../scene/document.ts';
import { DEFAULT_FACTORS, type Bitmap, type Material, type Texture } from '../../scene/material.ts';
import { DEFAULT_MAPPING, type Mapping, type MaterialEdit } from '../../scene/materials/scene-material.ts';
import type { Mesh } from '../../scene/model.ts';
import type { UserImages } from '../../scene/persistence/assets.ts';
import { areaVector } from '../../scene/topology/edges.ts';

/** What a texture's place depends on. Lengths are in metres. */
export interface Wearer {
  /** That of one unit of its UVs; undefined if it has none, or they are not to be used. */
  readonly uvLength: number | undefined;
  readonly objectSize: number;
}

const uvLengths = new WeakMap<Mesh, number>();

/** The mean length, in the mesh's own units, of one unit of its UVs; 0 if those are absent or span nothing. */
export const uvLengthOf = (mesh: Mesh): number =>
  kept(uvLengths, mesh, () => {
    const { uv0: uv, indices } = mesh;
    let [area, uvArea] = [0, 0];
    for (let corner = 0; uv && corner < indices.length; corner += 3) {
      const [a, b, c] = [2 * indices[corner], 2 * indices[corner + 1], 2 * indices[corner + 2]];
      uvArea += Math.abs((uv[b] - uv[a]) * (uv[c + 1] - uv[a + 1]) - (uv[c] - uv[a]) * (uv[b + 1] - uv[a + 1])) || 0;
      area += length(areaVector(mesh, corner / 3)) || 0;
    }
    return uvArea > 0 ? Math.sqrt(area / uvArea) : 0;
  });

const PLAIN = { uvSet: 0, wrapU: 'repeat', wrapV: 'repeat', filter: 'linear' } as const;

export function textureOf(image: Bitmap, mapping: Mapping, { uvLength, objectSize }: Wearer): Texture {
  const { size, offset, rotation, axis } = mapping;
  const kind = mapping.projection === 'uv' && !uvLength ? 'box' : mapping.projection;
  const isAsUnwrapped = kind === 'uv' && size === undefined;
  const across = isAsUnwrapped ? 1 : (kind === 'uv' ? uvLength! : 1) / (size ?? objectSize / 2);
  const down = isAsUnwrapped ? 1 : (across * image.width) / image.height;
  const [cos, sin] = [Math.cos(radians(rotation)), Math.sin(radians(rotation))];
  // A plane or a cylinder has the middle of the image at the middle of the part.
  const middle = kind === 'planar' || kind === 'cylindrical' ? 0.5 : 0;
  return {
    ...PLAIN,
    image,
    transform: [across * cos, -across * sin, middle - offset.x, down * sin, down * cos, middle + offset.y],
    ...(kind !== 'uv' && { projection: { kind, axis } }),
  };
}

export function editedMaterial(
  material: Material,
  { untextured, maps, mapping = DEFAULT_MAPPING, ...factors }: MaterialEdit,
  wearer: Wearer,
  images: UserImages | undefined,
): Material {
  const own = Object.entries(maps && images ? images.maps(maps) : {});
  const textures = Object.fromEntries(own.map(([slot, image]) => [slot, textureOf(image, mapping, wearer)]));
  // A height map that moves the surface must not also tilt its normals.
  if (mapping.displacement && maps?.height && !(maps.normal ?? maps.normalDirectX)) delete textures.normal;
  return { ...material, ...factors, textures: { ...(!untextured && material.textures), ...textures } };
}

export function labelMaterial({ image: { name }, roughness, metallic }: Label, image: Bitmap): Material {
  const baseColor: Texture = { ...PLAIN, image, wrapU: 'clamp', wrapV: 'clamp', transform: [1, 0, 0, 0, 1, 0] };
  return { ...DEFAULT_FACTORS, name, roughness, metallic, isDecal: true, textures: { baseColor } };
}
