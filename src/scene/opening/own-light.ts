// Tells a model that lights itself from one that only glows here and there, and would be black without a studio.
import { sum } from '../../math/statistics.ts';
import { maxComponent } from '../../math/vector.ts';
import type { Bitmap, Material } from '../material.ts';
import type { Model } from '../model.ts';
import { surfaceArea } from '../survey/sketch.ts';

/**
 * Emitted radiance, averaged over all surfaces, that is enough to see by. A Cornell box has about 0.1, a gadget with a
 * display 0.002.
 */
const ENOUGH_RADIANCE = 0.04;
const TEXELS_SAMPLED = 4096;

/** Roughly, from a scattering of texels. */
function meanBrightness({ data }: Bitmap): number {
  let total = 0;
  for (let i = 0; i < TEXELS_SAMPLED; i++) {
    const at = 4 * Math.floor((((i * Math.SQRT2) % 1) * data.length) / 4);
    total += (Math.max(data[at], data[at + 1], data[at + 2]) / 255) ** 2.2;
  }
  return total / TEXELS_SAMPLED;
}

export function meanRadiance({ emissive, emissiveStrength, textures }: Material): number {
  return maxComponent(emissive) * emissiveStrength * (textures.emissive ? meanBrightness(textures.emissive.image) : 1);
}

export function hasOwnLight({ lights, materials, parts, cameras }: Model): boolean {
  if (lights.some(({ light }) => light.intensity * maxComponent(light.color) > 0)) return true;
  const radiances = materials.map(meanRadiance);
  const brightest = parts.reduce((most, part) => Math.max(most, radiances[part.material]), 0);
  const hasLamp = brightest > 1;
  const isComposed = cameras.length > 0;
  // Labels and screens are no brighter than white, and light nothing however large they are. A lamp and a camera are
  // meant, however dark.
  if (!hasLamp && !isComposed) return false;
  if (hasLamp && isComposed) return true;
  if (brightest < ENOUGH_RADIANCE) return false;

  return sum(parts, (part) => surfaceArea(part) * (radiances[part.material] - ENOUGH_RADIANCE)) > 0;
}
