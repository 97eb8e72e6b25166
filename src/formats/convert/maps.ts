// Fits a material's maps into the slots and channels that a Material has. An image is used as it is where it can be,
// and is otherwise baked into a new one.
import { kept } from '../../math/kept.ts';
import { saturate } from '../../math/scalar.ts';
import { linearOf, srgbOf } from '../../math/srgb.ts';
import { mul, ONE, scale, splat, type Vec3 } from '../../math/vector.ts';
import type { Bitmap, Material, Texture, TextureSlot } from '../../scene/material.ts';
import { quoted } from '../errors.ts';
import { bake, hasTransparency, type Texel } from '../images/bake.ts';
import { isNormalMap, normalsOfHeights } from '../images/bump.ts';
import { coverageOf, isOpacity } from '../images/coverage.ts';
import type { Reading } from '../reading/reading.ts';
import {
  ALPHA,
  colorOf,
  glowing,
  uvNamesOf,
  type Maps,
  type SourceMap,
  type SourceMaterial,
} from '../source/material.ts';
import { roughnessOfExponent } from '../source/shininess.ts';
import { withPlacedImage, type PlacedMap } from './placing.ts';

/** An image, and the factor that makes it the quantity. */
interface FittedColor {
  readonly image: Bitmap | undefined;
  readonly factor: Vec3;
  readonly alpha: number;
}

/** The `i`th number of a map's quantity. */
export function sampled(map: SourceMap, texel: Texel, i = 0, isColor = false): number {
  const channel = map.channels?.[i] ?? i;
  const decoded = (map.isSrgb ?? isColor) && channel !== ALPHA ? linearOf(texel[channel]) : texel[channel];
  const value = decoded * (map.scale?.[i] ?? 1) + (map.bias?.[i] ?? 0);
  if (map.exponent !== undefined) return roughnessOfExponent(value * map.exponent, false);
  return map.isInverted && channel !== ALPHA ? 1 - value : value;
}

const isUnbiased = ({ bias = [] }: SourceMap): boolean => bias.every((each) => each === 0);

const isPlainColor = (map: SourceMap): boolean =>
  (!map.channels || (map.channels[0] === 0 && map.channels[1] === 1)) && map.isSrgb !== false && isUnbiased(map);

/** Chooses the channels that a file leaves open. */
export function withChannels({ opacity, roughness, metallic, ...others }: Maps): Maps {
  const from = (map: SourceMap | undefined, channel: number) => map && { ...map, channels: map.channels ?? [channel] };
  // Programs connect the colour map to opacity for its alpha, even if it has none.
  const hasAlpha =
    opacity && !opacity.channels && (opacity.image === others.color?.image || hasTransparency(opacity.image));
  // One image for both is packed as in glTF. Otherwise the maps are grey, or have the number in red.
  const isPacked = roughness?.image === metallic?.image;
  return {
    ...others,
    opacity: from(opacity, hasAlpha ? ALPHA : 0),
    roughness: from(roughness, isPacked ? 1 : 0),
    metallic: from(metallic, isPacked ? 2 : 0),
  };
}

const placing = ({ uvName, wrapU, wrapV, transform }: SourceMap): string => [uvName, wrapU, wrapV, transform].join();

const apartFrom = (first: SourceMap | undefined, second: PlacedMap | undefined): PlacedMap | undefined =>
  first && second && placing(first) !== placing(second) ? second : undefined;

