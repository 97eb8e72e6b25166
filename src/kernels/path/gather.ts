// The two ways a path finds light, by running into it and by aiming at it, weighted so that together with photons they
// count it once.
import { lerp, square } from '../../math/scalar.ts';
import { add, maxComponent, mul, scale, xyz, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import { emissionToward } from '../lights/area.ts';
import { sharpnessOfSky } from '../lights/environment.ts';
import { hasNoSize } from '../lights/light.ts';
import { emitterDensity, sampleLights, skyLight } from '../lights/sample-lights.ts';
import { iorIn } from '../media/medium.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { straightness, type Detour } from './detour.ts';
import { carried, type Path, type Vertex } from './path.ts';
import { smoothAlphaAfter } from './scatter.ts';
import { aimedAnew, castShadow } from './shadow.ts';
import { evalAt, mediaToward, originToward, receiverAt, type Interaction } from './interaction.ts';

/**
 * Veach's power heuristic: the weight of a sample drawn with density `used`, when another method has density `other`
 * for it.
 */
const powerHeuristic = (used: number, other: number): number => 1 / (1 + square(Math.min(other / used, 1e15)));

/** Adds light to the path, and returns what it added. */
export function deposit(path: Path, found: Vec3, { fireflyLimit }: PathSettings): Vec3 {
  const light = carried(path, found);
  const peak = maxComponent(light);
  const added = fireflyLimit > 0 && path.bounces > 1 && peak > fireflyLimit ? scale(light, fireflyLimit / peak) : light;
  path.radiance = add(path.radiance, added);
  return added;
}

/**
 * No photons land in a medium, and there may be none at all. A sharp light then shines through glass of any shape as if
 * unbent.
 */
const lacksPhotons = (settings: PathSettings, isParticle: boolean): boolean =>
  features.caustics && (isParticle || settings.photons.radius === 0);

const straightShare = (detour: Detour, tolerance: number, unbent: boolean): number =>
  features.media ? (unbent && detour.bent ? 0 : straightness(detour, tolerance)) : 1;

/**
 * The weight of light that the path ran into. What came straight is shared with aiming, whose density is `lightPdf`.
 * Of a caustic, the part `sharpness` is left to photons.
 */
function weightOfFinding(settings: PathSettings, path: Path, lightPdf: number, sharpness: number): number {
  const aimed = path.scatterPdf > 0;
  const shared = aimed ? powerHeuristic(path.scatterPdf, lightPdf) : 1;
  if (!features.media && !features.caustics) return shared;
  const unbent = sharpness > 0 && !path.receiverFocuses && lacksPhotons(settings, path.receiverIsParticle);
  const straight = aimed ? straightShare(path.detour, path.tolerance, unbent) : 0;
  const kept = features.caustics && path.afterMatte ? 1 - sharpness : 1;
  return lerp(kept, path.receiverFocuses ? shared * kept : shared, straight);
}

/** What the path's ray brings if it meets nothing. */
export function lightFromSky(world: World, settings: PathSettings, path: Path): Vec3 {
  const sky = skyLight(world, path.receiver, path.ray.direction);
  return scale(
    mul(path.throughput, sky.radiance),
    weightOfFinding(settings, path, sky.pdf, sharpnessOfSky(world, sky.radiance)),
  );
}

export const glowOf = (world: World, { facet, heading, bsdf }: Interaction): Vec3 =>
  mul(emissionToward(world, facet, heading), bsdf.emissionScale);

/** What the path's ray brings from the surface it met. */
export function lightFromSurface(world: World, settings: PathSettings, path: Path, interaction: Interaction): Vec3 {
  const { facet, arrival } = interaction;
  const light = mul(path.throughput, glowOf(world, interaction));
  if (maxComponent(light) === 0) return light;
  const lightPdf = path.scatterPdf > 0 ? emitterDensity(world, path.receiver, facet, arrival.hit.triangle) : 0;
  return scale(
    light,
    weightOfFinding(settings, path, lightPdf, facet.instance.sharpness) /
      square(iorIn(world, path.media, path.channel)),
  );
}

/** What one sample of the lights brings. */
export function lightFromSample(
  world: World,
  settings: PathSettings,
  path: Path,
  interaction: Interaction,
  u: Vec4,
  vertex: Vertex,
): Vec3 {
  const light = sampleLights(world, receiverAt(interaction), xyz(u));
  vertex.light = light;
  if (light.pdf === 0) return ZERO;

  const scattering = evalAt(world, interaction, light.wi);
  const shared = hasNoSize(light) ? 1 : powerHeuristic(light.pdf, scattering.pdf);
  const kept = interaction.focuses && path.afterMatte ? 1 - light.sharpness : 1;
  const unweighted = scale(mul(mul(path.throughput, scattering.value), light.radiance), kept / light.pdf);
  vertex.unshadowed = scale(unweighted, shared);
  if (maxComponent(unweighted) === 0) return ZERO;

  // Starting off the surface shifts the ray, so it is aimed anew at a light that is near.
  const ray = aimedAnew(
    { origin: interaction.position, direction: light.wi, tMin: 0, tMax: light.distance },
    originToward(interaction, light.wi),
  );
  const media = mediaToward(interaction, light.wi);
  const unbent = light.sharpness > 0 && !interaction.focuses && lacksPhotons(settings, interaction.isParticle);
  const shadow = castShadow(
    world,
    settings,
    { ...path, smoothAlpha: smoothAlphaAfter(path, interaction) },
    ray,
    media,
    unbent,
    u.w,
  );
  vertex.crossings = shadow.crossings;

  // The sky's radiance is that in the open, so a ray that gets there still inside an open mesh is not held to have been
  // inside.
  const ior = iorIn(world, media, path.channel);
  const indexScale = square(light.distance === FAR ? Math.min(shadow.ior / ior, 1) : 1 / ior);
  const weight = lerp(unbent ? light.sharpness : 0, shared, straightShare(shadow.detour, path.tolerance, unbent));
  return scale(mul(unweighted, shadow.passed), weight * indexScale);
}
