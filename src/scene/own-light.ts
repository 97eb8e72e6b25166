// Tells a model that lights itself from one that only glows here and there, and would be black without a studio.
import { determinant } from '../math/matrix.ts';
import { cross, length, maxComponent, sub, vec3, type Vec3 } from '../math/vector.ts';
import type { Bitmap, Material } from './material.ts';
import type { Mesh, Model } from './model.ts';

/** Emitted radiance, averaged over all surfaces, that is enough to see by. A Cornell box has about 0.1, a gadget with a display 0.002. */
const ENOUGH_RADIANCE = 0.04;
const TEXELS_SAMPLED = 4096;

/** Roughly, from a scattering of texels. */
function meanBrightness({ data }: Bitmap): number {
  let sum = 0;
  for (let i = 0; i < TEXELS_SAMPLED; i++) {
    const at = 4 * Math.floor((((i * Math.SQRT2) % 1) * data.length) / 4);
    sum += (Math.max(data[at], data[at + 1], data[at + 2]) / 255) ** 2.2;
  }
  return sum / TEXELS_SAMPLED;
}

function meanRadiance({ emissive, emissiveStrength, textures }: Material): number {
  return maxComponent(emissive) * emissiveStrength * (textures.emissive ? meanBrightness(textures.emissive.image) : 1);
}

function surfaceArea({ positions, indices }: Mesh): number {
  const corner = (i: number): Vec3 => vec3(positions[3 * indices[i]], positions[3 * indices[i] + 1], positions[3 * indices[i] + 2]);
  let area = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const a = corner(i);
    area += length(cross(sub(corner(i + 1), a), sub(corner(i + 2), a))) / 2 || 0;
  }
  return area;
}

export function hasOwnLight({ lights, materials, parts, cameras }: Model): boolean {
  if (lights.some(({ light }) => light.intensity * maxComponent(light.color) > 0)) return true;
  const radiances = materials.map(meanRadiance);
  const brightest = parts.reduce((most, part) => Math.max(most, radiances[part.material]), 0);
  const hasLamp = brightest > 1;
  const isComposed = cameras.length > 0;
  // Labels and screens are no brighter than white, and light nothing however large they are. A lamp and a camera are meant, however dark.
  if (!hasLamp && !isComposed) return false;
  if (hasLamp && isComposed) return true;
  if (brightest < ENOUGH_RADIANCE) return false;

  let area = 0;
  let power = 0;
  for (const { mesh, material, placements } of parts) {
    const partArea = surfaceArea(mesh) * placements.reduce((sum, m) => sum + Math.abs(determinant(m)) ** (2 / 3), 0);
    area += partArea;
    power += partArea * radiances[material];
  }
  return power > ENOUGH_RADIANCE * area;
}
