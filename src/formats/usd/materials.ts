// USD materials in glTF's terms: UsdPreviewSurface, and failing that the main inputs of MaterialX's and Omniverse's
// usual surfaces.
import { kept } from '../../math/kept.ts';
import { clamp, lerp, saturate, square } from '../../math/scalar.ts';
import { ONE, scale, type Vec3 } from '../../math/vector.ts';
import { MATERIALX_AS_PREVIEW } from '../legacy/materialx.ts';
import { plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { colorOf, glowing, type SourceMap, type SourceMaterial } from '../source/material.ts';
import type { Layers } from './layers.ts';
import { MATERIALX, readMaterialX } from './materialx.ts';
import { identityOf } from './meshes.ts';
import type { Prim } from './prim.ts';
import { idOf, ShaderInputs, type Input, type UsdMaterial } from './shader-inputs.ts';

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
  { id: MATERIALX, ...MATERIALX_AS_PREVIEW },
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
      if (!shader) continue;
      const { material: surface, ...feeds } =
        kind.id === MATERIALX && !this.#reading.repeats('simple shaders')
          ? await readMaterialX(material.name, shader, this.#inputs, this.#reading)
          : await this.#surface(material.name, shader, kind);
      const displacement = await this.#displacement(material, shader);
      return { material: { ...surface, maps: { ...surface.maps, displacement } }, ...feeds };
    }
    this.#reading.warn(`Left out the material ${material.name}, which has no UsdPreviewSurface.`);
    return undefined;
  }

  /** MaterialX has a shader for it, and a preview surface an input. */
  async #displacement(material: Prim, surface: Prim): Promise<SourceMap | undefined> {
    if (this.#reading.repeats('no displacement')) return undefined;
    const shader = this.#inputs.source(material, 'outputs:mtlx:displacement')?.prim ?? surface;
    const { map, value } = await this.#inputs.read(shader, 'displacement');
    if (value?.[0] || idOf(shader).endsWith('vector3')) {
      this.#reading.warn('Left out displacement by a constant or by vectors.');
      return undefined;
    }
    const [gain] = (shader === surface ? undefined : (await this.#inputs.read(shader, 'scale')).value) ?? [1];
    const [height, base] = [gain * (map?.scale?.[0] ?? 1), gain * (map?.bias?.[0] ?? 0)];
    return map && height !== 0 ? { ...map, scale: [height], bias: [base] } : undefined;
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
    const isPresence = shader.text('inputs:opacityMode') === 'presence' || this.#reading.repeats('simple shaders');
    const isClear = material.alphaMode === 'blend' && !opacity.map && !opacity.primvar && !isPresence;
    return { material: isClear ? withFullHighlights(material) : material, primvars };
  }
}

/**
 * A preview surface's opacity thins its colour, and leaves its reflections whole. So the share of the light that it
 * would reflect head on always meets the surface, which reflects so much the more.
 */
function withFullHighlights(material: SourceMaterial): SourceMaterial {
  const reflectance = (1 - material.metallic) * square((material.ior - 1) / (material.ior + 1));
  const alpha = lerp(material.alpha, 1, reflectance);
  return alpha > 0 ? { ...material, alpha, specularColor: scale(material.specularColor, 1 / alpha) } : material;
}
