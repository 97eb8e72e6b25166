// Models the colours of a soap bubble or an oil slick: light reflected off the two sides of a thin film interferes
// (Belcour and Barla 2017).
import { safeSqrt, saturate, square } from '../../math/scalar.ts';
import { dot, mul, vec3, type Vec3 } from '../../math/vector.ts';
import { fresnelDielectric, fresnelSchlick } from './fresnel.ts';

export interface Film {
  readonly ior: number;
  /** Nanometres. */
  readonly thickness: number;
  /** The head-on reflectance of what lies beneath, were it bare. */
  readonly substrate: Vec3;
}

/**
 * The Fourier transform of one Gaussian band of the eye's sensitivity. `centre` and `width` are wavenumbers, per
 * micrometre.
 */
function band(pathDifference: number, centre: number, width: number): number {
  const phase = 2e-3 * Math.PI * pathDifference;
  return Math.cos(centre * phase) * Math.exp(-square(width * phase));
}

/** How well two waves this many nanometres apart agree, from -1 to 1, as each colour channel sees it. */
function coherence(pathDifference: number): Vec3 {
  const x = 0.8462 * band(pathDifference, 1.681, 0.06579) + 0.1538 * band(pathDifference, 2.2399, 0.06729);
  const cie = vec3(x, band(pathDifference, 1.7953, 0.09646), band(pathDifference, 2.2084, 0.08131));
  // CIE XYZ to Rec. 709, with each row scaled so that a flat spectrum stays white.
  return vec3(
    dot(cie, vec3(2.6897, -1.2759, -0.4138)),
    dot(cie, vec3(-1.0221, 1.9783, 0.0438)),
    dot(cie, vec3(0.0612, -0.2245, 1.1633)),
  );
}

/**
 * The head-on amplitude reflected where film meets substrate. Positive if the substrate is denser, which flips the
 * wave.
 */
function lowerAmplitude(substrate: number, filmIor: number): number {
  const root = Math.sqrt(Math.min(substrate, 0.9999));
  const ior = (1 + root) / (1 - root);
  return (ior - filmIor) / (ior + filmIor);
}

/**
 * One channel of Airy's sum over round trips through the film. Waves one and two trips apart interfere by `once` and
 * `twice`.
 */
function airySum(upper: number, lower: number, amplitude: number, once: number, twice: number): number {
  const trip = Math.min(upper * lower, 0.9999);
  const fromBelow = (square(1 - upper) * lower) / (1 - trip);
  const interference = trip * twice - Math.sign(amplitude) * Math.sqrt(trip) * once;
  return saturate(upper + fromBelow + 2 * (fromBelow + upper - 1) * interference);
}

export function filmReflectance({ ior, thickness, substrate }: Film, cosine: number): Vec3 {
  const cosineInside = safeSqrt(1 - (1 - cosine * cosine) / (ior * ior));
  const pathDifference = 2 * ior * thickness * cosineInside;
  const once = coherence(pathDifference);
  const twice = coherence(2 * pathDifference);

  const upper = fresnelDielectric(cosine, ior);
  const amplitude = vec3(
    lowerAmplitude(substrate.x, ior),
    lowerAmplitude(substrate.y, ior),
    lowerAmplitude(substrate.z, ior),
  );
  const lower = fresnelSchlick(mul(amplitude, amplitude), cosineInside);
  return vec3(
    airySum(upper, lower.x, amplitude.x, once.x, twice.x),
    airySum(upper, lower.y, amplitude.y, once.y, twice.y),
    airySum(upper, lower.z, amplitude.z, once.z, twice.z),
  );
}
