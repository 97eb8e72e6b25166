// Sunlight in the Earth's atmosphere: Rayleigh and Mie scattering and ozone (after Hillaire 2020). Lengths are in km.
import { add, addScaled, dot, length, mul, scale, splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';

const EARTH_RADIUS = 6360;
const TOP_RADIUS = 6440;
const OBSERVER = vec3(0, EARTH_RADIUS + 0.2, 0);
const STEPS = 20;

const AIR = { scaleHeight: 8, scattering: vec3(5.802e-3, 13.558e-3, 33.1e-3) };
const HAZE = { scaleHeight: 1.2, albedo: 0.9, spectrum: vec3(0.86, 1, 1.18) };
/** An exponential stand-in for the ozone layer, which is what keeps the zenith blue at dusk. */
const OZONE = { scaleHeight: 25, absorption: vec3(1.05e-3, 1.15e-3, 0.05e-3) };

/** The mean radiance, from sky and ground, of the light that is scattered again, for a sun overhead. Chosen by eye. */
const AMBIENT = vec3(0.1, 0.12, 0.14);

/** How fast that light fades with the sine of the sun's depth. Ozone takes red and green first. Chosen by eye. */
const TWILIGHT_FADE = vec3(30, 26, 18);

/**
 * Light scattered towards the observer for a sun of unit irradiance. `air` and `haze` still lack their phase functions.
 */
export interface Inscatter {
  readonly air: Vec3;
  readonly haze: Vec3;
  readonly ambient: Vec3;
}

const attenuation = (depth: Vec3): Vec3 => vec3(Math.exp(-depth.x), Math.exp(-depth.y), Math.exp(-depth.z));

/**
 * How much of an exponential layer lies along a ray to space, as a length at sea-level density (Chapman's function,
 * after Schüler 2012).
 */
function columnOf(scaleHeight: number, radius: number, cosZenith: number): number {
  const upwards = (from: number, cosine: number): number => {
    const grazing = Math.sqrt((Math.PI / 2) * (from / scaleHeight));
    // The cap keeps rays that pass deep inside the Earth dark without overflowing.
    return (
      (scaleHeight * Math.exp(Math.min((EARTH_RADIUS - from) / scaleHeight, 50)) * grazing) /
      ((grazing - 1) * cosine + 1)
    );
  };
  if (cosZenith >= 0) return upwards(radius, cosZenith);
  return 2 * upwards(radius * Math.sqrt(Math.max(1 - cosZenith * cosZenith, 1e-6)), 0) - upwards(radius, -cosZenith);
}

export class Atmosphere {
  private readonly hazeExtinction: Vec3;
  private readonly hasTwilight: boolean;

  /** A turbidity of 1 is pure air, 3 a clear day and 10 thick haze. Without twilight, night follows sunset at once. */
  constructor(turbidity: number, hasTwilight: boolean) {
    this.hasTwilight = hasTwilight;
    this.hazeExtinction = scale(HAZE.spectrum, 0.02 * (turbidity - 1));
  }

  /** The share of the sun's light that reaches a point, measured from the Earth's centre. */
  sunlight(sun: Vec3, point: Vec3 = OBSERVER): Vec3 {
    const radius = length(point);
    const cosZenith = dot(point, sun) / radius;
    const ozoneDepth = scale(OZONE.absorption, columnOf(OZONE.scaleHeight, radius, cosZenith));
    const airDepth = addScaled(ozoneDepth, AIR.scattering, columnOf(AIR.scaleHeight, radius, cosZenith));
    return attenuation(addScaled(airDepth, this.hazeExtinction, columnOf(HAZE.scaleHeight, radius, cosZenith)));
  }

  /** Marches along a view direction at or above the horizon, in steps that grow as the air thins. */
  inscatter(view: Vec3, sun: Vec3): Inscatter {
    const along = dot(OBSERVER, view);
    const reach = Math.sqrt(along * along + TOP_RADIUS ** 2 - dot(OBSERVER, OBSERVER)) - along;
    let [air, haze, ambient, throughput] = [ZERO, ZERO, ZERO, splat(1)];
    for (let step = 0; step < STEPS; step++) {
      const [near, far] = [reach * (step / STEPS) ** 3, reach * ((step + 1) / STEPS) ** 3];
      const point = addScaled(OBSERVER, view, (near + far) / 2);
      const altitude = length(point) - EARTH_RADIUS;
      const airColumn = Math.exp(-altitude / AIR.scaleHeight) * (far - near);
      const hazeDepth = scale(this.hazeExtinction, Math.exp(-altitude / HAZE.scaleHeight) * (far - near));
      const halfStep = attenuation(scale(addScaled(hazeDepth, AIR.scattering, airColumn), 0.5));

      throughput = mul(throughput, halfStep);
      const byAir = mul(throughput, scale(AIR.scattering, airColumn));
      const byHaze = mul(throughput, scale(hazeDepth, HAZE.albedo));
      const sunlight = this.sunlight(sun, point);
      air = add(air, mul(byAir, sunlight));
      haze = add(haze, mul(byHaze, sunlight));
      ambient = add(ambient, add(byAir, byHaze));
      throughput = mul(throughput, halfStep);
    }
    return { air, haze, ambient: mul(ambient, this.ambientLight(sun)) };
  }

  private ambientLight(sun: Vec3): Vec3 {
    const aloft = vec3(0, EARTH_RADIUS + 27, 0);
    if (sun.y >= 0 || !this.hasTwilight)
      return scale(mul(AMBIENT, this.sunlight(sun, aloft)), 0.06 + 1.1 * Math.sqrt(Math.max(sun.y, 0)));
    // After sunset it comes from ever higher and thinner air, and so dims without turning red.
    return mul(this.ambientLight(vec3(1, 0, 0)), attenuation(scale(TWILIGHT_FADE, -sun.y)));
  }
}

export const rayleighPhase = (cosine: number): number => (3 / (16 * Math.PI)) * (1 + cosine * cosine);

/** Henyey and Greenstein's, with g = 0.76. */
export function miePhase(cosine: number): number {
  const g = 0.76;
  const spread = 1 + g * g - 2 * g * cosine;
  return (1 - g * g) / (4 * Math.PI * spread * Math.sqrt(spread));
}
