// One pass of an edge-avoiding à-trous filter (Dammertz et al. 2010), which carries the variance along as SVGF does (Schied et al. 2017).
// Opposite taps are also judged as a pair: their mean is true on a gradient or along an edge, where either alone is off.
import { loadPixel, type Pixels } from '../../../math/records.ts';
import { clamp, square } from '../../../math/scalar.ts';
import { add4, dot, mix4, scale4, sub, type Vec4 } from '../../../math/vector.ts';
import { decodeGuides, type Guides } from '../../guides.ts';
import { mixGuides } from '../accumulate.ts';
import { squaredDifference } from '../statistics.ts';
import { encodeLight, lightAt } from './light.ts';

export interface FilterInputs {
  readonly light: Pixels;
  readonly guides: Pixels;
  /** The distance to the taps, in pixels. */
  readonly step: number;
  /** How far around each pixel the light is compared: 0, or 1 for the 3x3 patches of non-local means. */
  readonly patchRadius: number;
  /** The squared difference, in variances, at which a tap's weight has fallen to about a third. */
  readonly tolerance: number;
  /** A pixel between two noisy ones is taken to have at least this share of their variance: if it is dark, it may only have missed the light. */
  readonly doubt: number;
}

/** How unlike a pixel the tap ahead is, the tap behind, and the two together. */
interface Mismatch {
  readonly ahead: number;
  readonly behind: number;
  readonly pair: number;
}

/** A pair's mean has less noise than a tap, and no slope: it counts for more, but is held to a smaller change of normal. */
const PAIR_WEIGHT = 2;
const TAP_NORMAL_STIFFNESS = 10;
const PAIR_NORMAL_STIFFNESS = 20;
/** For a change of depth in proportion to the depth. */
const DEPTH_STIFFNESS = 15;
/** Only enough to part black from white. Light divided by a black albedo, such as a lamp's, is far too bright for its neighbours. */
const ALBEDO_STIFFNESS = 5;

/** Like exp(-x), but it reaches 0, so that nothing leaks from even the brightest lamp. */
const falloff = (x: number): number => square(square(square(Math.max(1 - x * (1 / 8), 0))));

const guidesAt = (guides: Pixels, x: number, y: number): Guides =>
  decodeGuides(loadPixel(guides, clamp(x, 0, guides.width - 1), clamp(y, 0, guides.height - 1)));

function surfaceGap(own: Guides, other: Guides, normalStiffness: number, depthStiffness: number): number {
  const turn = sub(other.normal, own.normal);
  const tint = sub(other.albedo, own.albedo);
  const drop = (2 * (other.distance - own.distance)) / (other.distance + own.distance);
  return normalStiffness * dot(turn, turn) + ALBEDO_STIFFNESS * dot(tint, tint) + square(depthStiffness * drop);
}

function surfaceMismatch({ guides, step }: FilterInputs, own: Guides, x: number, y: number, dx: number, dy: number): Mismatch {
  const ahead = guidesAt(guides, x + dx, y + dy);
  const behind = guidesAt(guides, x - dx, y - dy);
  return {
    ahead: surfaceGap(own, ahead, TAP_NORMAL_STIFFNESS, DEPTH_STIFFNESS / step),
    behind: surfaceGap(own, behind, TAP_NORMAL_STIFFNESS, DEPTH_STIFFNESS / step),
    pair: surfaceGap(own, mixGuides(ahead, behind, 0.5), PAIR_NORMAL_STIFFNESS, DEPTH_STIFFNESS),
  };
}

function lightMismatch({ light, patchRadius, tolerance, doubt }: FilterInputs, x: number, y: number, dx: number, dy: number): Mismatch {
  const sum = { ahead: 0, behind: 0, pair: 0 };
  for (let j = -patchRadius; j <= patchRadius; j++) {
    for (let i = -patchRadius; i <= patchRadius; i++) {
      const own = lightAt(light, x + i, y + j);
      const { color: ahead, variance: aheadVariance } = lightAt(light, x + i + dx, y + j + dy);
      const { color: behind, variance: behindVariance } = lightAt(light, x + i - dx, y + j - dy);
      const precision = 1 / Math.max(own.variance, doubt * Math.min(aheadVariance, behindVariance));
      sum.ahead += squaredDifference(own.color, ahead) * precision;
      sum.behind += squaredDifference(own.color, behind) * precision;
      // Taps far apart from each other are more likely to straddle an edge than to lie on one slope.
      sum.pair += (0.5 * squaredDifference(own.color, mix4(ahead, behind, 0.5)) + 0.2 * squaredDifference(ahead, behind)) * precision;
    }
  }
  const factor = 1 / (square(2 * patchRadius + 1) * tolerance);
  return { ahead: sum.ahead * factor, behind: sum.behind * factor, pair: sum.pair * factor };
}

export function filterKernel(x: number, y: number, inputs: FilterInputs): Vec4 {
  const { light, guides, step } = inputs;
  const surface = guidesAt(guides, x, y);
  // The sky has no noise.
  if (surface.distance === 0) return loadPixel(light, x, y);

  let { color, variance } = lightAt(light, x, y);
  let total = 1;
  // To the right, then up and to the left, straight up, and up and to the right.
  for (let direction = 0; direction < 4; direction++) {
    const dx = (direction === 0 ? 1 : direction - 2) * step;
    const dy = direction === 0 ? 0 : step;
    const shape = surfaceMismatch(inputs, surface, x, y, dx, dy);
    const shade = lightMismatch(inputs, x, y, dx, dy);
    const nearness = dx * dy === 0 ? 0.5 : 0.25;
    const pairWeight = PAIR_WEIGHT * falloff(shape.pair + shade.pair);
    const aheadWeight = nearness * Math.max(falloff(shape.ahead + shade.ahead), pairWeight);
    const behindWeight = nearness * Math.max(falloff(shape.behind + shade.behind), pairWeight);
    const ahead = lightAt(light, x + dx, y + dy);
    const behind = lightAt(light, x - dx, y - dy);
    color = add4(color, add4(scale4(ahead.color, aheadWeight), scale4(behind.color, behindWeight)));
    variance += square(aheadWeight) * ahead.variance + square(behindWeight) * behind.variance;
    total += aheadWeight + behindWeight;
  }
  return encodeLight({ color: scale4(color, 1 / total), variance: variance / square(total) });
}
