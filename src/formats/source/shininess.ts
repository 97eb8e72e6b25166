// MTL's specular exponent, Ns, as a roughness.
import { saturate } from '../../math/scalar.ts';

/**
 * A Phong lobe matches a microfacet one at alpha² = 2 / (Ns + 2) (Walter et al. 2007). Blender has a mapping of its
 * own.
 */
export function roughnessOfExponent(exponent: number, isFromBlender: boolean): number {
  return isFromBlender ? 1 - Math.sqrt(saturate(exponent / 1000)) : (2 / (Math.max(exponent, 0) + 2)) ** 0.25;
}
