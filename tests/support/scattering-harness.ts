// The checks that every lobe, and every stack of lobes, must pass. They see a material only through prepare, eval and
// sample.
import { expect, test } from 'vitest';
import { evalBsdf, sampleBsdf } from '../../src/kernels/materials/bsdf.ts';
import {
  addScaled,
  distance,
  length,
  maxComponent,
  mul,
  negate,
  ONE,
  scale,
  vec3,
  ZERO,
  type Vec3,
} from '../../src/math/vector.ts';
import { squareToCap } from '../../src/math/warp.ts';
import type { Material } from '../../src/scene/material.ts';
import { chiSquare, seededRandom } from './chi-square.ts';
import { bsdfOf, directionAt, measureAlbedo, swatchOf, type Swatch } from './materials.ts';

export interface ScatteringCase {
  readonly material: Partial<Material>;
  /** Set for a single rough lobe. */
  readonly reciprocal?: boolean;
  /** Set if it absorbs nothing, and so must vanish under a white sky. */
  readonly white?: boolean;
}

/** What interpolating the albedo tables may cost. */
export const ENERGY_TOLERANCE = 0.02;

/** The swatch as a ray from `wo` finds it. From below, that is its back. */
function seenFrom({ scene, surface }: Swatch, wo: Vec3): Swatch {
  if (wo.z > 0) return { scene, surface };
  const [normal, tangent, bitangent] = [surface.normal, surface.tangent, surface.bitangent].map(negate);
  return { scene, surface: { ...surface, front: false, geometricNormal: normal, normal, tangent, bitangent } };
}

function checkDensity(swatch: Swatch, wo: Vec3): void {
  const bsdf = bsdfOf(swatch, wo);
  const { passed, summary } = chiSquare({
    sample(u) {
      const { wi, pdf, delta } = sampleBsdf(swatch.scene, bsdf, u);
      return pdf > 0 && !delta ? wi : undefined;
    },
    pdf: (wi) => evalBsdf(swatch.scene, bsdf, wi).pdf,
  });
  expect(passed, `${summary}, seen at a cosine of ${wo.z}`).toBe(true);
}

function checkWeights(swatch: Swatch, wo: Vec3): void {
  const bsdf = bsdfOf(swatch, wo);
  const random = seededRandom(2);
  const errors = Array.from({ length: 200 }, () => {
    const { wi, weight, pdf, delta } = sampleBsdf(swatch.scene, bsdf, vec3(random(), random(), random()));
    if (pdf === 0) return maxComponent(weight);
    if (delta) return Math.abs(length(wi) - 1);
    const evaluated = evalBsdf(swatch.scene, bsdf, wi);
    return (
      Math.abs(length(wi) - 1) + Math.abs(evaluated.pdf / pdf - 1) + distance(weight, scale(evaluated.value, 1 / pdf))
    );
  });
  expect(Math.max(...errors)).toBeLessThan(1e-6);
}

/** Light that eval returns but sampling never reaches would be counted by light sampling alone. */
function checkCoverage(swatch: Swatch, wo: Vec3): void {
  const bsdf = bsdfOf(swatch, wo);
  const random = seededRandom(3);
  const results = Array.from({ length: 200 }, () =>
    evalBsdf(swatch.scene, bsdf, squareToCap({ x: random(), y: random() }, 2)),
  );
  const unreached = results.reduce((sum, { value, pdf }) => addScaled(sum, value, pdf > 0 ? 0 : 1), ZERO);
  expect(unreached).toEqual(ZERO);
}

/** The product of f |cos| from each direction to the next, and from the last to the first. */
function aroundLoop(swatch: Swatch, directions: readonly Vec3[]): Vec3 {
  return directions.reduce((product, wo, index) => {
    const wi = directions[(index + 1) % directions.length];
    return mul(product, evalBsdf(swatch.scene, bsdfOf(seenFrom(swatch, wo), wo), wi).value);
  }, ONE);
}

/**
 * Energy compensation and refraction scale a lobe by factors that each depend on one direction only.
 * Those cancel around a closed loop of directions, so what is left of a reciprocal lobe is the same both ways round.
 */
function checkReciprocity(swatch: Swatch): void {
  const random = seededRandom(4);
  const errors = Array.from({ length: 1500 }, (_, trial) => {
    const sides = trial % 3 === 0 ? [1, 1, 1, 1] : [1, -1, 1, -1];
    const loop = sides.map((side) => directionAt(side * (0.01 + 0.99 * random()), 2 * Math.PI * random()));
    const [forward, backward] = [aroundLoop(swatch, loop), aroundLoop(swatch, loop.toReversed())];
    return length(forward) + length(backward) === 0 ? undefined : distance(forward, backward) / length(forward);
  }).filter((error) => error !== undefined);
  expect(errors.length).toBeGreaterThan(100);
  expect(Math.max(...errors)).toBeLessThan(1e-6);
}

/** Declares the tests. Call it inside a `describe`. */
export function testScattering({ material, reciprocal, white }: ScatteringCase): void {
  const swatch = swatchOf(material);
  const cosines = material.solid ? [0.95, 0.5, 0.12, -0.9, -0.4] : [0.95, 0.5, 0.12];
  const fromEveryView = (check: (seen: Swatch, wo: Vec3) => void) => (): void => {
    for (const wo of cosines.map((cosine) => directionAt(cosine))) check(seenFrom(swatch, wo), wo);
  };

  test('samples have the density that eval gives', fromEveryView(checkDensity));
  test('a sample weighs its value over its density', fromEveryView(checkWeights));
  test('sampling reaches wherever light goes', fromEveryView(checkCoverage));
  test(
    white ? 'neither gains nor loses energy' : 'gains no energy',
    fromEveryView((seen, wo) => {
      const { x, y, z } = measureAlbedo(seen, wo);
      expect(Math.max(x, y, z)).toBeLessThan(1 + ENERGY_TOLERANCE);
      expect(Math.min(x, y, z)).toBeGreaterThan(white ? 1 - ENERGY_TOLERANCE : 0);
    }),
  );
  if (reciprocal) test('is reciprocal', () => checkReciprocity(swatch));
}
