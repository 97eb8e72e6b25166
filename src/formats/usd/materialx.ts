// MaterialX's Standard Surface and OpenPBR, as USD carries them.
import type { Vec3 } from '../../math/vector.ts';
import type { Reading } from '../reading/reading.ts';
import { colorOf, withMaps } from '../source/material.ts';
import { glowStrengthOf, PHYSICAL_NAMES, physicalSurface, type Quantity } from '../source/physical.ts';
import type { Prim } from './prim.ts';
import { idOf, type Input, type ShaderInputs, type UsdMaterial } from './shader-inputs.ts';

export const MATERIALX = /^ND_(standard_surface|open_pbr_surface)/;

/** What each specification gives an input that the file leaves out. */
const STANDARD_SURFACE = { color: 0.8, roughness: 0.2, emission: 0, emissionColor: 1, coatRoughness: 0.1 };
const OPEN_PBR = {
  color: 0.8,
  roughness: 0.3,
  nits: 0,
  emissionColor: 1,
  film: 0,
  filmIor: 1.4,
  sheenRoughness: 0.5,
  subsurfaceColor: 0.8,
};

export async function readMaterialX(
  name: string,
  shader: Prim,
  reader: ShaderInputs,
  reading: Reading,
): Promise<UsdMaterial> {
  const defaults: Partial<Record<Quantity, number>> = idOf(shader).includes('open_pbr') ? OPEN_PBR : STANDARD_SURFACE;
  const inputs: Partial<Record<Quantity, Input>> = {};
  for (const input of shader.propertyNames.flatMap((each) => /^inputs:(.*)/.exec(each)?.[1] ?? [])) {
    const plain = input.toLowerCase().replaceAll('_', '');
    const [quantity] = Object.entries(PHYSICAL_NAMES).find(([, names]) => names.includes(plain)) ?? [];
    if (quantity) inputs[quantity as Quantity] = await reader.read(shader, input);
  }
  const valueOf = (quantity: Quantity): readonly number[] | undefined =>
    inputs[quantity]?.value ?? (quantity in defaults ? [defaults[quantity]!] : undefined);
  const number = (quantity: Quantity, usual: number): number => valueOf(quantity)?.[0] ?? usual;
  const color = (quantity: Quantity, usual: Vec3): Vec3 => colorOf(valueOf(quantity) ?? Object.values(usual));
  const given = {
    color: inputs.color?.map,
    opacity: inputs.opacity?.map,
    roughness: inputs.roughness?.map,
    metallic: inputs.metallic?.map,
    normal: (inputs.normal ?? inputs.bump)?.map,
    emissive: inputs.emissionColor?.map,
    specular: inputs.specularColor?.map,
    coat: inputs.coat?.map,
    coatRoughness: inputs.coatRoughness?.map,
    transmission: inputs.transmission?.map,
  };
  const varies = (quantity: Quantity): boolean => Boolean(inputs[quantity]?.map ?? inputs[quantity]?.primvar);
  if (varies('emission') || varies('specular'))
    reading.warn("Left out the maps of materials' emission and specular weights.");
  const constants = { number, color, varies };
  const { factors, maps } = physicalSurface(constants, given, number('roughness', 0), reading);
  const alphaMode = factors.alpha < 1 || maps.opacity ? 'blend' : 'opaque';
  return {
    material: { ...withMaps(name, { ...factors, alphaMode }, maps), statesAlphaMode: true },
    glowStrength: glowStrengthOf(constants),
    primvars: {
      emissive: inputs.emissionColor?.primvar,
      color: inputs.color?.primvar,
      opacity: inputs.opacity?.primvar,
      roughness: inputs.roughness?.primvar,
      metallic: inputs.metallic?.primvar,
    },
  };
}
