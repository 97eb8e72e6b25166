// Starts a photon at a sharp light. Most light never meets glass or a mirror in view, so photons are aimed at spheres
// around those.
import { frameAround, toWorld } from '../../math/frame.ts';
import { layout, read, type RecordOf, type Slots } from '../../math/records.ts';
import { safeSqrt, square } from '../../math/scalar.ts';
import {
  add,
  addScaled,
  dot,
  length,
  negate,
  normalize,
  scale,
  sub,
  vec2,
  vec3,
  ZERO,
  type Vec2,
  type Vec3,
} from '../../math/vector.ts';
import { squareToCap, squareToDisc } from '../../math/warp.ts';
import { features } from '../features.ts';
import { facetAt } from '../geometry/facet.ts';
import { FAR, rayFrom, type Ray } from '../geometry/ray.ts';
import { NONE } from '../layouts.ts';
import { glowToward, groupOfSurface, squareToTriangle } from '../lights/area.ts';
import { ENVIRONMENT_GROUP, NO_GLOSS, type Receiver } from '../lights/light.ts';
import { samplePointLight } from '../lights/punctual.ts';
import { localLightAt, localShare, sampleDistant, triangleOf } from '../lights/sample-lights.ts';
import { pickLocalLight } from '../lights/tree.ts';
import { transmittanceAlong } from '../media/medium.ts';
import { OUTDOORS } from '../media/nesting.ts';
import { choose } from '../sampler.ts';
import type { World } from '../world.ts';

/** `share` is the part of the photons that is aimed at it. */
export const PHOTON_TARGET = layout({ center: 'vec3', radius: 'float', share: 'float' });
type Target = RecordOf<typeof PHOTON_TARGET>;

export interface Aim {
  readonly targets: Slots;
  readonly targetCount: number;
  /** Lights get photons by how brightly they light this point. */
  readonly focus: Vec3;
  /** A box around the objects, from whose sides distant light starts. */
  readonly low: Vec3;
  readonly high: Vec3;
}

export interface Emission {
  readonly ray: Ray;
  /** If it were the only photon. */
  readonly power: Vec3;
  readonly group: number;
}

const NO_EMISSION: Emission = { ray: rayFrom(ZERO, vec3(0, 1, 0)), power: ZERO, group: ENVIRONMENT_GROUP };

const targetAt = (aim: Aim, index: number): Target => read(PHOTON_TARGET, aim.targets, index * PHOTON_TARGET.slots);

function pickTarget(aim: Aim, u: number): number {
  let index = 0;
  let remaining = u - targetAt(aim, 0).share;
  while (remaining >= 0 && index < aim.targetCount - 1) {
    index++;
    remaining -= targetAt(aim, index).share;
  }
  return index;
}

/** The directions around `axis` whose cosine with it is above 1 - `height`. */
interface Cap {
  readonly axis: Vec3;
  readonly height: number;
}

const ALL_ROUND: Cap = { axis: vec3(0, 1, 0), height: 2 };

/** What the target fills as seen from a light; or the light's own beam, if that is narrower. */
function capToward({ center, radius }: Target, from: Vec3, beam: Cap): Cap {
  const toCenter = sub(center, from);
  const sineSquared = square(radius / Math.max(length(toCenter), radius));
  const height = Math.max(sineSquared / (1 + safeSqrt(1 - sineSquared)), 1e-12);
  return length(toCenter) > radius && height < beam.height ? { axis: normalize(toCenter), height } : beam;
}

/**
 * Targets overlap, so each that could have given the ray adds to its density: per steradian, or for `parallel` rays per
 * unit of area across them.
 */
function densityOf(aim: Aim, picked: number, { origin, direction }: Ray, beam: Cap, parallel: boolean): number {
  let density = 0;
  for (let index = 0; index < aim.targetCount; index++) {
    const target = targetAt(aim, index);
    const toCenter = sub(target.center, origin);
    const cap = capToward(target, origin, beam);
    const aside = parallel ? addScaled(toCenter, direction, -dot(toCenter, direction)) : sub(cap.axis, direction);
    const limit = parallel ? square(target.radius) : 2 * cap.height;
    if (index === picked || dot(aside, aside) <= limit) density += target.share / (Math.PI * limit);
  }
  return density;
}

