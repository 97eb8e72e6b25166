// Folds new samples into each pixel's running mean.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { mix, scale4, vec4, type Vec4 } from '../../math/vector.ts';
import { lerp } from '../../math/scalar.ts';
import {
  guidePixels,
  guidesAt,
  isUntraced,
  UNTRACED,
  type GuideImages,
  type GuidePixels,
  type Guides,
} from '../guides.ts';

export interface AccumulateInputs {
  readonly mean: Pixels;
  /** The sum of `added` new samples. */
  readonly batch: Pixels;
  readonly before: number;
  readonly added: number;
  /** When `masked`, the pixels that `statistics` marks as settled took no samples. */
  readonly masked: boolean;
  readonly statistics: Pixels;
}

export function accumulateKernel(x: number, y: number, inputs: AccumulateInputs): Vec4 {
  const fresh = scale4(loadPixel(inputs.batch, x, y), 1 / inputs.added);
  if (inputs.before === 0) return fresh;
  const mean = loadPixel(inputs.mean, x, y);
  if (inputs.masked) {
    if (loadPixel(inputs.statistics, x, y).w !== 0) return mean;
  }
  return moveTowards(mean, fresh, inputs.added / (inputs.before + inputs.added));
}

/** Unlike a weighted sum, this leaves a constant exactly as it is, however often it is applied. */
const moveTowards = (from: Vec4, to: Vec4, share: number): Vec4 =>
  vec4(lerp(from.x, to.x, share), lerp(from.y, to.y, share), lerp(from.z, to.z, share), lerp(from.w, to.w, share));

export interface MergeGuidesInputs {
  readonly older: GuideImages;
  readonly newer: GuideImages;
  /** Of all the samples, the share that is in `newer`. */
  readonly share: number;
}

export function mixGuides(a: Guides, b: Guides, share: number): Guides {
  return {
    albedo: mix(a.albedo, b.albedo, share),
    normal: mix(a.normal, b.normal, share),
    distance: lerp(a.distance, b.distance, share),
    direct: lerp(a.direct, b.direct, share),
  };
}

export function mergeGuidesKernel(x: number, y: number, { older, newer, share }: MergeGuidesInputs): GuidePixels {
  const b = guidesAt(newer, x, y);
  if (isUntraced(b)) return UNTRACED;
  const a = guidesAt(older, x, y);
  // A distance is the mean over the rays that met a surface, so the sky's 0 takes no part.
  const distance =
    Math.min(a.distance, b.distance) > 0 ? lerp(a.distance, b.distance, share) : Math.max(a.distance, b.distance);
  return guidePixels({ ...mixGuides(a, b, share), distance });
}
