// The filter's constants. `npm run fit` searches for better ones, and judges them on scenes that it sets aside.
import type { FilterTuning } from '../../kernels/film/denoise/filter.ts';
import type { FitTuning } from '../../kernels/film/denoise/fit.ts';

export interface DenoiseTuning {
  /** It sees raw noise, and mostly trusts the patches of light. */
  readonly firstPass: FilterTuning;
  /** They reach further, and would blur if they were as tolerant. */
  readonly laterPasses: FilterTuning;
  readonly beforeFit: FilterTuning;
  readonly fit: FitTuning;
  readonly afterFit: FilterTuning;
}

export const DENOISE_TUNING: DenoiseTuning = {
  firstPass: {
    tap: { weight: 0.54, light: 0.14, normal: 1.3, albedo: 7, depth: 0.35 },
    pair: { weight: 0.96, light: 0.005, normal: 10, albedo: 9, depth: 2.2 },
    spread: 0.042,
    tolerance: 4.3,
  },
  laterPasses: {
    tap: { weight: 0.52, light: 0.17, normal: 6.5, albedo: 21, depth: 7.7 },
    pair: { weight: 1.6, light: 0.14, normal: 75, albedo: 105, depth: 230 },
    spread: 0.04,
    tolerance: 64,
  },
  beforeFit: {
    tap: { weight: 1.4, light: 0.12, normal: 0.048, albedo: 110, depth: 20 },
    pair: { weight: 1, light: 0.0053, normal: 0.13, albedo: 36, depth: 1.2 },
    spread: 0.012,
    tolerance: 0.2,
  },
  fit: {
    slope: { normal: 0.88, direct: 0.97 },
    directScale: 6.6,
    misfit: { least: 1e-6, noise: 0.18, ownNoise: 0.45, estimate: 1.8, distance: 0.00011, direct: 6.5e-5 },
    left: { mean: 0.76, slopes: 3.9 },
  },
  afterFit: {
    tap: { weight: 0.13, light: 0.17, normal: 0.51, albedo: 5.9, depth: 5.5 },
    pair: { weight: 1.6, light: 0.08, normal: 710, albedo: 69, depth: 580 },
    spread: 0.0072,
    tolerance: 30,
  },
};
