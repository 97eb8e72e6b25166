// Fits a material's texture maps, each a picture of one quantity, into the slots and channels that a Material has.
import { max, maxComponent, min, ONE, scale, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Bitmap, Material, MaterialFactors, Texture, TextureSlot } from '../../scene/material.ts';
import { bake, hasTransparency } from '../images/bake.ts';
import { isNormalMap, normalsOfHeights } from '../images/bump.ts';
import { coverageOf } from '../images/coverage.ts';

export interface MapTexture extends Omit<Texture, 'uvSet'> {
  /** What the file calls the UV set. */
  readonly uvName: string;
  /** For a map of one number, that it holds 1 minus the number: gloss for roughness, or transparency for opacity. */
  readonly isInverted?: boolean;
}

export type Maps = Partial<
  Record<'color' | 'opacity' | 'roughness' | 'metallic' | 'normal' | 'bump' | 'emissive' | 'specular', MapTexture>
>;

/** A material, with the names of the UV sets that its textures' `uvSet` counts among. */
export interface Look {
  readonly material: Material;
  readonly uvNames: readonly string[];
}

const ALPHA = 3;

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

/** Leaves and hair are mostly clear or solid. An alpha that games have packed with gloss is mostly in between. */
export function isCutOut({ data }: Bitmap, channel: number): boolean {
  let [clear, solid] = [0, 0];
  for (let i = channel; i < data.length; i += 4) {
    if (data[i] < 16) clear++;
    if (data[i] > 239) solid++;
  }
  return clear > 0 && solid > 0 && clear + solid > 0.8 * (data.length / 4);
}

/** An opacity that is zero throughout was meant as a transparency. */
function modeOf(image: Bitmap): MaterialFactors['alphaMode'] {
  const coverage = coverageOf(image, ALPHA);
  return coverage === 'empty' || !hasTransparency(image) ? 'opaque' : coverage === 'cut-out' ? 'mask' : 'blend';
}

export class MapFitter {
  readonly #ids = new Map<Bitmap | undefined, number>();
  readonly #images = new Map<string, Bitmap | undefined>();

  /** A colour map multiplies its factor. Maps of opacity, roughness and metal stand in place of theirs. */
  fit(name: string, factors: MaterialFactors, maps: Maps): Look {
    const uvNames: string[] = [];
    const textures: Partial<Record<TextureSlot, Texture>> = {};
    const put = (slot: TextureSlot, map: MapTexture | undefined, image = map?.image): void => {
      if (!map || !image) return;
      const { uvName, wrapU, wrapV, filter, transform } = map;
      if (!uvNames.includes(uvName) && uvNames.length < 2) uvNames.push(uvName);
      textures[slot] = { image, uvSet: uvNames[1] === uvName ? 1 : 0, wrapU, wrapV, filter, transform };
    };
    const { color, opacity, roughness, metallic, normal, bump } = maps;
    put('baseColor', color ?? opacity, this.#withOpacity(maps));
    put('metallicRoughness', roughness ?? metallic, this.#finish(maps));
    put('normal', normal ?? bump, normal?.image ?? (bump && this.#normals(bump.image)));
    put('emissive', maps.emissive);
    put('specularColor', maps.specular);

    const cutsOut =
      color && this.#made('cut-out', [color.image], () => (isCutOut(color.image, ALPHA) ? color.image : undefined));
    const alpha = opacity ? 1 : factors.alpha;
    const alphaMode =
      alpha < 1 ? 'blend' : (opacity ?? cutsOut) && textures.baseColor ? modeOf(textures.baseColor.image) : 'opaque';
    const replaced = { ...(roughness && { roughness: 1 }), ...(metallic && { metallic: 1 }) };
    return { material: { ...factors, ...replaced, name, alpha, alphaMode, textures }, uvNames };
  }

  #withOpacity({ color, opacity }: Maps): Bitmap | undefined {
    if (!opacity) return color?.image;
    // Programs connect the colour map to opacity for its alpha, even if it has none.
    if (opacity.image === color?.image) return color.image;
    return this.#made(`opacity ${opacity.isInverted}`, [color?.image, opacity.image], (sources) => {
      const hasAlpha = hasTransparency(opacity.image);
      return bake(sources, ([paint, cover], output) => {
        output.set(paint);
        output[ALPHA] = hasAlpha ? cover[ALPHA] : opacity.isInverted ? 1 - cover[0] : cover[0];
      });
    });
  }

  #finish({ roughness, metallic }: Maps): Bitmap | undefined {
    if (!roughness && !metallic) return undefined;
    // One image for both is packed as in glTF. Otherwise the maps are grey, or have the number in red.
    const [roughChannel, metalChannel] = roughness?.image === metallic?.image ? [1, 2] : [0, 0];
    return this.#made(`finish ${roughness?.isInverted}`, [roughness?.image, metallic?.image], (sources) =>
      bake(sources, ([rough, metal], output) => {
        output[1] = roughness?.isInverted ? 1 - rough[roughChannel] : rough[roughChannel];
        output[2] = metal[metalChannel];
      }),
    );
  }

  /** Bump slots are meant for heights, but often hold normal maps, so the image decides. */
  #normals(image: Bitmap): Bitmap | undefined {
    return this.#made('normals', [image], () => (isNormalMap(image) ? image : normalsOfHeights(image, 0)));
  }

  /** Many materials often share their maps, and then share what is made of them. */
  #made(
    recipe: string,
    sources: (Bitmap | undefined)[],
    make: (sources: (Bitmap | undefined)[]) => Bitmap | undefined,
  ): Bitmap | undefined {
    for (const source of sources) if (!this.#ids.has(source)) this.#ids.set(source, this.#ids.size);
    const key = [recipe, ...sources.map((source) => this.#ids.get(source))].join();
    if (!this.#images.has(key)) this.#images.set(key, make(sources));
    return this.#images.get(key);
  }
}