const exitAlong = (from: number, direction: number, low: number, high: number): number =>
  Math.abs(direction) < 1e-6 ? FAR : ((direction > 0 ? high : low) - from) / direction;

function emitDistant(world: World, aim: Aim, picked: number, spot: Vec2, point: Vec2, u: number): Emission {
  const { wi, radiance, pdf, sharpness, group } = sampleDistant(world, point, u);
  if (pdf === 0 || sharpness === 0) return NO_EMISSION;
  const { center, radius } = targetAt(aim, picked);
  const disc = squareToDisc(spot);
  const through = addScaled(center, toWorld(frameAround(wi), vec3(disc.x, disc.y, 0)), radius);
  const { low, high } = aim;
  const back = Math.min(
    exitAlong(through.x, wi.x, low.x, high.x),
    exitAlong(through.y, wi.y, low.y, high.y),
    exitAlong(through.z, wi.z, low.z, high.z),
  );
  const ray = rayFrom(addScaled(through, wi, back), negate(wi));
  const fogged = transmittanceAlong(world, OUTDOORS, rayFrom(ray.origin, wi), 0, FAR).x;
  return {
    ray,
    group,
    power: scale(
      radiance,
      (fogged * sharpness) / (pdf * densityOf(aim, picked, rayFrom(through, ray.direction), ALL_ROUND, true)),
    ),
  };
}

const within = ({ axis, height }: Cap, spot: Vec2): Vec3 => toWorld(frameAround(axis), squareToCap(spot, height));

function emitLocal(
  world: World,
  aim: Aim,
  receiver: Receiver,
  picked: number,
  spot: Vec2,
  point: Vec2,
  u: number,
): Emission {
  const pick = pickLocalLight(world, receiver, world.header.lightTree, u);
  const light = localLightAt(world, pick.index);
  const isSpot = features.punctualLights && light.coneScale > 0;
  const beam = isSpot
    ? { axis: light.direction, height: Math.max(1 + light.coneOffset / light.coneScale, 1e-9) }
    : ALL_ROUND;
  let emission = NO_EMISSION;
  if (features.punctualLights && light.count === 0) {
    const direction = within(capToward(targetAt(aim, picked), light.position, beam), spot);
    emission = {
      ray: rayFrom(light.position, direction),
      power: samplePointLight(world, { ...light, position: ZERO }, direction).radiance,
      group: light.group,
    };
  } else if (features.areaLights) {
    const facet = facetAt(world, {
      instance: light.instance,
      triangle: triangleOf(light, pick.u),
      weights: squareToTriangle(point),
    });
    const direction = within(capToward(targetAt(aim, picked), facet.position, beam), spot);
    const cosine = dot(direction, facet.normal);
    const origin = add(facet.position, scale(facet.normal, cosine < 0 ? -facet.clearance : facet.clearance));
    const spread = Math.abs(cosine) * facet.area * light.count * facet.instance.sharpness;
    const power = scale(glowToward(world, facet, negate(direction)), spread);
    emission = { ray: rayFrom(origin, direction), power, group: groupOfSurface(world, facet.instance) };
  }
  return {
    ...emission,
    power: scale(emission.power, 1 / (pick.chance * densityOf(aim, picked, emission.ray, beam, false))),
  };
}

/** `order` picks the target and `spot` the place on it. `u.z` picks a light, and `u.x` and `u.y` a point of it. */
export function emitPhoton(world: World, aim: Aim, order: number, spot: Vec2, u: Vec3): Emission {
  const receiver: Receiver = { position: aim.focus, normal: ZERO, transmits: true, gloss: NO_GLOSS, region: NONE };
  const picked = pickTarget(aim, order);
  const local = choose(u.z, localShare(world, receiver));
  const point = vec2(u.x, u.y);
  const isLocal = (features.areaLights || features.punctualLights) && local.taken;
  const { ray, power, group } = isLocal
    ? emitLocal(world, aim, receiver, picked, spot, point, local.u)
    : emitDistant(world, aim, picked, spot, point, local.u);
  return { ray, power: scale(power, 1 / local.chance), group };
}
