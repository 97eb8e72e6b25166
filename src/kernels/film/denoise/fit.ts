// Fits the light around a pixel to the normal and the direct light, weighing by a first estimate (after Bitterli et al.
// 2016). The fit is made to guides of the light's own samples and read at the best guides, so the noise that light and
// guides share drops out.
import { loadPixel, type Pixels } from '../../../math/records.ts';
import { saturate, square } from '../../../math/scalar.ts';
import { luminance, max, scale, sub, withW, xyz, ZERO, type Vec4 } from '../../../math/vector.ts';
import { guidesAt, type GuideImages, type Guides } from '../../guides.ts';
import { pixelNear } from '../pixel-near.ts';
import { squaredDifference } from '../statistics.ts';
import { NO_MOMENTS, predict, withPoint } from './least-squares.ts';
import { divisorOf, encodeLight, lightAt, OPAQUE_BLACK } from './light.ts';

const featuresOf = (guides: Guides): Vec4 => withW(guides.normal, guides.direct / luminance(divisorOf(guides)));

/** Works out once what the fit reads many times. */
export function featuresKernel(x: number, y: number, { guides }: { readonly guides: GuideImages }): Vec4 {
  return featuresOf(guidesAt(guides, x, y));
}

export interface FitTuning {
  /** The change of light, relative to itself, to be expected from a change of 1 in a feature. */
  readonly slope: { readonly normal: number; readonly direct: number };
  /** A change of direct light is measured against the pixel's light, and so many times its direct light, squared. */
  readonly directScale: number;
  /** How far from the fit a tap is expected to lie, as a relative variance, for each cause. */
  readonly misfit: {
    readonly least: number;
    readonly noise: number;
    readonly ownNoise: number;
    readonly estimate: number;
    readonly distance: number;
    readonly direct: number;
  };
  /** The variance that is left, from the mean and from the slopes. */
  readonly left: { readonly mean: number; readonly slopes: number };
}

export interface FitInputs {
  /** The light before any filtering, and after one pass. */
  readonly noisy: Pixels;
  readonly estimate: Pixels;
  /** Of the matched guides. */
  readonly features: Pixels;
  readonly guides: GuideImages;
  readonly tuning: FitTuning;
}

const RADIUS = 3;
const ROUNDING = 1e-4;

/**
 * Where the guides have no more samples than the light, the fit follows the noise of the direct light. That tells once
 * the noise is strong.
 */
const noisePassedOn = (variance: number, signal: number): number =>
  0.5 * variance * (variance / (variance + 0.15 * signal));

export function fitKernel(x: number, y: number, { noisy, estimate, features, guides, tuning }: FitInputs): Vec4 {
  const surface = guidesAt(guides, x, y);
  // The sky has no noise.
  if (surface.distance === 0) return loadPixel(noisy, x, y);

  const own = featuresOf(surface);
  const expected = lightAt(estimate, x, y).color;
  const signal = squaredDifference(expected, OPAQUE_BLACK) + 1e-12;
  const perSignal = 1 / signal;
  const perDirect = 1 / Math.sqrt(signal + tuning.directScale * square(own.w));
  const ownVariance = lightAt(noisy, x, y).variance;
  const ownMisfit = tuning.misfit.least + tuning.misfit.ownNoise * ownVariance * perSignal;
  let sums = NO_MOMENTS;
  let variance = 0;
  for (let j = -RADIUS; j <= RADIUS; j++) {
    for (let i = -RADIUS; i <= RADIUS; i++) {
      const tap = lightAt(noisy, x + i, y + j);
      const other = pixelNear(features, x + i, y + j);
      const direct = (other.w - own.w) * perDirect;
      const gap = squaredDifference(lightAt(estimate, x + i, y + j).color, expected);
      const misfit =
        ownMisfit +
        (tuning.misfit.noise * tap.variance + tuning.misfit.estimate * gap) * perSignal +
        tuning.misfit.distance * square(i * i + j * j) +
        tuning.misfit.direct * square(direct);
      const weight = 1 / misfit;
      const change = withW(scale(sub(xyz(other), xyz(own)), tuning.slope.normal), direct * tuning.slope.direct);
      sums = withPoint(sums, change, tap.color, weight);
      variance += weight * (weight * tap.variance);
    }
  }
  const { color, leverage } = predict(sums);
  const isRefined = Math.abs(loadPixel(features, x, y).w - own.w) > ROUNDING * own.w;
  return encodeLight({
    color: withW(max(xyz(color), ZERO), saturate(color.w)),
    variance:
      (tuning.left.mean / sums.weight + tuning.left.slopes * leverage) * (variance / sums.weight) +
      (isRefined ? 0 : noisePassedOn(ownVariance, signal)),
  });
}
