// USD materials in glTF's terms: UsdPreviewSurface, and failing that the main inputs of MaterialX's and Omniverse's
// usual surfaces.
import { clamp, saturate, square } from '../../math/scalar.ts';
import { maxComponent, scale } from '../../math/vector.ts';
import type { Material, Texture, TextureSlot } from '../../scene/material.ts';
import { plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import type { Layers } from './layers.ts';
import type { Prim } from './prim.ts';
import { idOf, ShaderInputs, type Input } from './shader-inputs.ts';
import { ShaderMaps, type Fitted } from './shader-maps.ts';

export interface Look {
  readonly material: Material;
  /** The primvars of the material's first and second set of UVs. */
  readonly uvs: readonly string[];
  /** The primvar that gives the colour, if one does. */
  readonly color?: string;
}

type Role =
  | 'color'
  | 'glow'
  | 'glowStrength'
  | 'metallic'
  | 'roughness'
  | 'opacity'
  | 'normal'
  | 'ior'
  | 'coat'
  | 'coatRoughness'
  | 'transmission';

interface SurfaceKind {
  readonly id: RegExp;
  /** The names that each input may have, between spaces. */
  readonly inputs: Readonly<Partial<Record<Role, string>>>;
  readonly defaults: {
    readonly color: number;
    readonly roughness: number;
    readonly glow: number;
    readonly glowStrength: number;
  };
}

const KINDS: readonly SurfaceKind[] = [
  {
    id: /UsdPreviewSurface/,
    inputs: {
      color: 'diffuseColor',
      glow: 'emissiveColor',
      metallic: 'metallic',
      roughness: 'roughness',
      opacity: 'opacity',
      normal: 'normal',
      ior: 'ior',
      coat: 'clearcoat',
      coatRoughness: 'clearcoatRoughness',
    },
    defaults: { color: 0.18, roughness: 0.5, glow: 0, glowStrength: 1 },
  },
  {
    id: /^ND_(standard_surface|open_pbr_surface)/,
    inputs: {
      color: 'base_color',
      glow: 'emission_color',
      glowStrength: 'emission emission_luminance',
      metallic: 'metalness base_metalness',
      roughness: 'specular_roughness',
      opacity: 'opacity geometry_opacity',
      normal: 'normal geometry_normal',
      ior: 'specular_IOR specular_ior',
      coat: 'coat coat_weight',
      coatRoughness: 'coat_roughness',
      transmission: 'transmission transmission_weight',
    },
    defaults: { color: 0.8, roughness: 0.25, glow: 1, glowStrength: 0 },
  },
  {
    id: /^OmniPBR/,
    inputs: {
      color: 'diffuse_texture diffuse_color_constant',
      metallic: 'metallic_texture metallic_constant',
      normal: 'normalmap_texture',
      roughness: 'reflectionroughness_texture reflection_roughness_constant',
    },
    defaults: { color: 0.2, roughness: 0.5, glow: 0, glowStrength: 0 },
  },
];

export class Materials {
  readonly #inputs: ShaderInputs;
  readonly #maps = new ShaderMaps();
  readonly #reading: Reading;

  constructor(stage: Prim, layers: Layers, reading: Reading) {
    this.#inputs = new ShaderInputs(stage, layers, reading);
    this.#reading = reading;
  }

  /** Undefined, with a warning, for a material with no surface that we know. */
  async read(material: Prim): Promise<Look | undefined> {
    const outputs = material.propertyNames
      .filter((name) => /^outputs:(\w+:)?surface$/.test(name))
      .sort((a, b) => a.length - b.length);
    const shaders = [
      ...outputs.flatMap((name) => this.#inputs.source(material, name)?.prim ?? []),
      ...material.children.values(),
    ];
    for (const kind of KINDS) {
      const shader = shaders.find((each) => kind.id.test(idOf(each)));
      if (shader) return this.#surface(material.name, shader, kind);
    }
    this.#reading.warn(`Left out the material ${material.name}, which has no UsdPreviewSurface.`);
    return undefined;
  }

  async #surface(name: string, shader: Prim, { inputs, defaults }: SurfaceKind): Promise<Look> {
    const read = async (names = ''): Promise<Input> => {
      for (const each of names.split(' ')) {
        const input = await this.#inputs.read(shader, each);
        if (input.sampler ?? input.value ?? input.primvar) return input;
      }
      return {};
    };
    const amount = ({ value, sampler }: Input, fallback: number): number =>
      sampler ? 1 : saturate(value?.[0] ?? fallback);
    const constant = async (names: string | undefined, fallback: number): Promise<number> =>
      (await read(names)).value?.[0] ?? fallback;
    const [color, opacity, roughness] = [
      await read(inputs.color),
      await read(inputs.opacity),
      await read(inputs.roughness),
    ];
    const [coat, coatRoughness, transmission] = [
      await read(inputs.coat),
      await read(inputs.coatRoughness),
      await read(inputs.transmission),
    ];
    const isSpecular = (await constant('useSpecularWorkflow', 0)) > 0;
    const metallic = isSpecular ? {} : await read(inputs.metallic);
    const [ior, cutoff] = [clamp(await constant(inputs.ior, 1.5), 1, 4), await constant('opacityThreshold', 0)];

    const maps = this.#maps;
    const base = maps.color(color, [color.primvar ? 0.55 : defaults.color], opacity.sampler);
    const glow = maps.color(await read(inputs.glow), [defaults.glow]);
    const highlight = isSpecular ? maps.color(await read('specularColor'), [0]) : undefined;
    const normals = maps.normals((await read(inputs.normal)).sampler);
    const { textures, uvs } = placed({
      baseColor: base.map,
      metallicRoughness: maps.data([undefined, roughness.sampler, metallic.sampler]),
      normal: normals.map,
      emissive: glow.map,
      specularColor: highlight?.map,
      clearcoat: maps.data([coat.sampler]),
      clearcoatRoughness: maps.data([undefined, coatRoughness.sampler]),
      transmission: maps.data([transmission.sampler]),
    });

    const alpha = base.alpha * amount(opacity, 1);
    const emission = scale(glow.factor, Math.max(await constant(inputs.glowStrength, defaults.glowStrength), 0));
    const emissiveStrength = Math.max(maxComponent(emission), 1);
    const material: Material = {
      ...plainMaterial(name, base.factor),
      textures,
      alpha,
      alphaMode: alpha === 1 && !opacity.sampler ? 'opaque' : cutoff > 0 ? 'mask' : 'blend',
      alphaCutoff: cutoff > 0 ? saturate(cutoff) : 0.5,
      metallic: amount(metallic, 0),
      roughness: amount(roughness, defaults.roughness),
      emissive: scale(emission, 1 / emissiveStrength),
      emissiveStrength,
      normalScale: normals.strength,
      ior,
      clearcoat: amount(coat, 0),
      clearcoatRoughness: amount(coatRoughness, 0.01),
      transmission: amount(transmission, 0),
      solid: amount(transmission, 0) > 0,
      // USD gives the reflectance head on, and glTF its ratio to what the index of refraction gives.
      ...(highlight && { ior: 1.5, specularColor: scale(highlight.factor, square(2.5 / 0.5)) }),
    };
    return { material, uvs, color: color.primvar };
  }
}

/** A mesh has two sets of UVs at most. */
function placed(maps: Partial<Record<TextureSlot, Fitted>>): { textures: Material['textures']; uvs: string[] } {
  const used = Object.entries(maps).flatMap(([slot, map]) => (map ? [{ slot, ...map }] : []));
  const uvs = [...new Set(used.map(({ sampler }) => sampler.uvName))].slice(0, 2);
  const textures = used.map(({ slot, sampler, image }): [string, Texture] => [
    slot,
    { ...sampler.texture, image, uvSet: sampler.uvName === uvs[1] ? 1 : 0 },
  ]);
  return { textures: Object.fromEntries(textures), uvs };
}
