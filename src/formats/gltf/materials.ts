// A glTF material, with its extensions, as a Material.
import { clamp, saturate } from '../../math/scalar.ts';
import { max, min, ONE, scale, splat, ZERO, type Vec3 } from '../../math/vector.ts';
import {
  TEXTURE_SLOTS,
  type Material,
  type MaterialFactors,
  type Texture,
  type TextureSlot,
} from '../../scene/material.ts';
import { vec3Of } from './nodes.ts';
import type { GltfMaterial, TextureInfo } from './schema.ts';
import { fromSpecularGlossiness } from './specular-glossiness.ts';
import { texCoordOf, type Textures } from './textures.ts';

/** glTF lets an index of 0 stand for an infinite one, which reflects everything. */
const NEARLY_INFINITE_IOR = 1000;

const positive = (values: readonly number[]): Vec3 => max(vec3Of(values), ZERO);
const reflectance = (values: readonly number[]): Vec3 => min(positive(values), ONE);

function scatterOf({ extensions }: GltfMaterial): GltfMaterial['extensions']['KHR_materials_sss'] {
  return extensions.KHR_materials_volume_scatter ?? extensions.KHR_materials_scatter ?? extensions.KHR_materials_sss;
}

function scatteringOf(
  material: GltfMaterial,
): Pick<MaterialFactors, 'scatterColor' | 'scatterAnisotropy'> & Partial<MaterialFactors> {
  const scatter = scatterOf(material);
  if (!scatter) return { scatterColor: ZERO, scatterAnisotropy: 0 };
  const {
    multiscatterColorFactor,
    multiscatterColor,
    scatterColor,
    multiscatterColorTexture,
    scatterStrengthFactor,
    scatterDistance,
  } = scatter;
  const given = multiscatterColorFactor ?? multiscatterColor ?? scatterColor;
  // A texture or a strength stands for a colour, so with either the factor is white unless it is given.
  const color = given ? reflectance(given) : multiscatterColorTexture || scatterStrengthFactor ? ONE : ZERO;
  const attenuates = material.extensions.KHR_materials_volume.attenuationDistance > 0;
  return {
    scatterColor: scale(color, saturate(scatterStrengthFactor ?? 1)),
    scatterAnisotropy: clamp(scatter.scatterAnisotropy, -1, 1),
    // The first draft gave the mean free path here.
    ...(scatterDistance > 0 &&
      !attenuates && { attenuationColor: splat(1 / Math.E), attenuationDistance: scatterDistance }),
  };
}

/** The occlusion texture has no slot: a path tracer finds the occlusion for itself. */
export function textureInfosOf(material: GltfMaterial): [TextureSlot, TextureInfo][] {
  const { pbrMetallicRoughness: pbr, extensions } = material;
  const {
    KHR_materials_specular: specular,
    KHR_materials_clearcoat: clearcoat,
    KHR_materials_sheen: sheen,
  } = extensions;
  const { KHR_materials_iridescence: iridescence, KHR_materials_pbrSpecularGlossiness: glossy } = extensions;
  const infos: Partial<Record<TextureSlot, TextureInfo>> = {
    baseColor: glossy ? glossy.diffuseTexture : pbr.baseColorTexture,
    metallicRoughness: glossy ? glossy.specularGlossinessTexture : pbr.metallicRoughnessTexture,
    normal: material.normalTexture,
    emissive: material.emissiveTexture,
    specular: specular.specularTexture,
    specularColor: specular.specularColorTexture,
    transmission: extensions.KHR_materials_transmission.transmissionTexture,
    clearcoat: clearcoat.clearcoatTexture,
    clearcoatRoughness: clearcoat.clearcoatRoughnessTexture,
    clearcoatNormal: clearcoat.clearcoatNormalTexture,
    sheenColor: sheen.sheenColorTexture,
    sheenRoughness: sheen.sheenRoughnessTexture,
    iridescence: iridescence.iridescenceTexture,
    iridescenceThickness: iridescence.iridescenceThicknessTexture,
    anisotropy: extensions.KHR_materials_anisotropy.anisotropyTexture,
    diffuseTransmission: extensions.KHR_materials_diffuse_transmission.diffuseTransmissionTexture,
    diffuseTransmissionColor: extensions.KHR_materials_diffuse_transmission.diffuseTransmissionColorTexture,
    scatterColor: scatterOf(material)?.multiscatterColorTexture,
  };
  return TEXTURE_SLOTS.flatMap((slot) => (infos[slot] && infos[slot].index >= 0 ? [[slot, infos[slot]]] : []));
}

/**
 * The two TEXCOORD sets that this material's meshes keep. Missing tangents are derived from the first, so the normal
 * map's goes there.
 */
