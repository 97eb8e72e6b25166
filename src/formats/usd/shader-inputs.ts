// Follows a shader's input through node graphs and connections, to a constant, an image or a primvar.
import { radians } from '../../math/scalar.ts';
import type { Texture } from '../../scene/material.ts';
import type { ImageUse } from '../images/header.ts';
import type { Reading } from '../reading/reading.ts';
import { plainMap, uvTransform, type SourceMap, type SourceMaterial, type SourceWrap } from '../source/material.ts';
import { isNumbers, type Value } from './layer.ts';
import type { Layers } from './layers.ts';
import type { Prim } from './prim.ts';

/** An attribute that holds a value, or a shader's output. */
export interface Source {
  readonly prim: Prim;
  readonly name: string;
}

/** The names of the primvars that feed a material's inputs. */
export type Primvars = Partial<Record<'color' | 'opacity' | 'emissive' | 'roughness' | 'metallic', string>>;

export interface UsdMaterial {
  readonly material: SourceMaterial;
  readonly primvars: Primvars;
  /** What the primvar that feeds its emission is multiplied by. */
  readonly glowStrength?: number;
}

export interface Input {
  /** Three numbers, even for a scalar. */
  readonly value?: readonly number[];
  readonly map?: SourceMap;
  readonly primvar?: string;
}

const LONGEST_CHAIN = 32;
const WRAPS: Readonly<Record<string, SourceWrap>> = {
  clamp: 'clamp',
  black: 'border',
  constant: 'border',
  mirror: 'mirror',
};
const IMAGE = /^(ND_)?UsdUVTexture|^ND_(tiled|gltf_)?image_/;
const PRIMVAR = /^(ND_)?UsdPrimvarReader|^ND_geompropvalue/;
const COORDINATES = /PrimvarReader|^ND_(geompropvalue|texcoord)/;
/** MaterialX nodes that only change a value's type or space. */
const CONVERSION = /^ND_(convert|normalmap|dot)/;

export const idOf = (shader: Prim): string =>
  shader.text('info:id') ?? shader.text('info:mdl:sourceAsset:subIdentifier') ?? '';

function numbersOf(value: Value | undefined): number[] | undefined {
  const numbers =
    typeof value === 'number' ? [value, value, value] : isNumbers(value) ? Array.from(value.subarray(0, 4)) : [];
  return numbers.length > 0 && numbers.every(Number.isFinite) ? numbers : undefined;
}

export class ShaderInputs {
  readonly #stage: Prim;
  readonly #layers: Layers;
  readonly #reading: Reading;

  constructor(stage: Prim, layers: Layers, reading: Reading) {
    this.#stage = stage;
    this.#layers = layers;
    this.#reading = reading;
  }

  /** A connection that leads to nothing leaves the attribute its own value. */
  source(prim: Prim, name: string, depth = 0): Source | undefined {
    if (prim.type === 'Shader' && name.startsWith('outputs:')) {
      return CONVERSION.test(idOf(prim)) && depth < LONGEST_CHAIN
        ? this.source(prim, 'inputs:in', depth + 1)
        : { prim, name };
    }
    const [target] = prim.targets(name);
    const next = depth < LONGEST_CHAIN ? this.#stage.find(target) : undefined;
    const connected = next && this.source(next, target.split('.')[1] ?? 'outputs:out', depth + 1);
    return connected ?? (prim.value(name) === undefined ? undefined : { prim, name });
  }

