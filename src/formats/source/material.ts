// A material as a file gives it: factors, and maps that are each a picture of one quantity.
import { kept } from '../../math/kept.ts';
import { max, maxComponent, min, ONE, scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Bitmap, Material, MaterialFactors, Texture, WrapMode } from '../../scene/material.ts';
import type { TextureImage } from '../images/texture-image.ts';
import { paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { FaceSelection, PolygonMesh } from './polygon-mesh.ts';

/** Beyond a `border` the image is black. `mirror once` mirrors about 0, and then clamps. */
export type SourceWrap = WrapMode | 'border' | 'mirror once';

/** Each channel that is read is decoded, times `scale`, plus `bias`. */
export interface SourceMap extends Pick<Texture, 'filter' | 'transform'> {
  readonly image: TextureImage;
  readonly wrapU: SourceWrap;
  readonly wrapV: SourceWrap;
  /** What the file calls the UV set. */
  readonly uvName: string;
  /** Of the image, for each of the quantity's numbers. Without them, the quantity and the image decide. */
  readonly channels?: readonly number[];
  readonly scale?: readonly number[];
  readonly bias?: readonly number[];
  /** Where the file does not say, colours are sRGB and other data raw. */
  readonly isSrgb?: boolean;
  /** That its grey is 1 minus the number: gloss for roughness, or transparency for opacity. */
  readonly isInverted?: boolean;
  /** That it holds no roughness, but a share of this Phong exponent. */
  readonly exponent?: number;
}

/** A material's first UV set is that of the first of these that it has. `bump` may hold heights or normals. */
const QUANTITIES = [
  'color',
  'opacity',
  'roughness',
  'metallic',
  'normal',
  'bump',
  'emissive',
  'specular',
  'sheen',
  'coat',
  'coatRoughness',
  'transmission',
  /** Along the normal, in the mesh's units. */
  'displacement',
] as const;

export type Maps = Partial<Record<(typeof QUANTITIES)[number], SourceMap>>;

/** `textures` are in glTF's slots already, and `maps` are yet to be fitted into them. */
export interface SourceMaterial extends Material {
  /** Those of colours and of opacity multiply their factors. The others stand in place of theirs. */
  readonly maps?: Maps;
  /** Without this, a material that has `maps` gets the `alphaMode` that they and its `alpha` call for. */
  readonly statesAlphaMode?: boolean;
}

export const ALPHA = 3;

export const plainMap = (image: Bitmap): SourceMap => ({
  image,
  uvName: '',
  wrapU: 'repeat',
  wrapV: 'repeat',
  filter: 'linear',
  transform: [1, 0, 0, 0, 1, 0],
});

export const withMaps = (name: string, factors: MaterialFactors, maps: Maps): SourceMaterial => ({
  ...factors,
  name,
  textures: {},
  maps,
});

/** A mesh has two sets of UVs at most. */
export const uvNamesOf = ({ maps = {} }: SourceMaterial): string[] =>
  [...new Set(QUANTITIES.flatMap((quantity) => maps[quantity]?.uvName ?? []))].slice(0, 2);

export const colorOf = ([x, y = x, z = x]: readonly number[]): Vec3 => max(vec3(x, y, z), ZERO);

/** One of `count` colours for copies. Each becomes a material, so very many are rounded to a few thousand. */
export const sharedColor = (color: number[], count: number): number[] =>
  count <= 4096 ? color : color.map((value) => (Math.round(Math.sqrt(Math.max(value, 0)) * 16) / 16) ** 2);

export const reflectance = (color: Vec3): Vec3 => min(max(color, ZERO), ONE);

export function glowing(radiance: Vec3): Pick<MaterialFactors, 'emissive' | 'emissiveStrength'> {
  const emissiveStrength = Math.max(maxComponent(radiance), 1);
  return { emissive: scale(max(radiance, ZERO), 1 / emissiveStrength), emissiveStrength };
}

/** For UVs whose v runs up the image: they are scaled, turned counter-clockwise (in radians), and moved. */
export function uvTransform(
  [scaleU, scaleV]: readonly number[],
  angle: number,
  [offsetU, offsetV]: readonly number[],
): Texture['transform'] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [a, b, d, e] = [cos * scaleU, -sin * scaleV, sin * scaleU, cos * scaleV];
  return [a, 0 - b, b + offsetU, 0 - d, e, 1 - e - offsetV];
}

const [PLAIN, PAINTED] = [plainMaterial(), paintedMaterial()];
const whitened = new WeakMap<SourceMaterial, SourceMaterial>();

/** A grey is what the program gave the material unasked, and would only darken vertex colours. */
function underPaint(material: SourceMaterial): SourceMaterial {
  const { x, y, z } = material.baseColor;
  return kept(whitened, material, () => ({ ...material, ...(x === y && y === z && { baseColor: ONE }) }));
}

/**
 * For formats whose materials do not say whether vertex colours apply. Beside a texture, those are a game's masks or
 * the same picture over again. `uvSetOf` tells which of the mesh's UV sets a map means by a name.
 */
export function facesIn(
  given: SourceMaterial | undefined,
  polygons: PolygonMesh,
  faces: Int32Array,
  uvSetOf: (name: string) => number,
): { geometry: FaceSelection; material: SourceMaterial } {
  const withColors = polygons.colors !== undefined && !(given?.maps?.color ?? given?.maps?.opacity);
  const material = withColors ? underPaint(given ?? PAINTED) : (given ?? PLAIN);
  return { geometry: { polygons, faces, withColors, uvSets: uvNamesOf(material).map(uvSetOf) }, material };
}