export class MapFitter {
  readonly #reading: Reading;
  readonly #ids = new Map<unknown, number>();
  readonly #images = new Map<string, Bitmap>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  fit(source: SourceMaterial): Material {
    const { maps: given, statesAlphaMode, ...material } = source;
    if (!given) return material;
    const maps: Partial<Record<keyof Maps, PlacedMap>> = Object.fromEntries(
      Object.entries(withChannels(given)).map(([quantity, map]) => [
        quantity,
        map && withPlacedImage(map, quantity === 'opacity' ? 0 : 255),
      ]),
    );
    if (!statesAlphaMode && maps.opacity && !maps.opacity.isInverted && this.#isInvisible(source, maps.opacity))
      maps.opacity = undefined;
    const { roughness, metallic, normal, bump, coat, coatRoughness, transmission } = maps;
    const uvNames = uvNamesOf(source);
    const textures: Partial<Record<TextureSlot, Texture>> = {};
    const put = (slot: TextureSlot, map: PlacedMap | undefined, image: Bitmap | undefined): void => {
      if (!map || !image) return;
      const { uvName, wrapU, wrapV, filter, transform } = map;
      textures[slot] = { image, uvSet: uvNames[1] === uvName ? 1 : 0, wrapU, wrapV, filter, transform };
    };

    // Maps that share a slot share its placing, so one that lies otherwise takes a slot of its own.
    const [mask, metal] = [apartFrom(maps.color, maps.opacity), apartFrom(roughness, metallic)];
    const base = this.color(maps.color, mask ? undefined : maps.opacity, { isSolid: mask !== undefined });
    const cover = mask ? this.color(undefined, mask) : base;
    const [highlight, sheen] = [maps.specular, maps.sheen].map((map) => this.color(map));
    const glow = this.color(maps.emissive, undefined, { isLight: true });
    put('baseColor', maps.color ?? maps.opacity, base.image);
    put('opacity', mask, cover.image);
    put('metallicRoughness', roughness ?? metallic, this.#data([undefined, roughness, metal ? undefined : metallic]));
    put('metallic', metal, this.#data([undefined, undefined, metal]));
    put('normal', normal ?? bump, normal ? this.#normals(normal) : bump && this.#bumps(bump));
    put('emissive', maps.emissive, glow.image);
    put('specularColor', maps.specular, highlight.image);
    put('sheenColor', maps.sheen, sheen.image);
    put('clearcoat', coat, this.#data([coat]));
    put('clearcoatRoughness', coatRoughness, this.#data([undefined, coatRoughness]));
    put('transmission', transmission, this.#data([transmission]));

    return {
      ...material,
      ...(glow.image && glowing(scale(mul(material.emissive, glow.factor), material.emissiveStrength))),
      ...(roughness && { roughness: 1 }),
      ...(metallic && { metallic: 1 }),
      ...(coat && { clearcoat: 1 }),
      ...(coatRoughness && { clearcoatRoughness: 1 }),
      ...(transmission && { transmission: 1 }),
      // A normal map should have a scale of 2 and a bias of -1, but many are written with neither.
      ...(normal?.bias?.[0] && { normalScale: Math.abs(normal.scale?.[0] ?? 2) / 2 }),
      baseColor: mul(material.baseColor, base.factor),
      specularColor: mul(material.specularColor, highlight.factor),
      sheenColor: mul(material.sheenColor, sheen.factor),
      alpha: material.alpha * base.alpha,
      alphaMode: statesAlphaMode ? material.alphaMode : this.#alphaMode(source, maps, cover.image),
      textures,
    };
  }

  /** A colour, with `cover` in its alpha, or if `isSolid` with none. A light may be brighter than an image can hold. */
  color(map: SourceMap | undefined, cover?: SourceMap, { isSolid = false, isLight = false } = {}): FittedColor {
    if (!map && !cover) return { image: undefined, factor: ONE, alpha: 1 };
    const isOwnAlpha = cover
      ? cover.image === map?.image && cover.channels?.[0] === ALPHA && isUnbiased(cover)
      : !(isSolid && map && hasTransparency(map.image));
    if (map && isPlainColor(map) && isOwnAlpha)
      return { image: map.image, factor: colorOf(map.scale ?? [1]), alpha: saturate(cover?.scale?.[0] ?? 1) };
    const isCopied = map && isPlainColor(map) && !map.scale?.some((each) => each !== 1);
    const peaks = [0, 1, 2].map((i) => Math.max(map?.scale?.[i] ?? 1, 0) + (map?.bias?.[i] ?? 0));
    const peak = isLight ? Math.max(...peaks, 1) : 1;
    const image = this.#baked(`color ${peak}`, [map, cover], ([color, mask], output) => {
      for (let i = 0; map && i < 3; i++) output[i] = isCopied ? color[i] : srgbOf(sampled(map, color, i, true) / peak);
      if (cover) output[ALPHA] = sampled(cover, mask);
    });
    return { image, factor: splat(peak), alpha: 1 };
  }

  /** An opacity map blends. Without one, a colour map's alpha counts only if it looks like one. */
  #alphaMode(source: SourceMaterial, { color, opacity }: Maps, image: Bitmap | undefined): Material['alphaMode'] {
    if (source.alpha < 1 || (opacity && image && hasTransparency(image))) return 'blend';
    if (opacity || !color || this.#isInvisible(source, color)) return 'opaque';
    const coverage = coverageOf(color.image, ALPHA);
    if (coverage === 'solid' || !isOpacity(color.image, ALPHA)) return 'opaque';
    return coverage === 'cut-out' ? 'mask' : 'blend';
  }

  /** An opacity that is zero throughout was meant as a transparency, or as nothing. */
  #isInvisible({ name }: SourceMaterial, { image, channels = [ALPHA] }: SourceMap): boolean {
    if (coverageOf(image, channels[0]) !== 'empty') return false;
    this.#reading.warn(`The opacity of ${quoted(name)} was ignored, since it would make the whole surface invisible.`);
    return true;
  }

  /** Each of the maps goes into the channel of its index. */
  #data(maps: readonly (SourceMap | undefined)[]): Bitmap | undefined {
    if (!maps.some(Boolean)) return undefined;
    return this.#baked('data', maps, (texels, output) =>
      maps.forEach((map, i) => (output[i] = map ? sampled(map, texels[i]) : 1)),
    );
  }

  /** A negative scale turns an axis round. */
  #normals(map: SourceMap): Bitmap {
    const { scale: factors = [], image } = map;
    if (!factors.some((factor) => factor < 0)) return image;
    return this.#baked('normals', [map], ([texel], output) =>
      factors.forEach((factor, i) => (output[i] = factor < 0 ? 1 - texel[i] : texel[i])),
    );
  }

  /** Bump slots are meant for heights, but often hold normal maps, so the image decides. */
  #bumps(map: SourceMap): Bitmap {
    const { image, channels = [0] } = map;
    return this.#made('bumps', [map], () => (isNormalMap(image) ? image : normalsOfHeights(image, channels[0])));
  }

  #baked(purpose: string, maps: readonly (SourceMap | undefined)[], shade: Parameters<typeof bake>[1]): Bitmap {
    return this.#made(purpose, maps, () =>
      bake(
        maps.map((map) => map?.image),
        shade,
      ),
    );
  }

  /** Many materials often share their maps, and then share what is made of them. */
  #made(purpose: string, maps: readonly (SourceMap | undefined)[], make: () => Bitmap): Bitmap {
    const key = JSON.stringify([purpose, maps], (name, value: unknown) => {
      if (name === 'image') return kept(this.#ids, value, () => this.#ids.size);
      return /^(transform|uvName|wrap[UV])$/.test(name) ? undefined : value;
    });
    return kept(this.#images, key, make);
  }
}
