// Curves from scene radiance to what a screen can show. Both ends are linear Rec. 709.
import { saturate, square } from '../../math/scalar.ts';
import { combine, maxComponent, mix, scale, splat, sub, vec3, type Vec3 } from '../../math/vector.ts';

/** In the order of the document's `TONE_MAPS`; any other number is no tone map. */
const NEUTRAL = 0;
const AGX = 1;
const ACES = 2;

const saturate3 = (color: Vec3): Vec3 => vec3(saturate(color.x), saturate(color.y), saturate(color.z));

/** Khronos PBR Neutral: base colours come through unchanged up to a shoulder, above which they fade to white. */
function neutral(radiance: Vec3): Vec3 {
  const fresnel = 0.04;
  const shoulder = 0.8 - fresnel;
  const desaturation = 0.15;
  const least = Math.min(radiance.x, Math.min(radiance.y, radiance.z));
  const color = sub(radiance, splat(least < 2 * fresnel ? least - square(least) / (4 * fresnel) : fresnel));
  const peak = maxComponent(color);
  if (peak < shoulder) return color;
  const newPeak = 1 - square(1 - shoulder) / (peak + 1 - 2 * shoulder);
  return mix(scale(color, newPeak / peak), splat(newPeak), 1 - 1 / (desaturation * (peak - newPeak) + 1));
}

/** A polynomial fit to AgX's sigmoid, over 16.5 stops. */
function agxCurve(value: number): number {
  const t = saturate((Math.log2(Math.max(value, 1e-10)) + 12.47393) * (1 / 16.5));
  return (((((15.5 * t - 40.14) * t + 31.96) * t - 6.868) * t + 0.4298) * t + 0.1191) * t - 0.00232;
}

const undoGamma = (value: number): number => Math.pow(Math.max(value, 1e-10), 2.2);

/**
 * Troy Sobotka's AgX: primaries are pulled in before the curve, so that bright colours go to white without changing
 * hue.
 */
function agx(radiance: Vec3): Vec3 {
  const inset = combine(
    vec3(0.842479, 0.042328, 0.042376),
    vec3(0.078434, 0.878469, 0.078434),
    vec3(0.079224, 0.079166, 0.879143),
    radiance,
  );
  const curved = vec3(agxCurve(inset.x), agxCurve(inset.y), agxCurve(inset.z));
  const outset = combine(
    vec3(1.196879, -0.052897, -0.052972),
    vec3(-0.098021, 1.151903, -0.098043),
    vec3(-0.09903, -0.098961, 1.151074),
    curved,
  );
  return vec3(undoGamma(outset.x), undoGamma(outset.y), undoGamma(outset.z));
}

const acesCurve = (v: number): number =>
  (v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.432951) + 0.238081);

/** Stephen Hill's fit to the ACES transforms, brightened so that middle grey comes out about as with the others. */
function aces(radiance: Vec3): Vec3 {
  const wide = combine(
    vec3(0.59719, 0.076, 0.0284),
    vec3(0.35458, 0.90834, 0.13383),
    vec3(0.04823, 0.01566, 0.83777),
    scale(radiance, 1 / 0.6),
  );
  const curved = vec3(acesCurve(wide.x), acesCurve(wide.y), acesCurve(wide.z));
  return combine(
    vec3(1.60475, -0.10208, -0.00327),
    vec3(-0.53108, 1.10813, -0.07276),
    vec3(-0.07367, -0.00605, 1.07602),
    curved,
  );
}

export function toneMap(curve: number, radiance: Vec3): Vec3 {
  let color = radiance;
  if (curve === NEUTRAL) color = neutral(radiance);
  else if (curve === AGX) color = agx(radiance);
  else if (curve === ACES) color = aces(radiance);
  return saturate3(color);
}
