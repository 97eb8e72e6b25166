// The chi-square test passes true samplers and catches false ones.
import { describe, expect, test } from 'vitest';
import { vec3, type Vec3 } from '../../../src/math/vector.ts';
import { squareToCap, squareToCosineHemisphere } from '../../../src/math/warp.ts';
import { chiSquare, type DirectionSampler } from '../../support/chi-square.ts';

const cosinePdf = ({ z }: Vec3): number => Math.max(z, 0) / Math.PI;
const cap = (height: number): DirectionSampler => ({
  sample: (u) => squareToCap(u, height),
  pdf: ({ z }) => (z > 1 - height ? 1 / (2 * Math.PI * height) : 0),
});

describe.each<[string, boolean, DirectionSampler]>([
  ['a cosine hemisphere', true, { sample: squareToCosineHemisphere, pdf: cosinePdf }],
  ['a whole sphere', true, cap(2)],
  ['a cap two degrees wide', true, cap(1.5e-4)],
  [
    'samples that fail half the time',
    true,
    { sample: (u) => (u.z < 0.5 ? squareToCosineHemisphere(u) : undefined), pdf: (w) => cosinePdf(w) / 2 },
  ],
  ['a density 2% too high', false, { sample: squareToCosineHemisphere, pdf: (w) => 1.02 * cosinePdf(w) }],
  [
    'a slightly wrong shape',
    false,
    { sample: squareToCosineHemisphere, pdf: ({ z }) => (2.25 * Math.max(z, 0) ** 1.25) / (2 * Math.PI) },
  ],
  [
    'strays where the density is zero',
    false,
    { sample: (u) => (u.z < 0.003 ? vec3(0, 0, -1) : squareToCosineHemisphere(u)), pdf: cosinePdf },
  ],
  [
    'a density that is not a number',
    false,
    { sample: squareToCosineHemisphere, pdf: (w) => (w.z < -0.5 ? NaN : cosinePdf(w)) },
  ],
])('%s', (_, isTrue, sampler) => {
  test(isTrue ? 'passes' : 'fails', () => {
    const { passed, summary } = chiSquare(sampler, { axis: vec3(0.6, 0, 0.8) });
    expect(passed, summary).toBe(isTrue);
  });
});
