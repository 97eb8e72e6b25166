// White materials vanish under a white sky, and the stored albedo tables are those of today's lobes.
import { describe, expect, test } from 'vitest';
import { INTEGRALS, nodeCount, nodeValue } from '../../../config/scripts/albedo-integrals.ts';
import { ONE } from '../../../src/math/vector.ts';
import stored from '../../../src/packing/albedo-tables.json' with { type: 'json' };
import { seededRandom } from '../../support/chi-square.ts';
import { directionAt, measureAlbedo, swatchOf } from '../../support/materials.ts';
import { ENERGY_TOLERANCE } from '../../support/scattering-harness.ts';

const ROUGHNESSES = [0, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95, 1];
const COSINES = [1, 0.85, 0.6, 0.3, 0.1, 0.02];

test.each([
  ['metal', { metallic: 1 }, true],
  ['plastic', {}, true],
  ['glass from outside', { transmission: 1, solid: true }, true],
  ['glass from inside', { transmission: 1, solid: true }, false],
  ['cloth', { specular: 0, sheenColor: ONE }, true],
])('white %s vanishes at every roughness and angle', (_, material, front) => {
  for (const roughness of ROUGHNESSES) {
    const swatch = swatchOf({ ...material, roughness, sheenRoughness: roughness }, { front });
    for (const cosine of COSINES) {
      const albedo = measureAlbedo(swatch, directionAt(cosine), 3000).y;
      expect(Math.abs(albedo - 1), `roughness ${roughness}, cosine ${cosine}`).toBeLessThan(ENERGY_TOLERANCE);
    }
  }
});

describe.each(Object.entries(INTEGRALS))('the %s table', (name, integral) => {
  test('is up to date (if not, run "npm run tables")', () => {
    const values = stored[name as keyof typeof stored];
    expect(values).toHaveLength(nodeCount(integral.table));
    const random = seededRandom(5);
    for (let trial = 0; trial < 16; trial++) {
      const node = Math.floor(random() * values.length);
      expect(Math.abs(values[node] - nodeValue(integral, node)), `node ${node}`).toBeLessThanOrEqual(1);
    }
  });
});