  async read(shader: Prim, input: string): Promise<Input> {
    const source = this.source(shader, `inputs:${input}`);
    if (!source) return {};
    const use = /color|diffuse/i.test(input) ? 'color' : input === 'displacement' ? 'height' : 'data';
    const unconnected = { value: numbersOf(shader.value(`inputs:${input}`)) };
    const { prim, name } = source;
    if (prim.samples(name)) this.#reading.warn('Left out the animation of materials.');
    // MDL materials name their images directly.
    if (prim.text(name)) return { map: await this.#map(shader, source, 'rgb', use) };
    if (!name.startsWith('outputs:')) return { value: numbersOf(prim.value(name)) };

    const fallback = this.#numbers(prim, 'fallback') ?? this.#numbers(prim, 'default');
    if (PRIMVAR.test(idOf(prim))) return { primvar: this.#primvarName(prim), value: fallback };
    if (IMAGE.test(idOf(prim))) {
      const map = await this.#map(prim, this.source(prim, 'inputs:file'), name.slice('outputs:'.length), use);
      if (map || !fallback || this.#reading.repeats('simple shaders')) return map ? { map } : unconnected;
      const channel = 'rgba'.indexOf(name.slice('outputs:'.length).replace('rgb', '?'));
      return { value: numbersOf(fallback[channel]) ?? fallback };
    }
    if (idOf(prim).startsWith('ND_constant')) return { value: this.#numbers(prim, 'value') };
    this.#reading.warn(`Left out the shader node ${idOf(prim) || prim.name}.`);
    return unconnected;
  }

  #value(shader: Prim, input: string): Value | undefined {
    const source = this.source(shader, `inputs:${input}`);
    return source?.prim.value(source.name);
  }

  #numbers(shader: Prim, input: string): number[] | undefined {
    return numbersOf(this.#value(shader, input));
  }

  #primvarName(reader: Prim): string {
    return String(this.#value(reader, 'varname') ?? this.#value(reader, 'geomprop') ?? '');
  }

  async #map(node: Prim, file: Source | undefined, output: string, use: ImageUse): Promise<SourceMap | undefined> {
    const [asset, layer] = [file?.prim.text(file.name), file?.prim.layerOf(file.name)];
    if (!file || !asset || !layer) return undefined;
    const image = await this.#layers.image(asset, layer, use);
    if (!image) return undefined;

    const single = ['r', 'g', 'b', 'a'].indexOf(output);
    const channels = single < 0 ? [0, 1, 2] : [single, single, single];
    const ofChannels = (input: string, fallback: number): number[] =>
      channels.map((channel) => this.#numbers(node, input)?.[channel] ?? fallback);
    const wrap = (...inputs: string[]): SourceWrap =>
      WRAPS[inputs.map((input) => this.#value(node, input)).join('')] ?? 'repeat';
    const space = [this.#value(node, 'sourceColorSpace'), file.prim.propertyMetadata(file.name, 'colorSpace')].find(
      (each) => each && each !== 'auto',
    );
    const { uvName, transform } = this.#coordinates(node);
    return {
      ...plainMap(image),
      wrapU: wrap('wrapS', 'uaddressmode'),
      wrapV: wrap('wrapT', 'vaddressmode'),
      transform,
      uvName,
      channels,
      scale: ofChannels('scale', 1),
      bias: ofChannels('bias', 0),
      // The decoder has put an EXR's linear values in the form that their use wants.
      isSrgb: space && !/\.exr$/i.test(asset) ? /^srgb/i.test(String(space)) : undefined,
    };
  }

  #coordinates(image: Prim): { uvName: string; transform: Texture['transform'] } {
    const feeder = (this.source(image, 'inputs:st') ?? this.source(image, 'inputs:texcoord'))?.prim;
    const placer = feeder && idOf(feeder).includes('UsdTransform2d') ? feeder : undefined;
    const reader = placer ? this.source(placer, 'inputs:in')?.prim : feeder;
    const [su, sv] = (placer ? this.#numbers(placer, 'scale') : this.#numbers(image, 'uvtiling')) ?? [1, 1];
    const offset = this.#reading.repeats('simple shaders') ? undefined : this.#numbers(image, 'uvoffset');
    const [tu, tv] = (placer ? this.#numbers(placer, 'translation') : offset?.map((each) => -each)) ?? [0, 0];
    if (reader?.type === 'Shader' && reader !== image && !COORDINATES.test(idOf(reader)))
      this.#reading.warn(`Left out the shader node ${idOf(reader) || reader.name}.`);
    const angle = radians((placer && this.#numbers(placer, 'rotation')?.[0]) ?? 0);
    return { uvName: reader ? this.#primvarName(reader) : '', transform: uvTransform([su, sv], angle, [tu, tv]) };
  }
}
