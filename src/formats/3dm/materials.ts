// Rhino's two kinds of material, the physically based and the older one, in glTF's terms.
import { saturate } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { maxComponent, mix, ONE, splat, vec3, type Vec3 } from '../../math/vector.ts';
import type { Bitmap, MaterialFactors } from '../../scene/material.ts';
import { dataUrlBytes } from '../reading/bytes.ts';
import { nameOf, normalizePath } from '../files/file-set.ts';
import { TextureLoader } from '../images/texture-loader.ts';
import { plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { plainMap, withMaps, type SourceMap, type SourceMaterial } from '../source/material.ts';
import type { Color, Rhino, RhinoFile, RhinoMaterial, TextureType } from './rhino.ts';

export const linearColor = ({ r, g, b }: Color, one = 255): Vec3 =>
  vec3(linearOf(r / one), linearOf(g / one), linearOf(b / one));

const glass = (transmission: number, ior: number): Partial<MaterialFactors> =>
  transmission > 0 ? { transmission: saturate(transmission), solid: ior > 1, ior: ior > 1 ? ior : 1.5 } : {};

function physicalFactors(source: ReturnType<RhinoMaterial['physicallyBased']>): Partial<MaterialFactors> {
  return {
    baseColor: linearColor(source.baseColor, 1),
    emissive: linearColor(source.emissionColor, 1),
    metallic: saturate(source.metallic),
    roughness: saturate(source.roughness),
    specular: saturate(2 * source.specular),
    clearcoat: saturate(source.clearcoat),
    clearcoatRoughness: saturate(source.clearcoatRoughness),
    sheenColor: splat(saturate(source.sheen)),
    sheenRoughness: 0.5,
    anisotropy: saturate(source.anisotropic),
    ...glass(1 - source.opacity, source.opacityIOR),
  };
}

/**
 * Rhino's metals are mirrors with no Fresnel effect. `shine` only sizes a highlight, so it never makes a mirror by
 * itself.
 */
function olderFactors(source: RhinoMaterial): Partial<MaterialFactors> {
  const transparency = saturate(source.transparency);
  const metallic = source.fresnelReflections || transparency > 0 ? 0 : saturate(source.reflectivity);
  const opaque = mix(linearColor(source.diffuseColor), linearColor(source.reflectionColor), metallic);
  return {
    baseColor: mix(opaque, linearColor(source.transparentColor), transparency),
    emissive: linearColor(source.emissionColor),
    metallic,
    roughness:
      (0.7 - 0.45 * saturate(source.shine / 255)) * (1 - 0.8 * saturate(source.reflectivity)) * (1 - transparency),
    ...glass(transparency, source.indexOfRefraction),
  };
}

export class RhinoMaterials {
  readonly #rhino: Rhino;
  readonly #file: RhinoFile;
  readonly #images: TextureLoader;

  constructor(rhino: Rhino, file: RhinoFile, reading: Reading) {
    this.#rhino = rhino;
    this.#file = file;
    this.#images = new TextureLoader(reading);
  }

  async read(source: RhinoMaterial): Promise<SourceMaterial> {
    const physical = source.physicallyBased();
    const factors = { ...plainMaterial(), ...(physical.supported ? physicalFactors(physical) : olderFactors(source)) };
    const load = (type: TextureType): Promise<SourceMap | undefined> => this.#map(source, type);
    const maps = {
      color: await load('Diffuse'),
      opacity: await load('Transparency'),
      bump: await load('Bump'),
      emissive: await load('PBR_Emission'),
      roughness: await load('PBR_Roughness'),
      metallic: await load('PBR_Metallic'),
    };
    const changed = {
      ...factors,
      ...(maps.color && { baseColor: ONE }),
      ...(maps.emissive && maxComponent(factors.emissive) === 0 && { emissive: ONE }),
    };
    return withMaps(source.name || 'Material', changed, maps);
  }

  async #map(source: RhinoMaterial, type: TextureType): Promise<SourceMap | undefined> {
    const texture = source.getTexture(this.#rhino.TextureType[type]);
    const image = texture?.enabled && texture.fileName ? await this.#image(texture.fileName) : undefined;
    if (!texture || !image) return undefined;
    // Rhino's v runs up the image, and ours down.
    const { 0: a, 1: d, 4: b, 5: e, 12: c, 13: f } = texture.uvwTransform.toFloatArray(false);
    const [wrapU, wrapV] = [texture.wrapU, texture.wrapV].map((mode) =>
      mode === this.#rhino.TextureUvwWrapping.Clamp ? 'clamp' : 'repeat',
    );
    return { ...plainMap(image), wrapU, wrapV, transform: [a, -b, b + c, -d, e, 1 - e - f] };
  }

  /** Rhino usually saves a copy of each texture in the file, under the path that it had. */
  #image(reference: string): Promise<Bitmap | undefined> {
    const shortName = (path: string): string => nameOf(normalizePath(path)).toLowerCase();
    const paths = this.#file.embeddedFilePaths();
    const embedded =
      paths.find((path) => path === reference) ?? paths.find((path) => shortName(path) === shortName(reference));
    if (embedded === undefined) return this.#images.file(reference);
    return this.#images.load(normalizePath(embedded), async () =>
      dataUrlBytes(`data:;base64,${this.#file.getEmbeddedFileAsBase64(embedded)}`),
    );
  }
}
