// The lights that users add, against answers that can be worked out by hand.
import { describe, expect, it } from 'vitest';
import { readIes } from '../../../src/formats/ies/ies.ts';
import { radians } from '../../../src/math/scalar.ts';
import { luminance, ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { applyUpdate } from '../../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { assetHashes } from '../../../src/scene/persistence/asset-hashes.ts';
import { blackBody } from '../../../src/scene/lighting/lamps.ts';
import { iesText, steps } from '../../support/formats/ies.ts';
import { documentOf, lampAt, levelSquare, packSmallScene, tracePixel } from '../../support/small-scenes.ts';

const ground = { mesh: levelSquare(50), material: { baseColor: ONE } };
const ABOVE = vec3(0, 1, 0);

function irradiance(scene, at = ZERO, samples = 512) {
  const camera = { eye: vec3(at.x, 0.01, at.z + 0.01), target: at, fov: 0.01 };
  return Math.PI * tracePixel(scene, { camera, bounces: 1, samples }).x;
}
const litBy = (lamp) => packSmallScene({ things: [ground], objects: [lamp] });

it('lights by I / (d² + r²) under a disc', () => {
  expect(irradiance(litBy(lampAt(ABOVE, ZERO, { type: 'disc', intensity: 3 }, splat(2)))) / 1.5).toBeCloseTo(1, 2);
});

it('lights by the form factor under a rectangle, and not at all behind it', () => {
  const [a, b] = [1.5, 0.25];
  const edge = (along, other) => (along / Math.hypot(1, along)) * Math.atan(other / Math.hypot(1, along));
  const size = vec3(2 * a, 2 * b, -1);
  const expected = (2 * (edge(a, b) + edge(b, a))) / (4 * a * b);
  expect(irradiance(litBy(lampAt(ABOVE, ZERO, { type: 'rectangle' }, size)), ZERO, 1024) / expected).toBeCloseTo(1, 2);
  expect(irradiance(litBy(lampAt(ABOVE, vec3(0, 2, 0), { type: 'rectangle' }, size)), ZERO, 16)).toBe(0);
});

it('counts for neither the bounds nor the floor', () => {
  const { bounds } = litBy(lampAt(vec3(99, -9, 0), ZERO, { type: 'rectangle' }));
  expect([bounds.min.y, bounds.max.x]).toEqual([0, 50]);
});

it('gives 2,856 K the colour of illuminant A, at the same luminance', () => {
  const color = blackBody(2856);
  [color.x - 1.845, color.y - 0.826, color.z - 0.233].forEach((error) => expect(Math.abs(error)).toBeLessThan(0.005));
  expect(luminance(blackBody(1000))).toBeCloseTo(1, 9);
  expect(irradiance(litBy(lampAt(ABOVE, ZERO, { temperature: 2856 })), ZERO, 1)).toBeCloseTo(color.x, 3);
});

describe('an IES profile', () => {
  const candelas = (polar, azimuth) => (100 - polar) * (2 + Math.sin(radians(azimuth)));
  const text = iesText({ vertical: steps(0, 90, 15), horizontal: steps(0, 360, 5), candelas });
  const profile = { name: 'lamp.ies', hash: 'a'.repeat(64) };
  const [document, assets] = documentOf({
    things: [ground],
    objects: [lampAt(ABOVE, ZERO, { intensity: 300, profile })],
  });
  const profiles = new Map([[profile.hash, readIes(profile.name, new TextEncoder().encode(text))]]);
  const scene = applyUpdate(undefined, new ScenePacker().pack(document, { ...assets, profiles }));

  // The lamp looks down with its X along the world's, so its Y is the world's -Z.
  it.each([
    [20, 0],
    [33, 92],
    [61, 200],
    [47, 358],
  ])('lights by I cos / d² at %i° from the beam and %i° round', (polar, azimuth) => {
    const reach = Math.tan(radians(polar));
    const found = irradiance(
      scene,
      vec3(reach * Math.cos(radians(azimuth)), 0, -reach * Math.sin(radians(azimuth))),
      1,
    );
    expect(found / (candelas(polar, azimuth) * Math.cos(radians(polar)) ** 3)).toBeCloseTo(1, 2);
  });

  it('is saved with the scene, and compiled only where it is used', () => {
    expect(assetHashes(document)).toEqual([profile.hash]);
    expect([scene, litBy(lampAt(ABOVE, ZERO, {}))].map(({ features }) => features.includes('lightProfiles'))).toEqual([
      true,
      false,
    ]);
  });
});
