// How each light is counted once. Three methods can find the same light:
//   - a scattered ray runs into it (BSDF sampling);
//   - a shadow ray is aimed at it (next-event estimation);
//   - a photon brings it through glass or off a mirror.
// The first two share what comes straight, by multiple importance sampling (MIS). Of the rest, photons take the part
// that comes from a sharp light, and scattered rays keep what is left. For any way that light takes, the weights in
// this file add up to 1.
import { lerp, square } from '../../math/scalar.ts';
import { ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { NONE } from '../layouts.ts';
import { hasNoSize, NO_GLOSS, type LightSample, type Receiver } from '../lights/light.ts';
import { bending, measured, NO_DETOUR, straightness, type Detour } from './detour.ts';

/** The last interaction from which a light was sampled, or could have been. */
export interface Origin {
  readonly receiver: Receiver;
  /** Whether it is glass or mirror that photons pass on from; and whether it lies in a medium, where none land. */
  readonly focuses: boolean;
  readonly isParticle: boolean;
}

/** What a path must remember in order to weigh the light that its ray finds. */
export interface MisState {
  readonly origin: Origin;
  /** The density of the direction taken from there; 0 if no shadow ray could have found what the ray finds. */
  readonly pdf: number;
  readonly detour: Detour;
  /** Whether every interaction since the last matte one could focus light, so that what the ray finds is a caustic. */
  readonly afterMatte: boolean;
  /** How far from straight a ray may go and still count as straight: see `detour.ts`. */
  readonly tolerance: number;
}

/** For a ray that starts at the camera. */
export const misAtStart = (tolerance: number): MisState => ({
  origin: {
    receiver: { position: ZERO, normal: ZERO, transmits: false, gloss: NO_GLOSS, region: NONE },
    focuses: false,
    isParticle: false,
  },
  pdf: 0,
  detour: NO_DETOUR,
  afterMatte: false,
  tolerance,
});

/** How a path left an interaction. */
export interface Turn {
  readonly from: Vec3;
  readonly to: Vec3;
  readonly pdf: number;
  /** Whether it took a mirror's or clear glass's one direction; if so, whether it went through, and was bent. */
  readonly delta: boolean;
  readonly refracts: boolean;
  readonly bends: boolean;
}

export function misAfter(before: MisState, origin: Origin, turn: Turn): MisState {
  const state = { ...before };
  if (!turn.delta) {
    state.origin = origin;
    state.pdf = turn.pdf;
    state.detour = NO_DETOUR;
  } else if (!turn.refracts) {
    state.pdf = 0;
  } else if (features.media && turn.bends) {
    state.detour = bending(before.detour, turn.from, turn.to);
  }
  if (features.caustics && !origin.focuses) state.afterMatte = !turn.delta;
  return state;
}

/** Veach's power heuristic: the weight of a sample of density `used`, when another method has density `other`. */
const powerHeuristic = (used: number, other: number): number => 1 / (1 + square(Math.min(other / used, 1e15)));

/** Where no photons land, a sharp light shines through glass of any shape as if unbent. */
export const shinesUnbent = (origin: Origin, sharpness: number, hasPhotons: boolean): boolean =>
  features.caustics && sharpness > 0 && !origin.focuses && (origin.isParticle || !hasPhotons);

const straightShare = (detour: Detour, tolerance: number, unbent: boolean): number =>
  features.media ? (unbent && detour.bent ? 0 : straightness(detour, tolerance)) : 1;

/** For light that a scattered ray ran into, and that next-event estimation would find with the density `lightPdf`. */
export function scatteredRayWeight(state: MisState, lightPdf: number, sharpness: number, hasPhotons: boolean): number {
  const shared = state.pdf > 0 ? powerHeuristic(state.pdf, lightPdf) : 1;
  if (!features.media && !features.caustics) return shared;
  const unbent = shinesUnbent(state.origin, sharpness, hasPhotons);
  const straight = state.pdf > 0 ? straightShare(state.detour, state.tolerance, unbent) : 0;
  const kept = features.caustics && state.afterMatte ? 1 - sharpness : 1;
  return lerp(kept, state.origin.focuses ? shared * kept : shared, straight);
}

/** A light sample's weight in two factors, so that no shadow ray is cast for one that photons have taken whole. */
export const leftByPhotons = (state: MisState, origin: Origin, light: LightSample): number =>
  origin.focuses && state.afterMatte ? 1 - light.sharpness : 1;

/** The other factor, for a sample that a scattered ray would find with the density `scatterPdf`. */
export function lightSampleWeight(
  { tolerance }: MisState,
  light: LightSample,
  scatterPdf: number,
  detour: Detour,
  unbent: boolean,
): number {
  const shared = hasNoSize(light) ? 1 : powerHeuristic(light.pdf, scatterPdf);
  return lerp(unbent ? light.sharpness : 0, shared, straightShare(detour, tolerance, unbent));
}

/** For a photon that lands. Shadow rays have found what came straight. */
export const photonWeight = ({ pdf, origin, detour, tolerance }: MisState): number =>
  1 - (pdf > 0 && !origin.focuses ? straightness(measured(detour), tolerance) : 0);
