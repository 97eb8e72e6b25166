// The two ways in which a path finds light: by running into it, and by next-event estimation. `mis.ts` weighs them.
import { square } from '../../math/scalar.ts';
import { add, maxComponent, mul, scale, xyz, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { FAR } from '../geometry/ray.ts';
import { isGuided } from '../guiding/field.ts';
import { emissionToward } from '../lights/area.ts';
import { sharpnessOfSky } from '../lights/environment.ts';
import { pickedWith } from '../lights/light.ts';
import { emitterDensity, sampleLights, skyLight } from '../lights/sample-lights.ts';
import { iorIn } from '../media/medium.ts';
import { choose } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { NO_DETOUR } from './detour.ts';
import { leftByPhotons, lightSampleWeight, scatteredRayWeight, shinesUnbent } from './mis.ts';
import { carried, type Path, type Vertex } from './path.ts';
import { smoothAlphaAfter } from './scatter.ts';
import { aimedAnew, castShadow } from './shadow.ts';
import { evalAt, mediaToward, originAt, originToward, type Interaction } from './interaction.ts';

/** Adds light to the path, and returns what it added. */
export function deposit(path: Path, found: Vec3, { fireflyLimit }: PathSettings): Vec3 {
  const light = carried(path, found);
  const peak = maxComponent(light);
  const added = fireflyLimit > 0 && path.bounces > 1 && peak > fireflyLimit ? scale(light, fireflyLimit / peak) : light;
  path.radiance = add(path.radiance, added);
  return added;
}

const hasPhotons = ({ photons }: PathSettings): boolean => photons.radius > 0;

const sharpnessIn = ({ photons }: PathSettings, sharpness: number): number =>
  features.caustics && photons.allBroad ? 0 : sharpness;

/** In a room, a light sample that is unlikely to bring much is taken only by chance, and so is that much less dense. */
const lightChanceAt = (path: Path, region: number): number => (isGuided(region) ? path.worth.lightChance : 1);

const lightChanceBefore = (path: Path): number => lightChanceAt(path, path.mis.origin.receiver.region);

/** What the path's ray brings if it meets nothing. */
export function lightFromSky(world: World, settings: PathSettings, path: Path): Vec3 {
  const sky = skyLight(world, path.mis.origin.receiver, path.ray.direction);
  return scale(
    mul(path.throughput, sky.radiance),
    scatteredRayWeight(
      path.mis,
      sky.pdf * lightChanceBefore(path),
      sharpnessOfSky(world, sky.radiance),
      hasPhotons(settings),
    ),
  );
}

export const glowOf = (world: World, { facet, heading, bsdf }: Interaction): Vec3 =>
  mul(emissionToward(world, facet, heading), bsdf.emissionScale);

/** What the path's ray brings from the surface it met. */
export function lightFromSurface(world: World, settings: PathSettings, path: Path, interaction: Interaction): Vec3 {
  const { facet, arrival } = interaction;
  const light = mul(path.throughput, glowOf(world, interaction));
  if (maxComponent(light) === 0) return light;
  const lightPdf = path.mis.pdf > 0 ? emitterDensity(world, path.mis.origin.receiver, facet, arrival.hit.triangle) : 0;
  return scale(
    light,
    scatteredRayWeight(
      path.mis,
      lightPdf * lightChanceBefore(path),
      sharpnessIn(settings, facet.instance.sharpness),
      hasPhotons(settings),
    ) / square(iorIn(world, path.media, path.channel)),
  );
}

/** Next-event estimation: what one sample of the lights brings. */
export function lightFromSample(
  world: World,
  settings: PathSettings,
  path: Path,
  interaction: Interaction,
  u: Vec4,
  vertex: Vertex,
): Vec3 {
  const chance = lightChanceAt(path, interaction.region);
  const roulette = choose(u.w, chance);
  if (features.guiding && !roulette.taken) return ZERO;

  const origin = originAt(interaction);
  const sample = sampleLights(world, origin.receiver, xyz(u));
  const light = { ...pickedWith(sample, chance), sharpness: sharpnessIn(settings, sample.sharpness) };
  vertex.light = light;
  if (light.pdf === 0) return ZERO;

  const scattering = evalAt(world, interaction, light.wi);
  const kept = leftByPhotons(path.mis, origin, light);
  const unweighted = scale(mul(mul(path.throughput, scattering.value), light.radiance), kept / light.pdf);
  vertex.unshadowed = scale(unweighted, lightSampleWeight(path.mis, light, scattering.pdf, NO_DETOUR, false));
  if (maxComponent(unweighted) === 0) return ZERO;

  // Starting off the surface shifts the ray, so it is aimed anew at a light that is near.
  const ray = aimedAnew(
    { origin: interaction.position, direction: light.wi, tMin: 0, tMax: light.distance },
    originToward(interaction, light.wi),
  );
  const media = mediaToward(interaction, light.wi);
  const unbent = shinesUnbent(origin, light.sharpness, hasPhotons(settings));
  const shadow = castShadow(
    world,
    settings,
    { ...path, smoothAlpha: smoothAlphaAfter(path, interaction) },
    ray,
    media,
    unbent,
    features.guiding ? roulette.u : u.w,
  );
  vertex.crossings = shadow.crossings;

  // The sky's radiance is that in the open, so a ray that gets there still inside an open mesh is not held to have been
  // inside.
  const ior = iorIn(world, media, path.channel);
  const indexScale = square(light.distance === FAR ? Math.min(shadow.ior / ior, 1) : 1 / ior);
  const weight = lightSampleWeight(path.mis, light, scattering.pdf, shadow.detour, unbent);
  return scale(mul(unweighted, shadow.passed), weight * indexScale);
}
