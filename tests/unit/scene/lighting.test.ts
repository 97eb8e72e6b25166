// The sky and the built-in panoramas light a scene sensibly.
import { describe, expect, test } from 'vitest';
import { presetPanorama } from '../../../src/formats/panoramas/preset-panorama.ts';
import { degrees } from '../../../src/math/scalar.ts';
import { addScaled, dot, luminance, normalize, vec3, ZERO, type Vec3 } from '../../../src/math/vector.ts';
import { directionAt } from '../../../src/scene/lighting/equirectangular.ts';
import { LIGHTING_PRESETS } from '../../../src/scene/lighting/lighting-presets.ts';
import type { Panorama } from '../../../src/scene/model.ts';
import { skyPanorama } from '../../../src/scene/lighting/sky.ts';

const sky = (elevation: number, azimuth = 0, turbidity = 3): Panorama =>
  skyPanorama({ kind: 'sky', elevation, azimuth, turbidity });

/** Sums `term` over the texels, weighted by solid angle, with the mapping written out afresh from the conventions. */
function integrate({ width, height, data }: Panorama, term: (radiance: Vec3, direction: Vec3) => Vec3): Vec3 {
  let sum = ZERO;
  for (let texel = 0; texel < width * height; texel++) {
    const polar = (Math.PI * (Math.floor(texel / width) + 0.5)) / height;
    const azimuth = 2 * Math.PI * (((texel % width) + 0.5) / width - 0.5);
    const direction = vec3(Math.sin(polar) * Math.cos(azimuth), Math.cos(polar), Math.sin(polar) * Math.sin(azimuth));
    const radiance = vec3(data[3 * texel], data[3 * texel + 1], data[3 * texel + 2]);
    sum = addScaled(sum, term(radiance, direction), (2 * Math.PI ** 2 * Math.sin(polar)) / (width * height));
  }
  return sum;
}

/** The colour of a white matte surface. */
const white = (panorama: Panorama, normal: Vec3): Vec3 =>
  integrate(panorama, (radiance, direction) =>
    addScaled(ZERO, radiance, Math.max(dot(direction, normal), 0) / Math.PI),
  );

describe('the sky', () => {
  test('gives the same light wherever the sun falls among the texels, the seam included', () => {
    const places = [
      [40, 0],
      [40.1, 0.35],
      [40.35, 17.2],
      [39.8, 179.9],
      [40.2, -180],
      [40, 725.5],
    ];
    const levels = places.map(([elevation, azimuth]) =>
      luminance(white(sky(elevation, azimuth), directionAt(azimuth, elevation))),
    );
    expect(Math.max(...levels) / Math.min(...levels)).toBeLessThan(1.003);
  });

  test('keeps its sun at the zenith', () => {
    const [near, at] = [85, 90].map((elevation) => luminance(white(sky(elevation), vec3(0, 1, 0))));
    expect(at / near).toBeCloseTo(1, 1);
  });

  test.each([
    [25, 0],
    [25, 90],
    [60, -135],
    [3, 180],
  ])('has its sun at elevation %d and azimuth %d', (elevation, azimuth) => {
    const centroid = integrate(sky(elevation, azimuth), (radiance, direction) =>
      addScaled(ZERO, direction, radiance.x > 100 ? radiance.x : 0),
    );
    expect(degrees(Math.acos(dot(normalize(centroid), directionAt(azimuth, elevation))))).toBeLessThan(0.1);
  });

  test('is blue overhead, with a white sun at noon and an orange one at dusk', () => {
    const [red, green, blue] = sky(45).data;
    expect(blue > green && green > red).toBe(true);
    const [noon, dusk] = [70, 4].map((elevation) => white(sky(elevation), directionAt(0, elevation)));
    expect(noon.x / noon.z).toBeLessThan(1.25);
    expect(dusk.x / dusk.z).toBeGreaterThan(2);
  });

  test.each([
    [5, 2],
    [15, 8],
    [45, 1],
    [45, 20],
    [90, 3],
  ])('exposes white well at elevation %d and turbidity %d', (elevation, turbidity) => {
    const level = luminance(white(sky(elevation, 0, turbidity), directionAt(0, elevation)));
    expect(level).toBeGreaterThan(0.6);
    expect(level).toBeLessThan(1.6);
  });

  test.each([
    [-90, 1],
    [-6, 20],
    [0, 1],
    [0, 20],
    [90, 20],
  ])('is finite and not negative at elevation %d and turbidity %d', (elevation, turbidity) => {
    expect(sky(elevation, 0, turbidity).data.every((value) => value >= 0 && value < 1e6)).toBe(true);
  });
});

describe('the presets', () => {
  test.each(LIGHTING_PRESETS)(
    '$id lights the bright side of a white object at a usable level',
    async ({ environment: { source, strength } }) => {
      if (source.kind !== 'sky' && source.kind !== 'preset') throw new Error(`Unexpected ${source.kind}`);
      const panorama = source.kind === 'sky' ? skyPanorama(source) : await presetPanorama(source.name);
      const normals = [0, 90, 180, 270].map((azimuth) => directionAt(azimuth, 45));
      const brightest = strength * Math.max(...normals.map((normal) => luminance(white(panorama, normal))));
      expect(brightest).toBeGreaterThan(0.4);
      expect(brightest).toBeLessThan(1.6);
    },
  );

  test('the studio leaves no side dark, and tints none', async () => {
    const studio = await presetPanorama('studio');
    for (const normal of [
      vec3(0, 1, 0),
      vec3(0, -1, 0),
      ...[0, 90, 180, 270].map((azimuth) => directionAt(azimuth, 0)),
    ]) {
      const color = white(studio, normal);
      expect(luminance(color)).toBeGreaterThan(0.25);
      expect(Math.abs(color.x / color.z - 1)).toBeLessThan(0.1);
    }
  });

  test.each(['product', 'high-key', 'strips'])(
    '%s tells the three faces of a white box apart, and washes none out',
    async (name) => {
      const studio = await presetPanorama(name);
      const [top, front, side] = [vec3(0, 1, 0), vec3(0, 0, 1), vec3(1, 0, 0)].map((normal) =>
        luminance(white(studio, normal)),
      );
      expect(Math.min(top / front, front / side)).toBeGreaterThan(1.35);
      expect(top).toBeLessThan(1.1);
    },
  );

  test('an unknown name is refused by name', async () => {
    await expect(presetPanorama('constructor')).rejects.toThrow('"constructor"');
  });
});
