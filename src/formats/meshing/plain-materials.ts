// Materials for models whose files give only a colour, or not even that.
import { saturate } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { ONE, splat, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_FACTORS, type Material, type Texture } from '../../scene/material.ts';

/** Satin plastic, dark enough for its shading to show its shape. */
export function plainMaterial(name = 'Default', baseColor: Vec3 = splat(0.55)): Material {
  return { ...DEFAULT_FACTORS, name, baseColor, roughness: 0.5, textures: {} };
}

/**
 * White, so that vertex colours or a texture show as they are; and matte, as scanned colours have their highlights in
 * them.
 */
export function paintedMaterial(name = 'Vertex colours', texture?: Texture): Material {
  return { ...plainMaterial(name, ONE), roughness: 0.8, textures: texture ? { baseColor: texture } : {} };
}

/**
 * Turns sRGB triples that run from 0 to `one` into a Mesh's colours. With no `one`, it is 1 or 255 as the values
 * suggest.
 */
export function meshColors(rgb: Float32Array, one = rgb.some((value) => value >= 2) ? 255 : 1): Float32Array {
  const colors = new Float32Array((rgb.length / 3) * 4).fill(1);
  for (let i = 0; i < rgb.length; i++) colors[i + Math.floor(i / 3)] = linearOf(saturate(rgb[i] / one || 0));
  return colors;
}