export function uvSetsOf(material: GltfMaterial): number[] {
  const sets = new Map(textureInfosOf(material).map(([slot, info]) => [slot, texCoordOf(info)]));
  const ofTangents = sets.get('normal') ?? sets.get('anisotropy') ?? sets.get('clearcoatNormal');
  const kept = [...new Set([ofTangents, ...sets.values(), 0, 1])].filter((set) => set !== undefined).slice(0, 2);
  return ofTangents === undefined ? kept.sort((a, b) => a - b) : kept;
}

function factorsOf(material: GltfMaterial): MaterialFactors {
  const { pbrMetallicRoughness: pbr, extensions } = material;
  const {
    KHR_materials_specular: specular,
    KHR_materials_clearcoat: clearcoat,
    KHR_materials_sheen: sheen,
  } = extensions;
  const {
    KHR_materials_iridescence: iridescence,
    KHR_materials_volume: volume,
    KHR_materials_anisotropy: anisotropy,
  } = extensions;
  return {
    baseColor: reflectance(pbr.baseColorFactor),
    alpha: saturate(pbr.baseColorFactor[3] ?? 1),
    alphaMode: material.alphaMode,
    alphaCutoff: material.alphaCutoff,
    doubleSided: material.doubleSided,
    unlit: extensions.KHR_materials_unlit !== undefined,
    metallic: saturate(pbr.metallicFactor),
    roughness: saturate(pbr.roughnessFactor),
    emissive: positive(material.emissiveFactor),
    emissiveStrength: Math.max(extensions.KHR_materials_emissive_strength.emissiveStrength, 0),
    normalScale: material.normalTexture?.scale ?? 1,
    specular: saturate(specular.specularFactor),
    specularColor: positive(specular.specularColorFactor),
    ior: Math.max(extensions.KHR_materials_ior.ior || NEARLY_INFINITE_IOR, 1),
    transmission: saturate(extensions.KHR_materials_transmission.transmissionFactor),
    solid: volume.thicknessFactor > 0,
    attenuationColor: reflectance(volume.attenuationColor),
    // Exporters write the largest float for "no absorption".
    attenuationDistance: volume.attenuationDistance < 1e30 ? Math.max(volume.attenuationDistance, 0) : 0,
    diffuseTransmission: saturate(extensions.KHR_materials_diffuse_transmission.diffuseTransmissionFactor),
    diffuseTransmissionColor: reflectance(extensions.KHR_materials_diffuse_transmission.diffuseTransmissionColorFactor),
    ...scatteringOf(material),
    dispersion: Math.max(extensions.KHR_materials_dispersion.dispersion, 0),
    clearcoat: saturate(clearcoat.clearcoatFactor),
    clearcoatRoughness: saturate(clearcoat.clearcoatRoughnessFactor),
    clearcoatNormalScale: clearcoat.clearcoatNormalTexture?.scale ?? 1,
    sheenColor: reflectance(sheen.sheenColorFactor),
    sheenRoughness: saturate(sheen.sheenRoughnessFactor),
    iridescence: saturate(iridescence.iridescenceFactor),
    iridescenceIor: Math.max(iridescence.iridescenceIor, 1),
    iridescenceThicknessMin: Math.max(iridescence.iridescenceThicknessMinimum, 0),
    iridescenceThicknessMax: Math.max(iridescence.iridescenceThicknessMaximum, 0),
    anisotropy: saturate(anisotropy.anisotropyStrength),
    anisotropyRotation: anisotropy.anisotropyRotation,
  };
}

export async function readMaterial(source: GltfMaterial, index: number, fileTextures: Textures): Promise<Material> {
  const textures: Partial<Record<TextureSlot, Texture>> = {};
  const lost = new Set<TextureSlot>();
  for (const [slot, info] of textureInfosOf(source)) {
    const texture = await fileTextures.texture(info, uvSetsOf(source));
    if (texture) textures[slot] = texture;
    else lost.add(slot);
  }
  const material: Material = {
    ...factorsOf(source),
    // These factors are usually 1 and leave it to the texture. Without it, the whole model would glow, or be dull
    // metal.
    ...(lost.has('emissive') && { emissive: ZERO }),
    ...(lost.has('metallicRoughness') && { metallic: 0 }),
    name: source.name || `Material ${index + 1}`,
    textures,
  };
  const glossy = source.extensions.KHR_materials_pbrSpecularGlossiness;
  if (!glossy) return material;
  const diffuse = {
    ...material,
    baseColor: reflectance(glossy.diffuseFactor),
    alpha: saturate(glossy.diffuseFactor[3]),
  };
  const specular = lost.has('metallicRoughness') ? ZERO : reflectance(glossy.specularFactor);
  return fromSpecularGlossiness(diffuse, specular, saturate(glossy.glossinessFactor));
}
