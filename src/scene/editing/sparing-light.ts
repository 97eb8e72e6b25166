// A pass of surfaces that is written alone needs no light to be followed.
import type { SceneDocument } from '../document.ts';
import { MOST_SURFACE_SAMPLES, readPass } from '../passes.ts';

export function sparingLight(document: SceneDocument): SceneDocument {
  const { output, sampling, display } = document;
  const kind = readPass(output?.pass)?.kind;
  if (!kind || kind === 'lights') return document;
  const samples = Math.min(sampling.samples, MOST_SURFACE_SAMPLES);
  return {
    ...document,
    display: { ...display, denoise: false },
    sampling: { ...sampling, samples, bounces: 0, glassBounces: 0, caustics: false, noiseTarget: 0 },
  };
}
