// The photon kernel: follows light from a sharp light through glass and off mirrors, to the first other surface.
import { MAX_COUNT, wrap } from '../../math/scalar.ts';
import { maxComponent, mul, negate, scale, vec2, vec3, withW, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { transmittanceAlong } from '../media/medium.ts';
import { OPEN_AIR } from '../media/nesting.ts';
import { MOST_BLUR, NO_DETOUR, SAMPLES_PER_MAP } from '../path/detour.ts';
import { photonWeight } from '../path/mis.ts';
import { CAMERA_DIMENSION, carried, CHANNEL_DIMENSION, pathAlong, drawSamples } from '../path/path.ts';
import { scatter, takeTurn } from '../path/scatter.ts';
import { followRay, interactionAt } from '../path/interaction.ts';
import { choose, samplerFor, SEQUENCE_LENGTH, shiftedPoint } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import { openWorld, type World } from '../world.ts';
import { emitPhoton, type Aim } from './emit.ts';
import { withGroup } from './map.ts';

export interface PhotonInputs {
  readonly settings: PathSettings;
  readonly aim: Aim;
  /** Which map this is, and how many photons are sent for it. */
  readonly generation: number;
  readonly count: number;
}

export interface Landing {
  readonly position: Vec3;
  /** Zero for a photon that is no part of a caustic. */
  readonly power: Vec3;
  readonly wi: Vec3;
  readonly bounces: number;
  readonly glassBounces: number;
}

const LOST: Landing = { position: ZERO, power: ZERO, wi: vec3(0, 0, 1), bounces: 0, glassBounces: 0 };

export const PHOTONS_PER_ROW = 256;

/**
 * Glass reflects for about this share of the numbers that choose its side, the highest; and this share of the photons
 * is given those.
 */
const REFLECTING = 0.05;
const FAVOURED = 0.25;

/** A pane's only caustic is its reflection, which would otherwise be made of a few bright specks. */
function favouringReflection(random: number): { readonly u: number; readonly weight: number } {
  const { taken, u } = choose(random, 1 - FAVOURED);
  return taken
    ? { u: u * (1 - REFLECTING), weight: (1 - REFLECTING) / (1 - FAVOURED) }
    : { u: 1 - REFLECTING * (1 - u), weight: REFLECTING / FAVOURED };
}

function tracePhoton(world: World, { settings, aim, generation, count }: PhotonInputs, index: number): Landing {
  // Photons take the place of a pixel's samples, so that neighbours in the order spread evenly over their target.
  const run = Math.floor(index * (1 / SEQUENCE_LENGTH));
  const seed = wrap(settings.seed + 1 + Math.floor(generation * (1 / 4096)), MAX_COUNT);
  const sampler = samplerFor(world, run, wrap(generation, 4096), index - run * SEQUENCE_LENGTH, seed);
  const u = shiftedPoint(world, sampler, CAMERA_DIMENSION);
  const v = shiftedPoint(world, sampler, CHANNEL_DIMENSION);
  const { ray, power, group } = emitPhoton(world, aim, (index + v.w) / count, vec2(u.x, u.y), vec3(u.z, u.w, v.y));

  const path = {
    ...pathAlong(world, settings, sampler, ray, generation * SAMPLES_PER_MAP),
    alive: maxComponent(power) > 0,
  };
  // A shadow ray could come the other way.
  path.mis = { ...path.mis, pdf: 1 };
  path.smoothAlpha = MOST_BLUR * path.mis.tolerance;
  let landing = LOST;
  while (path.alive) {
    path.alive = false;
    const u = drawSamples(world, path);
    const arrival = followRay(world, settings, path, u.travel);
    if (!arrival.hit.found || arrival.collided) continue;
    // Only on leaving a bulb does a photon learn that it began inside.
    if (features.absorption && path.steps === 0 && arrival.here.x !== OPEN_AIR && path.media.x === OPEN_AIR) {
      path.throughput = mul(path.throughput, transmittanceAlong(world, arrival.here, path.ray, 0, arrival.t));
    }
    if (!path.mis.detour.bent) path.mis = { ...path.mis, detour: NO_DETOUR };

    const interaction = interactionAt(world, settings, path, arrival);
    if (interaction.focuses) {
      const side =
        path.steps === 0 && interaction.bsdf.isGlass ? favouringReflection(u.scatter.z) : { u: u.scatter.z, weight: 1 };
      path.throughput = scale(path.throughput, side.weight);
      if (takeTurn(world, settings, path, interaction)) scatter(world, path, interaction, { ...u.scatter, z: side.u });
    } else {
      const glassBounces = settings.glassBounces - path.glassBouncesLeft;
      landing = {
        position: interaction.position,
        power: scale(carried(path, mul(power, path.throughput)), photonWeight(path.mis) / count),
        wi: negate(interaction.heading),
        bounces: withGroup(path.bounces, group),
        glassBounces,
      };
    }
  }
  return landing;
}

/** The power comes with the count of events at glass, and the direction with that of the others. */
export interface PhotonPixels {
  readonly position: Vec4;
  readonly power: Vec4;
  readonly wi: Vec4;
}

export function photonKernel(x: number, y: number, inputs: PhotonInputs): PhotonPixels {
  const landing = tracePhoton(openWorld(inputs.settings.scene), inputs, y * PHOTONS_PER_ROW + x);
  return {
    position: withW(landing.position, 0),
    power: withW(landing.power, landing.glassBounces),
    wi: withW(landing.wi, landing.bounces),
  };
}
