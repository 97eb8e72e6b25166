// Materials against answers known from optics and from glTF's specification.
import { describe, expect, test } from 'vitest';
import { evalBsdf, sampleBsdf, type BsdfSample } from '../../../src/kernels/materials/bsdf.ts';
import { fresnelDielectric } from '../../../src/kernels/materials/fresnel.ts';
import { LOBE_NAMES } from '../../../src/kernels/materials/lobe-names.ts';
import { LOBE } from '../../../src/kernels/materials/lobe.ts';
import { filmReflectance } from '../../../src/kernels/materials/thin-film.ts';
import {
  distance,
  dot,
  negate,
  normalize,
  ONE,
  scale,
  splat,
  vec3,
  ZERO,
  type Vec3,
} from '../../../src/math/vector.ts';
import type { Material } from '../../../src/scene/material.ts';
import { mediumOf } from '../../../src/packing/material-record.ts';
import { bsdfOf, materialOf, directionAt, measureAlbedo, swatchOf, UP, type Swatch } from '../../support/materials.ts';

const GLASS = { transmission: 1, solid: true, roughness: 0 };
const [TRANSMIT, REFLECT] = [0, 0.999];

const sampleOf = (swatch: Swatch, wo: Vec3, side: number, channel = 1): BsdfSample =>
  sampleBsdf(swatch.scene, bsdfOf(swatch, wo, channel), vec3(0.3, 0.6, side));
const sineOf = ({ x, y }: Vec3): number => Math.hypot(x, y);
const expectNear = (actual: Vec3, expected: Vec3, within = 1e-6): void =>
  expect(distance(actual, expected), JSON.stringify(actual)).toBeLessThan(within);

test('each lobe has its name', () =>
  expect(Object.fromEntries(LOBE_NAMES.map((name, index) => [name, index]))).toEqual(LOBE));

test('specular 0 is pure Lambert', () => {
  const swatch = swatchOf({ specular: 0, roughness: 0.2, baseColor: vec3(0.25, 0.5, 0.75) });
  const { value } = evalBsdf(swatch.scene, bsdfOf(swatch, directionAt(0.1)), directionAt(0.6, 3));
  expectNear(value, scale(vec3(0.25, 0.5, 0.75), 0.6 / Math.PI));
});

describe('dielectrics', () => {
  test.each([1.5, 1 / 1.5, 2.4, 1.01])('follow the Fresnel equations at a relative index of %f', (eta) => {
    for (let incident = 0.01; incident < Math.PI / 2; incident += 0.05) {
      const refracted = Math.asin(Math.sin(incident) / eta);
      const across = (Math.sin(incident - refracted) / Math.sin(incident + refracted)) ** 2;
      const along = (Math.tan(incident - refracted) / Math.tan(incident + refracted)) ** 2;
      const expected = Number.isNaN(refracted) ? 1 : (across + along) / 2;
      const { weight, pdf } = sampleOf(swatchOf({ ...GLASS, ior: eta }), directionAt(Math.cos(incident)), 1 - 1e-9);
      expect(weight.y * pdf).toBeCloseTo(expected, 5);
    }
  });

  test.each<[Partial<Material>, Vec3]>([
    [{}, splat(0.04)],
    [{ specular: 0.5, specularColor: vec3(1, 0.5, 50) }, vec3(0.02, 0.01, 0.5)],
    [{ ior: 1 }, ZERO],
    [{ ior: 0, specularColor: vec3(0.75, 0.5, 0.25) }, vec3(0.75, 0.5, 0.25)],
    [{ ior: 9 }, splat(0.64)],
  ])('reflect the right share head on, given %j', (material, expected) => {
    expectNear(measureAlbedo(swatchOf({ ...material, baseColor: ZERO, roughness: 0 }), UP, 10), expected);
  });
});

describe('transmission', () => {
  const wo = directionAt(0.8);

  test("a solid bends light by Snell's law, both ways", () => {
    const entering = sampleOf(swatchOf(GLASS), wo, TRANSMIT);
    expect(entering).toMatchObject({ delta: true, lobe: LOBE.transmission });
    expect(sineOf(entering.wi)).toBeCloseTo(0.6 / 1.5, 6);
    expect(sineOf(sampleOf(swatchOf(GLASS, { front: false }), wo, TRANSMIT).wi)).toBeCloseTo(0.6 * 1.5, 6);
  });

  test('past the critical angle all is reflected, whatever the tint and the specular factor', () => {
    const { lobe, weight } = sampleOf(
      swatchOf({ ...GLASS, specular: 0, baseColor: splat(0.5) }, { front: false }),
      directionAt(0.7),
      TRANSMIT,
    );
    expect(lobe).toBe(LOBE.reflection);
    expectNear(weight, ONE);
  });

  test.each([{ solid: false }, { ior: 1 }, { ior: 1, roughness: 0.8 }])(
    'light goes straight on, given %j',
    (changes) => {
      const { wi, delta } = sampleOf(swatchOf({ ...GLASS, ...changes }), wo, TRANSMIT);
      expect(delta).toBe(true);
      expectNear(wi, negate(wo));
    },
  );

  test('dispersion bends blue more than red, by the Abbe number', () => {
    const swatch = swatchOf({ ...GLASS, dispersion: 20 / 25 });
    const [red, green, blue] = [0, 1, 2].map((channel) => 0.6 / sineOf(sampleOf(swatch, wo, TRANSMIT, channel).wi));
    expect((green - 1) / (blue - red)).toBeCloseTo(25, 3);
    expect([bsdfOf(swatch, wo).dispersive, bsdfOf(swatchOf(GLASS), wo).dispersive]).toEqual([true, false]);
  });

  test('white light turns to the attenuation colour over the attenuation distance', () => {
    const { x, y, z } = mediumOf(
      materialOf({ ...GLASS, attenuationColor: vec3(1, 0.5, 0), attenuationDistance: 3 }),
    ).extinction;
    expectNear(vec3(Math.exp(-3 * x), Math.exp(-3 * y), Math.exp(-3 * z)), vec3(1, 0.5, 0));
  });
});

