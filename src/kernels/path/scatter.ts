// Sends a path on from an interaction: whether it may go on, which way, and what it must remember of the turn.
import { maxComponent, mul, scale, xyz, type Vec4 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { RAY_START, rayFrom } from '../geometry/ray.ts';
import { isGuided } from '../guiding/field.ts';
import { NONE } from '../layouts.ts';
import { isUnlit } from '../materials/appearance.ts';
import type { BsdfSample } from '../materials/bsdf.ts';
import { LOBE } from '../materials/lobe.ts';
import { OPEN_AIR } from '../media/nesting.ts';
import { choose, reshuffled } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { MOST_BLUR } from './detour.ts';
import { misAfter } from './mis.ts';
import { STEPS_PER_SHUFFLE, stepInShuffle, type Path } from './path.ts';
import { goesThrough, mediaToward, originAt, originToward, sampleAt, type Interaction } from './interaction.ts';

/** Ends a walk through milk that absorbs nothing. */
const MOST_STEPS = 16 * STEPS_PER_SHUFFLE;

/** Counts the interaction as one of the path's scattering events, or returns false if the path may have no more. */
export function takeTurn(world: World, settings: PathSettings, path: Path, interaction: Interaction): boolean {
  if (features.scattering && interaction.isParticle && path.media.x !== OPEN_AIR) return path.steps < MOST_STEPS;
  if (!interaction.isParticle && isUnlit(world.scene, interaction.surface.material)) return false;
  if (features.dispersion && !interaction.isParticle && interaction.bsdf.dispersive) path.dispersed = true;
  if (features.transmission && !interaction.isParticle && interaction.bsdf.isGlass && path.glassBouncesLeft > 0) {
    path.glassBouncesLeft -= 1;
    return true;
  }
  if (path.bounces >= settings.bounces) return false;
  path.bounces += 1;
  return true;
}

function rememberTurn(path: Path, interaction: Interaction, { wi, pdf, delta, lobe }: BsdfSample): void {
  const { heading, bsdf } = interaction;
  const refracts = features.transmission && lobe === LOBE.transmission;
  path.mis = misAfter(path.mis, originAt(interaction), {
    from: heading,
    to: wi,
    pdf,
    delta,
    refracts,
    bends: bsdf.bends,
  });
  path.fromCamera = path.fromCamera && refracts && bsdf.sharp;
}

/** Light that ends on a matte surface cannot show the slight roughness of the glass that it came through. */
export function smoothAlphaAfter(path: Path, interaction: Interaction): number {
  return features.transmission && (interaction.isParticle || !interaction.bsdf.sharp)
    ? MOST_BLUR * path.mis.tolerance
    : path.smoothAlpha;
}

/** Russian roulette spares the first bounces, which carry most of the light, and any path that is still this bright. */
const SAFE_STEPS = 2;
const SAFE_THROUGHPUT = 0.4;

/** Returns the lobe that the next ray was drawn from, or NONE. */
export function scatter(world: World, path: Path, interaction: Interaction, u: Vec4): number {
  const sample = sampleAt(world, interaction, xyz(u));
  const throughput = mul(path.throughput, sample.weight);
  if (sample.pdf === 0 || maxComponent(throughput) === 0) return NONE;

  // Russian roulette: a dim path goes on only by chance, and then counts for those that did not.
  if (features.guiding) path.worth = { ...path.worth, gain: path.worth.gain * sample.favour };
  const worth = maxComponent(throughput) * (features.guiding ? path.worth.gain : 1);
  const guided = isGuided(interaction.region);
  const survival = path.steps < (guided ? 1 : SAFE_STEPS) ? 1 : Math.min(worth / SAFE_THROUGHPUT, 1);
  if ((guided ? path.fate : u.w) >= survival) return sample.lobe;
  if (guided) path.fate = choose(path.fate, survival).u;
  path.alive = true;
  path.steps += 1;
  path.throughput = scale(throughput, 1 / survival);
  if (features.scattering && stepInShuffle(path) === 0) path.sampler = reshuffled(world, path.sampler);

  // Through a thin sheet the very same ray goes on, so that it cannot miss a surface that lies flush behind.
  if (features.transmission && sample.delta && sample.lobe === LOBE.transmission && !interaction.bsdf.solid) {
    path.passed = interaction.arrival.last;
  } else {
    path.ray = rayFrom(originToward(interaction, sample.wi), sample.wi);
    path.passed = RAY_START;
  }
  path.media = mediaToward(interaction, sample.wi);
  if (features.scatterColorTexture && goesThrough(interaction, sample.wi) && interaction.surface.front)
    path.mediumTint = interaction.bsdf.mediumTint;
  path.smoothAlpha = smoothAlphaAfter(path, interaction);
  rememberTurn(path, interaction, sample);
  return sample.lobe;
}
