// Picks one of many local lights by its likely contribution, going down a tree of clusters (after Conty Estevez and
// Kulla 2018).
import { read, type RecordOf } from '../../math/records.ts';
import { clamp, lerp, square } from '../../math/scalar.ts';
import { addScaled, dot, length, sub, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { LIGHT_CLUSTER, NONE } from '../layouts.ts';
import { choose } from '../sampler.ts';
import type { World } from '../world.ts';
import type { Receiver } from './light.ts';

type Cluster = RecordOf<typeof LIGHT_CLUSTER>;

export interface LightPick {
  readonly index: number;
  readonly chance: number;
  /** What is left of the random number. */
  readonly u: number;
}

/** A cosine is never taken for less than this, so that no light which could contribute is ruled out. */
const LEAST_COSINE = 0.01;

export const rootCluster = (world: World): Cluster => read(LIGHT_CLUSTER, world.scene.tables, world.header.lightTree);

/**
 * A cluster's light lies about 0.7 of its radius from its centre, and a halfway vector turns half as far as the light.
 */
const BLUR = 0.35;
/** A highlight's shape is only guessed at, so the plain cosine always keeps a say. */
const MOST_GLOSS = 0.95;

/**
 * What GGX makes of light from the cluster, on the scale of a matte surface's cosine. The cluster's size counts as
 * roughness.
 */
function highlight({ normal, gloss }: Receiver, toCluster: Vec3, distance: number, radius: number): number {
  const halfway = addScaled(toCluster, gloss.toViewer, distance);
  const cosineSquared = Math.min(square(dot(normal, halfway)) / (dot(halfway, halfway) + 1e-30), 1);
  const alphaSquared = Math.min(square(gloss.alpha) + square((BLUR * radius) / distance), 1);
  const spread = 1 - cosineSquared + alphaSquared * cosineSquared;
  return alphaSquared / (4 * Math.max(dot(normal, gloss.toViewer), 0.1) * square(spread) + 1e-20);
}

/** About the irradiance that the cluster gives the receiver, shadows aside; or what that is worth to a glossy one. */
export function importanceOf(cluster: Cluster, receiver: Receiver): number {
  const toCluster = sub(cluster.center, receiver.position);
  const distance = Math.max(length(toCluster), Math.max(cluster.radius / 2, 1e-12));

  const allRound =
    (features.fog || features.scattering || features.caustics) && dot(receiver.normal, receiver.normal) === 0;
  const height = allRound ? distance : dot(receiver.normal, toCluster);
  const cosine = clamp(((receiver.transmits ? Math.abs(height) : height) + cluster.radius) / distance, LEAST_COSINE, 1);

  const gloss = features.specular ? MOST_GLOSS * receiver.gloss.share : 0;
  const received = gloss > 0 ? lerp(cosine, highlight(receiver, toCluster, distance, cluster.radius), gloss) : cosine;

  const agreement = length(cluster.axis);
  const ahead = -dot(cluster.axis, toCluster);
  const facing = (lerp(ahead, Math.abs(ahead), cluster.twoSided) + agreement * cluster.radius) / distance;
  const emitted = clamp(facing, LEAST_COSINE, 1) + (1 - agreement) / 2;
  return (cluster.intensity * received * emitted) / square(distance);
}

/** Goes down from `cluster` to the light `wanted`, or if that is NONE to one that `random` picks. */
function descend(world: World, receiver: Receiver, cluster: number, random: number, wanted: number): LightPick {
  const start = read(LIGHT_CLUSTER, world.scene.tables, cluster);
  let pick: LightPick = { index: start.firstLight, chance: 1, u: random };
  let children = start.children;
  while (children !== NONE) {
    const first = read(LIGHT_CLUSTER, world.scene.tables, children);
    const second = read(LIGHT_CLUSTER, world.scene.tables, children + LIGHT_CLUSTER.slots);
    const firstImportance = importanceOf(first, receiver) + 1e-30;
    const share = firstImportance / (firstImportance + importanceOf(second, receiver) + 1e-30);
    const choice = choose(pick.u, share);
    const goFirst = wanted === NONE ? choice.taken : wanted < second.firstLight;
    pick = {
      index: goFirst ? first.firstLight : second.firstLight,
      chance: pick.chance * (goFirst ? share : 1 - share),
      u: choice.u,
    };
    children = goFirst ? first.children : second.children;
  }
  return pick;
}

export const pickLocalLight = (world: World, receiver: Receiver, cluster: number, u: number): LightPick =>
  descend(world, receiver, cluster, u, NONE);
export const chanceOfLocalLight = (world: World, receiver: Receiver, cluster: number, index: number): number =>
  descend(world, receiver, cluster, 0, index).chance;
