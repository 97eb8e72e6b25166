// One pass of an edge-avoiding à-trous filter (Dammertz et al. 2010), which carries the variance along as SVGF does
// (Schied et al. 2017). Opposite taps are also judged as a pair: their mean is true on a gradient or along an edge,
// where either alone is off.
import { loadPixel, type Pixels } from '../../../math/records.ts';
import { square } from '../../../math/scalar.ts';
import { add4, dot, mix4, scale4, sub, type Vec4 } from '../../../math/vector.ts';
import { guidesNear, type GuideImages, type Guides } from '../../guides.ts';
import { mixGuides } from '../accumulate.ts';
import { squaredDifference } from '../statistics.ts';
import { encodeLight, lightAt, OPAQUE_BLACK } from './light.ts';

/** What a tap weighs when it is just like the pixel, and how fast that falls with each squared difference. */
export interface Stiffness {
  readonly weight: number;
  /** For a difference in variances. */
  readonly light: number;
  readonly normal: number;
  readonly albedo: number;
  /** For a change of depth in proportion to the depth, before squaring. */
  readonly depth: number;
}

export interface FilterTuning {
  readonly tap: Stiffness;
  /** For the mean of two opposite taps. */
  readonly pair: Stiffness;
  /** For the difference between those two, which are more likely to straddle an edge the further apart they are. */
  readonly spread: number;
  /**
   * How much less the guides count where the light is noisy: there, a neighbour on another surface is still a better
   * guess than the pixel.
   */
  readonly tolerance: number;
}

export interface FilterInputs {
  readonly light: Pixels;
  readonly guides: GuideImages;
  /** The distance to the taps, in pixels. */
  readonly step: number;
  /** How far around each pixel the light is compared: 0, or 1 for the 3x3 patches of non-local means. */
  readonly patchRadius: number;
  /**
   * A pixel between two noisy ones is taken to have at least this share of their variance: if it is dark, it may only
   * have missed the light.
   */
  readonly doubt: number;
  readonly tuning: FilterTuning;
}

/** How unlike a pixel the tap ahead is, the tap behind, and the two together. */
interface Mismatch {
  readonly ahead: number;
  readonly behind: number;
  readonly pair: number;
}

/** However noisy the light, the guides keep this much of their say. */
const LEAST_RIGOUR = 0.05;

/** Like exp(-x), but it reaches 0, so that nothing leaks from even the brightest lamp. */
const falloff = (x: number): number => square(square(square(Math.max(1 - x * (1 / 8), 0))));

function surfaceGap(own: Guides, other: Guides, stiffness: Stiffness, run: number): number {
  const turn = sub(other.normal, own.normal);
  const tint = sub(other.albedo, own.albedo);
  const drop = (2 * (other.distance - own.distance)) / (other.distance + own.distance);
  return (
    stiffness.normal * dot(turn, turn) + stiffness.albedo * dot(tint, tint) + square((stiffness.depth * drop) / run)
  );
}

function surfaceMismatch(
  { guides, step, tuning }: FilterInputs,
  own: Guides,
  rigour: number,
  x: number,
  y: number,
  dx: number,
  dy: number,
): Mismatch {
  const ahead = guidesNear(guides, x + dx, y + dy);
  const behind = guidesNear(guides, x - dx, y - dy);
  // The sky says nothing of the light on a surface, so it gets no tolerance.
  const aheadRigour = ahead.distance === 0 ? 1 : rigour;
  const behindRigour = behind.distance === 0 ? 1 : rigour;
  return {
    ahead: aheadRigour * surfaceGap(own, ahead, tuning.tap, step),
    behind: behindRigour * surfaceGap(own, behind, tuning.tap, step),
    pair: Math.max(aheadRigour, behindRigour) * surfaceGap(own, mixGuides(ahead, behind, 0.5), tuning.pair, 1),
  };
}

function lightMismatch(
  { light, patchRadius, doubt, tuning }: FilterInputs,
  x: number,
  y: number,
  dx: number,
  dy: number,
): Mismatch {
  const sum = { ahead: 0, behind: 0, pair: 0 };
  for (let j = -patchRadius; j <= patchRadius; j++) {
    for (let i = -patchRadius; i <= patchRadius; i++) {
      const own = lightAt(light, x + i, y + j);
      const { color: ahead, variance: aheadVariance } = lightAt(light, x + i + dx, y + j + dy);
      const { color: behind, variance: behindVariance } = lightAt(light, x + i - dx, y + j - dy);
      const precision = 1 / Math.max(own.variance, doubt * Math.min(aheadVariance, behindVariance));
      sum.ahead += squaredDifference(own.color, ahead) * precision;
      sum.behind += squaredDifference(own.color, behind) * precision;
      sum.pair +=
        (tuning.pair.light * squaredDifference(own.color, mix4(ahead, behind, 0.5)) +
          tuning.spread * squaredDifference(ahead, behind)) *
        precision;
    }
  }
  const factor = 1 / square(2 * patchRadius + 1);
  return {
    ahead: sum.ahead * factor * tuning.tap.light,
    behind: sum.behind * factor * tuning.tap.light,
    pair: sum.pair * factor,
  };
}

export function filterKernel(x: number, y: number, inputs: FilterInputs): Vec4 {
  const { light, guides, step, tuning } = inputs;
  const surface = guidesNear(guides, x, y);
  // The sky has no noise.
  if (surface.distance === 0) return loadPixel(light, x, y);

  let { color, variance } = lightAt(light, x, y);
  const signal = squaredDifference(color, OPAQUE_BLACK) + 1e-20;
  const rigour = Math.max(signal / (signal + tuning.tolerance * variance), LEAST_RIGOUR);
  let total = 1;
  // To the right, then up and to the left, straight up, and up and to the right.
  for (let direction = 0; direction < 4; direction++) {
    const dx = (direction === 0 ? 1 : direction - 2) * step;
    const dy = direction === 0 ? 0 : step;
    const shape = surfaceMismatch(inputs, surface, rigour, x, y, dx, dy);
    const shade = lightMismatch(inputs, x, y, dx, dy);
    const nearness = dx * dy === 0 ? 0.5 : 0.25;
    const pairWeight = tuning.pair.weight * falloff(shape.pair + shade.pair);
    const aheadWeight = nearness * (tuning.tap.weight * falloff(shape.ahead + shade.ahead) + pairWeight);
    const behindWeight = nearness * (tuning.tap.weight * falloff(shape.behind + shade.behind) + pairWeight);
    const ahead = lightAt(light, x + dx, y + dy);
    const behind = lightAt(light, x - dx, y - dy);
    color = add4(color, add4(scale4(ahead.color, aheadWeight), scale4(behind.color, behindWeight)));
    variance += square(aheadWeight) * ahead.variance + square(behindWeight) * behind.variance;
    total += aheadWeight + behindWeight;
  }
  return encodeLight({ color: scale4(color, 1 / total), variance: variance / square(total) });
}
