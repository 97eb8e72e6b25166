// Converts the retired KHR_materials_pbrSpecularGlossiness to metallic-roughness, by the method published with it.
import { clamp } from '../../math/scalar.ts';
import { LINEAR_OF_BYTE, srgbOf } from '../../math/srgb.ts';
import { maxComponent, mix, mul, ONE, scale, splat, sub, vec3, min, max, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import { bake, type Texel } from '../images/bake.ts';

const DIELECTRIC = 0.04;

const brightness = ({ x, y, z }: Vec3): number => Math.sqrt(0.299 * x * x + 0.587 * y * y + 0.114 * z * z);
const decoded = (texel: Texel, channel: number): number => LINEAR_OF_BYTE[Math.round(255 * texel[channel])];
const tinted = (factor: Vec3, texel: Texel): Vec3 =>
  mul(factor, vec3(decoded(texel, 0), decoded(texel, 1), decoded(texel, 2)));

/** The share of metal at which both models reflect as much, diffusely and specularly: the root of a quadratic. */
function metallicOf(diffuse: Vec3, specular: Vec3): number {
  const c = DIELECTRIC - brightness(specular);
  if (c >= 0) return 0;
  const b = (brightness(diffuse) * (1 - maxComponent(specular))) / (1 - DIELECTRIC) - c - DIELECTRIC;
  return clamp((Math.sqrt(b * b - 4 * DIELECTRIC * c) - b) / (2 * DIELECTRIC), 0, 1);
}

function baseColorOf(diffuse: Vec3, specular: Vec3): Vec3 {
  const metallic = metallicOf(diffuse, specular);
  const ofDielectric = scale(diffuse, (1 - maxComponent(specular)) / (1 - DIELECTRIC) / Math.max(1 - metallic, 1e-6));
  const ofMetal = scale(sub(specular, splat(DIELECTRIC * (1 - metallic))), 1 / Math.max(metallic, 1e-6));
  return min(max(mix(ofDielectric, ofMetal, metallic * metallic), ZERO), ONE);
}

/**
 * `material` comes with the diffuse colour as its base colour, and the specular-glossiness texture in the
 * metallic-roughness slot.
 */
export function fromSpecularGlossiness(material: Material, specular: Vec3, glossiness: number): Material {
  const { baseColor: diffuse, textures } = material;
  const { baseColor: diffuseMap, metallicRoughness: specularMap } = textures;
  if (!specularMap) {
    // A diffuse texture alone is taken for a dielectric. A black specular colour means no highlight at all.
    const baseColor = diffuseMap ? diffuse : baseColorOf(diffuse, specular);
    const metallic = diffuseMap ? 0 : metallicOf(diffuse, specular);
    return {
      ...material,
      baseColor,
      metallic,
      roughness: 1 - glossiness,
      specular: Math.min(brightness(specular) / DIELECTRIC, 1),
    };
  }

  const images = [diffuseMap?.image, specularMap.image];
  const colors = bake(images, ([diffuseTexel, specularTexel], output) => {
    const { x, y, z } = baseColorOf(tinted(diffuse, diffuseTexel), tinted(specular, specularTexel));
    output.set([srgbOf(x), srgbOf(y), srgbOf(z), diffuseTexel[3]]);
  });
  const finish = bake(images, ([diffuseTexel, specularTexel], output) => {
    output[1] = 1 - glossiness * specularTexel[3];
    output[2] = metallicOf(tinted(diffuse, diffuseTexel), tinted(specular, specularTexel));
  });
  const baked = {
    baseColor: { ...(diffuseMap ?? specularMap), image: colors },
    metallicRoughness: { ...specularMap, image: finish },
  };
  return { ...material, baseColor: ONE, metallic: 1, roughness: 1, textures: { ...textures, ...baked } };
}
