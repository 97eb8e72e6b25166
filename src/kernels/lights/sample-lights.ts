// All of the scene's lights as one: a sample of them, and the density of any sample that could have been.
import { loadFloat, read, type RecordOf } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import { vec2, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { Facet } from '../geometry/facet.ts';
import { LOCAL_LIGHT, NONE } from '../layouts.ts';
import { choose } from '../sampler.ts';
import type { World } from '../world.ts';
import { sampleTriangle, triangleDensity } from './area.ts';
import { environmentToward, sampleEnvironment, type SkyLight } from './environment.ts';
import { NO_GLOSS, NO_SAMPLE, pickedWith, type LightSample, type Receiver } from './light.ts';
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

function sampleLocal(world: World, receiver: Receiver, point: Vec2, u: number): LightSample {
  const pick = pickLocalLight(world, receiver, u);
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

/** `u.z` picks a light, and `u.x` and `u.y` a point of it. */
export function sampleLights(world: World, receiver: Receiver, u: Vec3): LightSample {
  const local = choose(u.z, localShare(world, receiver));
  const point = vec2(u.x, u.y);
  if ((features.areaLights || features.punctualLights) && local.taken)
    return pickedWith(sampleLocal(world, receiver, point, local.u), local.chance);
  return pickedWith(sampleDistant(world, point, local.u), local.chance);
}

/** The environment in a direction, with the density of `sampleLights` giving that direction. */
export function skyLight(world: World, receiver: Receiver, direction: Vec3): SkyLight {
  const { radiance, pdf } = environmentToward(world, direction);
  return { radiance, pdf: pdf * world.header.environmentShare * (1 - localShare(world, receiver)) };
}

/** The density of `sampleLights` giving this point of the instance's `triangle`. */
export function emitterDensity(world: World, receiver: Receiver, facet: Facet, triangle: number): number {
  if (!features.areaLights || facet.instance.firstLight === NONE) return 0;
  const run = Math.floor((triangle + 0.5) / world.header.trianglesPerLight);
  const index = loadFloat(world.scene.tables, world.header.lightIndices, facet.instance.firstLight + run);
  if (index === NONE) return 0;
  const chance =
    (localShare(world, receiver) * chanceOfLocalLight(world, receiver, index)) / localLightAt(world, index).count;
  return chance * triangleDensity(facet, receiver.position);
}
