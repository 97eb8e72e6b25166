// USD materials in glTF's terms: UsdPreviewSurface, and failing that the main inputs of MaterialX's and Omniverse's
// usual surfaces.
import { kept } from '../../math/kept.ts';
import { clamp, saturate, square } from '../../math/scalar.ts';
import { ONE, scale, type Vec3 } from '../../math/vector.ts';
import { plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { colorOf, glowing, type SourceMaterial } from '../source/material.ts';
import type { Layers } from './layers.ts';
import { identityOf } from './meshes.ts';
import type { Prim } from './prim.ts';
import { idOf, ShaderInputs, type Input } from './shader-inputs.ts';

/** The names of the primvars that feed a material's inputs. */
export type Primvars = Partial<Record<'color' | 'opacity' | 'emissive' | 'roughness' | 'metallic', string>>;

export interface UsdMaterial {
  readonly material: SourceMaterial;
  readonly primvars: Primvars;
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
  readonly #known = new Map<Prim, UsdMaterial | undefined>();
  /** Copies of one asset have a Material prim each, with the same content. */
  readonly #alike = new Map<string, UsdMaterial>();
  readonly #reading: Reading;

  constructor(stage: Prim, layers: Layers, reading: Reading) {
    this.#inputs = new ShaderInputs(stage, layers, reading);
    this.#reading = reading;
  }

  /** Undefined, with a warning, for a material with no surface that we know. */
  async read(material: Prim): Promise<UsdMaterial | undefined> {
    if (!this.#known.has(material)) {
      const read = await this.#read(material);
      const key = JSON.stringify(read, (name, value: unknown) => (name === 'image' ? identityOf(value) : value));
      this.#known.set(material, read && kept(this.#alike, key, () => read));
    }
    return this.#known.get(material);
  }

  async #read(material: Prim): Promise<UsdMaterial | undefined> {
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

  async #surface(name: string, shader: Prim, { inputs, defaults }: SurfaceKind): Promise<UsdMaterial> {
    const read = async (names = ''): Promise<Input> => {
      for (const each of names.split(' ')) {
        const input = await this.#inputs.read(shader, each);
        if (input.map ?? input.value ?? input.primvar) return input;
      }
      return {};
    };
    const amount = ({ value, map }: Input, fallback: number): number => (map ? 1 : saturate(value?.[0] ?? fallback));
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

    const [glow, highlight] = [await read(inputs.glow), isSpecular ? await read('specularColor') : undefined];
    const maps = {
      color: color.map,
      opacity: opacity.map,
      roughness: roughness.map,
      metallic: metallic.map,
      normal: (await read(inputs.normal)).map,
      emissive: glow.map,
      specular: highlight?.map,
      coat: coat.map,
      coatRoughness: coatRoughness.map,
      transmission: transmission.map,
    };
    const tint = ({ value, map }: Input, fallback: number): Vec3 => (map ? ONE : colorOf(value ?? [fallback]));
    const alpha = amount(opacity, 1);
    const strength = Math.max(await constant(inputs.glowStrength, defaults.glowStrength), 0);
    const material: SourceMaterial = {
      ...plainMaterial(name, tint(color, color.primvar ? 0.55 : defaults.color)),
      ...glowing(scale(tint(glow, defaults.glow), strength)),
      maps,
      alpha,
      statesAlphaMode: true,
      alphaMode: alpha === 1 && !opacity.map ? 'opaque' : cutoff > 0 ? 'mask' : 'blend',
      alphaCutoff: cutoff > 0 ? saturate(cutoff) : 0.5,
      metallic: amount(metallic, 0),
      roughness: amount(roughness, defaults.roughness),
      ior,
      clearcoat: amount(coat, 0),
      clearcoatRoughness: amount(coatRoughness, 0.01),
      transmission: amount(transmission, 0),
      solid: amount(transmission, 0) > 0,
      // USD gives the reflectance head on, and glTF its ratio to what the index of refraction gives.
      ...(highlight && { ior: 1.5, specularColor: scale(tint(highlight, 0), square(2.5 / 0.5)) }),
    };
    const primvars = {
      color: color.primvar,
      opacity: opacity.primvar,
      emissive: glow.primvar,
      roughness: roughness.primvar,
      metallic: metallic.primvar,
    };
    return { material, primvars };
  }
}
