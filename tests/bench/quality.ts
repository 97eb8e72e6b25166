// How close few samples come to the converged references, with and without the denoiser.
import { CASES } from '../support/cases.ts';
import { renderCase } from './renders.ts';
import { target } from './report.ts';

/** As the references were rendered. */
const BOUNCES = 32;

/** Keeps a nearly noise-free scene from turning on rounding. */
const LEAST_ERROR = 0.0005;

const DENOISER_TARGETS: Record<string, number> = { cornell: 9, 'sun-knot': 4 };

export async function noise(): Promise<void> {
  for (const item of CASES) {
    const { error } = await renderCase(item, { samples: 64, bounces: BOUNCES });
    target(item.name, error / Math.max(item.cyclesRelMse64, LEAST_ERROR), 'at most', 1);
  }
}

export async function denoising(): Promise<void> {
  for (const item of CASES) {
    const raw = await renderCase(item, { samples: 16, bounces: BOUNCES });
    const denoised = await renderCase(item, { samples: 16, bounces: BOUNCES, denoise: true });
    target(item.name, raw.error / denoised.error, 'at least', DENOISER_TARGETS[item.name] ?? 1);
  }
}
