// All of the scene's lights as one: a sample of them, and the density of any sample that could have been.
import { loadFloat, read, type RecordOf } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import { vec2, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { Facet } from '../geometry/facet.ts';
import { FAR } from '../geometry/ray.ts';
import { DISTANT_SOURCE, FIRST_LOCAL_SOURCE, isGuided, SKY_SOURCE } from '../guiding/field.ts';
import {
  chanceOfSource,
  clusterOfSource,
  pickSource,
  seenSkyDensity,
  sourceOfLight,
  towardSeenSky,
  type PickedSource,
} from '../guiding/sources.ts';
import { LOCAL_LIGHT, NONE } from '../layouts.ts';
import { choose } from '../sampler.ts';
import type { World } from '../world.ts';
import { sampleTriangle, triangleDensity } from './area.ts';
import { environmentToward, sampleEnvironment, sharpnessOfSky, type SkyLight } from './environment.ts';
import {
  ENVIRONMENT_GROUP,
  ENVIRONMENT_LIGHT,
  NO_GLOSS,
  NO_SAMPLE,
  pickedWith,
  type LightSample,
  type Receiver,
} from './light.ts';
import { sampleDirectionalLight, samplePointLight } from './punctual.ts';
import { chanceOfLocalLight, importanceOf, pickLocalLight, rootCluster } from './tree.ts';

/** Importance knows nothing of shadows: a lamp in a sunlit house must still get its share. */
const LEAST_SHARE = 0.15;

export const localLightAt = (world: World, index: number): RecordOf<typeof LOCAL_LIGHT> =>
  read(LOCAL_LIGHT, world.scene.tables, world.header.localLights + index * LOCAL_LIGHT.slots);

export const triangleOf = ({ firstTriangle, count }: RecordOf<typeof LOCAL_LIGHT>, u: number): number =>
  firstTriangle + Math.min(Math.floor(u * count), count - 1);

/** The chance of sampling a local light rather than a distant one. */
export function localShare(world: World, receiver: Receiver): number {
  if (!(features.areaLights || features.punctualLights) || world.header.lightTree === NONE) return 0;
  if (!(features.environment || features.directionalLights) || world.header.distantImportance === 0) return 1;
  const local = importanceOf(rootCluster(world), { ...receiver, gloss: NO_GLOSS });
  return clamp(local / (local + world.header.distantImportance), LEAST_SHARE, 1 - LEAST_SHARE);
}

function sampleLocal(world: World, receiver: Receiver, cluster: number, point: Vec2, u: number): LightSample {
  const pick = pickLocalLight(world, receiver, cluster, u);
  const light = localLightAt(world, pick.index);
  if (features.punctualLights && light.count === 0)
    return pickedWith(samplePointLight(world, light, receiver.position), pick.chance);
  if (!features.areaLights) return NO_SAMPLE;
  return pickedWith(
    sampleTriangle(world, light.instance, triangleOf(light, pick.u), receiver.position, point),
    pick.chance / light.count,
  );
}

export function sampleDistant(world: World, point: Vec2, u: number): LightSample {
  const environment = choose(u, world.header.environmentShare);
  if (features.environment && environment.taken) return pickedWith(sampleEnvironment(world, point), environment.chance);
  return features.directionalLights
    ? pickedWith(sampleDirectionalLight(world, environment.u), environment.chance)
    : NO_SAMPLE;
}

/** With no light field there are two sources: the distant lights, and all local ones. */
export function sourceFor(world: World, receiver: Receiver, u: number): PickedSource {
  if (isGuided(receiver.region)) return pickSource(world, receiver.region, u);
  const local = choose(u, localShare(world, receiver));
  return { index: local.taken ? FIRST_LOCAL_SOURCE : DISTANT_SOURCE, chance: local.chance, u: local.u };
}

/** Of `sampleLights` giving a direction of the environment, which `sampleDistant` gives with this density. */
function skyDensity(world: World, receiver: Receiver, direction: Vec3, density: number): number {
  const { region } = receiver;
  if (!isGuided(region)) return density * (1 - localShare(world, receiver));
  return density * chanceOfSource(world, region, DISTANT_SOURCE) + seenSkyDensity(world, region, direction);
}

function sampleSeenSky(world: World, region: number, point: Vec2): LightSample {
  const wi = towardSeenSky(world, region, point);
  const { radiance, pdf } = environmentToward(world, wi);
  const sharpness = sharpnessOfSky(world, radiance);
  return {
    kind: ENVIRONMENT_LIGHT,
    group: ENVIRONMENT_GROUP,
    wi,
    distance: FAR,
    radiance,
    pdf: pdf * world.header.environmentShare,
    sharpness,
  };
}

/** `u.z` picks a light, and `u.x` and `u.y` a point of it. */
export function sampleLights(world: World, receiver: Receiver, u: Vec3): LightSample {
  const source = sourceFor(world, receiver, u.z);
  const point = vec2(u.x, u.y);
  const guided = isGuided(receiver.region);
  if ((features.areaLights || features.punctualLights) && source.index >= FIRST_LOCAL_SOURCE) {
    const cluster = guided ? clusterOfSource(world, source.index) : world.header.lightTree;
    return pickedWith(sampleLocal(world, receiver, cluster, point, source.u), source.chance);
  }
  const seen = features.environment && guided && source.index === SKY_SOURCE;
  const sample = seen ? sampleSeenSky(world, receiver.region, point) : sampleDistant(world, point, source.u);
  return features.environment && guided && sample.kind === ENVIRONMENT_LIGHT
    ? { ...sample, pdf: skyDensity(world, receiver, sample.wi, sample.pdf) }
    : pickedWith(sample, source.chance);
}

/** The environment in a direction, with the density of `sampleLights` giving that direction. */
export function skyLight(world: World, receiver: Receiver, direction: Vec3): SkyLight {
  const { radiance, pdf } = environmentToward(world, direction);
  return {
    radiance,
    pdf: features.environment ? skyDensity(world, receiver, direction, pdf * world.header.environmentShare) : 0,
  };
}

/** The density of `sampleLights` giving this point of the instance's `triangle`. */
export function emitterDensity(world: World, receiver: Receiver, facet: Facet, triangle: number): number {
  if (!features.areaLights || facet.instance.firstLight === NONE) return 0;
  const run = Math.floor((triangle + 0.5) / world.header.trianglesPerLight);
  const index = loadFloat(world.scene.tables, world.header.lightIndices, facet.instance.firstLight + run);
  if (index === NONE) return 0;
  const guided = isGuided(receiver.region);
  const source = guided ? sourceOfLight(world, index) : FIRST_LOCAL_SOURCE;
  const share = guided ? chanceOfSource(world, receiver.region, source) : localShare(world, receiver);
  const cluster = guided ? clusterOfSource(world, source) : world.header.lightTree;
  const chance = (share * chanceOfLocalLight(world, receiver, cluster, index)) / localLightAt(world, index).count;
  return chance * triangleDensity(facet, receiver.position);
}