test.each<[Partial<Material>, boolean]>([
  [{ metallic: 1, roughness: 0, clearcoat: 1 }, true],
  [GLASS, true],
  [{ roughness: 0 }, false],
  [{ metallic: 1, roughness: 0, clearcoat: 1, clearcoatRoughness: 0.2 }, false],
  [{ metallic: 1, roughness: 0, anisotropy: 0.5 }, false],
])('given %j, deltaOnly is %s', (material, expected) =>
  expect(bsdfOf(swatchOf(material), UP).deltaOnly).toBe(expected),
);

test('a clearcoat dims emission by what it reflects', () => {
  expectNear(bsdfOf(swatchOf({ clearcoat: 0.5 }), UP).emissionScale, splat(0.98));
});

test('anisotropy spreads the highlight along the tangent, turned counter-clockwise', () => {
  const swatch = swatchOf({ metallic: 1, roughness: 0.2, anisotropy: 0.8, anisotropyRotation: 0.5 });
  const towards = (azimuth: number): number =>
    evalBsdf(swatch.scene, bsdfOf(swatch, UP), directionAt(0.9, azimuth)).value.x;
  expect(towards(0.5)).toBeGreaterThan(100 * towards(-0.5));
  expect(towards(0.49)).toBeCloseTo(towards(0.51), 5);
});

describe('a thin film', () => {
  const headOn = (ior: number, thickness: number, substrate: number): Vec3 =>
    filmReflectance({ ior, thickness, substrate: splat(substrate) }, 1);

  test('of no thickness leaves the substrate as it is', () => expectNear(headOn(1.3, 0, 0.04), splat(0.04), 1e-3));

  test('a quarter wave thick is an anti-reflection coating', () => {
    expect(headOn(Math.sqrt(1.5), 550 / 4 / Math.sqrt(1.5), 0.04).y).toBeLessThan(0.001);
  });

  test('of soap is brightest for the colour whose quarter wave it is', () => {
    const [blue, red] = [450, 610].map((wavelength) => headOn(1.33, (3 * wavelength) / 4 / 1.33, 0));
    expect(blue.z).toBeGreaterThan(3 * blue.x);
    expect(red.x).toBeGreaterThan(3 * red.z);
  });

  test('loses its colours when thick', () => {
    const single = fresnelDielectric(1, 1.33);
    expectNear(headOn(1.33, 20_000, 0), splat((2 * single) / (1 + single)));
  });
});

describe('a shading normal that leans away from the viewer', () => {
  const views = [0.9, 0.4, 0.1, 0.001].flatMap((cosine) => [0, 1.5, 3].map((azimuth) => directionAt(cosine, azimuth)));
  const normal = normalize(vec3(-0.8, 0, 1));

  test('still mirrors all the light, and clear of the triangle', () => {
    for (const wo of views) {
      const { wi, weight } = sampleOf(swatchOf({ metallic: 1, roughness: 0 }, { normal }), wo, REFLECT);
      expect(wi.z).toBeGreaterThan(0);
      expectNear(weight, ONE);
    }
  });

  test('does not darken rough plastic', () => {
    for (const wo of views) expectNear(measureAlbedo(swatchOf({ roughness: 0.4 }, { normal }), wo, 1000), ONE, 0.035);
  });

  test.each([{ transmission: 0.7 }, { roughness: 0.5 }])(
    'sends no light to the wrong side of glass, given %j',
    (changes) => {
      for (const [index, wo] of [...views, ...views].entries()) {
        const swatch = swatchOf({ ...GLASS, ...changes }, { normal, front: index < views.length });
        const samples = Array.from({ length: 100 }, (_, i) =>
          sampleBsdf(swatch.scene, bsdfOf(swatch, wo), vec3((i % 10) / 10, i / 100, (i % 7) / 7)),
        );
        const lit = samples.filter(({ weight }) => weight.x > 0);
        expect(lit.length).toBeGreaterThan(30);
        expect(lit.filter(({ wi, lobe }) => dot(wi, UP) < 0 !== (lobe === LOBE.transmission))).toEqual([]);
      }
    },
  );
});
