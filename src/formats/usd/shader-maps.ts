// Fits a shader's inputs into glTF's texture slots. An image is used as it is where it can be, and is otherwise baked
// into a new one.
import { saturate } from '../../math/scalar.ts';
import { linearOf, srgbOf } from '../../math/srgb.ts';
import { ONE, vec3, type Vec3 } from '../../math/vector.ts';
import type { Bitmap } from '../../scene/material.ts';
import { bake, type Texel } from '../images/bake.ts';
import { kept } from './layer.ts';
import type { Input, Sampler } from './shader-inputs.ts';

/** An image, placed as `sampler` is. */
export interface Fitted {
  readonly sampler: Sampler;
  readonly image: Bitmap;
}

const ALPHA = 3;

export const colorOf = ([x, y = x, z = x]: readonly number[]): Vec3 =>
  vec3(Math.max(x, 0), Math.max(y, 0), Math.max(z, 0));

/**
 * Where the file does not say, colours are taken to be sRGB and other data raw, as the programs that wrote it meant.
 */
function sampled({ channels, scale, bias, isSrgb }: Sampler, texel: Texel, i: number, isColor: boolean): number {
  const stored = texel[channels[i]];
  return ((isSrgb ?? isColor) && channels[i] !== ALPHA ? linearOf(stored) : stored) * scale[i] + bias[i];
}

const isPlainData = (sampler: Sampler, channel: number): boolean =>
  sampler.channels[0] === channel && sampler.bias[0] === 0 && (channel === ALPHA || !sampler.isSrgb);

export class ShaderMaps {
  /** Many materials may use the same images in the same way. */
  readonly #baked = new Map<string, Bitmap>();
  readonly #ids = new Map<Bitmap, number>();

  /** A colour, with `cover` in its alpha. `factor` and `alpha` multiply the map, if there is one. */
  color(
    { value, sampler }: Input,
    fallback: readonly number[],
    cover?: Sampler,
  ): { factor: Vec3; alpha: number; map?: Fitted } {
    const either = sampler ?? cover;
    const constant = sampler ? ONE : colorOf(value ?? fallback);
    if (!either) return { factor: constant, alpha: 1 };
    const isPlain =
      sampler?.channels[1] === 1 &&
      sampler.channels[0] === 0 &&
      sampler.isSrgb !== false &&
      sampler.bias.every((bias) => bias === 0);
    if (isPlain && (!cover || (cover.texture.image === sampler.texture.image && isPlainData(cover, ALPHA)))) {
      return {
        factor: colorOf(sampler.scale),
        alpha: saturate(cover?.scale[0] ?? 1),
        map: { sampler, image: sampler.texture.image },
      };
    }
    const image = this.#bake('color', [sampler, cover], ([color, mask], output) => {
      for (let i = 0; sampler && i < 3; i++) output[i] = srgbOf(sampled(sampler, color, i, true));
      if (cover) output[ALPHA] = sampled(cover, mask, 0, false);
    });
    return { factor: constant, alpha: 1, map: { sampler: either, image } };
  }

  /** Each of the samplers goes into the channel of its index, where the material's factor for it should be 1. */
  data(samplers: readonly (Sampler | undefined)[]): Fitted | undefined {
    const sampler = samplers.find(Boolean);
    if (!sampler) return undefined;
    const image = this.#bake('data', samplers, (texels, output) =>
      samplers.forEach((each, i) => (output[i] = each ? sampled(each, texels[i], 0, false) : 1)),
    );
    return { sampler, image };
  }

  /**
   * A normal map should have a scale of 2 and a bias of -1, but many are written with neither. A negative scale turns
   * an axis round.
   */
  normals(sampler: Sampler | undefined): { strength: number; map?: Fitted } {
    if (!sampler) return { strength: 1 };
    const { scale, bias, texture } = sampler;
    const flipped = (): Bitmap =>
      this.#bake('normals', [sampler], ([texel], output) =>
        scale.forEach((factor, i) => (output[i] = factor < 0 ? 1 - texel[i] : texel[i])),
      );
    return {
      strength: bias[0] === 0 ? 1 : Math.abs(scale[0]) / 2,
      map: { sampler, image: scale.some((factor) => factor < 0) ? flipped() : texture.image },
    };
  }

  #bake(purpose: string, samplers: readonly (Sampler | undefined)[], shade: Parameters<typeof bake>[1]): Bitmap {
    const key = JSON.stringify([
      purpose,
      samplers.map((each) => each && { ...each, texture: kept(this.#ids, each.texture.image, () => this.#ids.size) }),
    ]);
    return kept(this.#baked, key, () =>
      bake(
        samplers.map((each) => each?.texture.image),
        shade,
      ),
    );
  }
}
