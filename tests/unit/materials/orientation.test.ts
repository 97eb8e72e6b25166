// Normal and anisotropy maps follow their image, however it lies on the surface.
import { describe, expect, test } from 'vitest';
import { facetAt } from '../../../src/kernels/geometry/facet.ts';
import { intersect, NEAREST } from '../../../src/kernels/geometry/intersect.ts';
import { rayFrom } from '../../../src/kernels/geometry/ray.ts';
import { surfaceAt } from '../../../src/kernels/geometry/surface.ts';
import { parametersAt } from '../../../src/kernels/materials/parameters.ts';
import { openWorld } from '../../../src/kernels/world.ts';
import { compose, IDENTITY, transformVector } from '../../../src/math/matrix.ts';
import { addScaled, distance, normalize, scale, vec3, ZERO, type Vec3 } from '../../../src/math/vector.ts';
import type { Texture } from '../../../src/scene/material.ts';
import type { Mesh } from '../../../src/scene/model.ts';
import { bitmapOf, textureOf } from '../../support/materials.ts';
import { levelSquare, packSmallScene } from '../../support/small-scenes.ts';

/** It leans 0.6 to the right of the image, and 0.2 up. */
const LEANING = bitmapOf(1, 1, () => [204, 153, 255, 255]);
const DOWN = vec3(0, -1, 0);
const FIELDS = {
  normal: 'mappedNormal',
  clearcoatNormal: 'mappedCoatNormal',
  anisotropy: 'anisotropyDirection',
} as const;

/** The square's u runs along x, and its v along z. */
const square = levelSquare(1);
const mapped = ([a, b, , d, e]: Texture['transform']): Float32Array =>
  square.uv0!.map((_, i, uv) => (i % 2 ? d * uv[i - 1] + e * uv[i] : a * uv[i] + b * uv[i + 1]));

describe.each(['normal', 'clearcoatNormal', 'anisotropy'] as const)('a %s map', (slot) => {
  function lean(mesh: Mesh, changes: Partial<Texture>, placement = IDENTITY): Vec3 {
    const material = { metallic: 1, clearcoat: 1, anisotropy: 1, textures: { [slot]: textureOf(LEANING, changes) } };
    const world = openWorld(packSmallScene({ things: [{ mesh, material, placements: [placement] }] }).buffers);
    const surface = surfaceAt(world, facetAt(world, intersect(world, rayFrom(vec3(0.1, 1, 0.3), DOWN), NEAREST)), DOWN);
    const { x, y } = parametersAt(world.scene, surface)[FIELDS[slot]];
    return addScaled(scale(surface.tangent, x), surface.bitangent, y);
  }

  test.each<[string, Texture['transform'], Vec3, Vec3]>([
    ['tiled', [5, 0, 0.3, 0, 2, 0], vec3(1, 0, 0), vec3(0, 0, -1)],
    ['turned half round', [-1, 0, 0, 0, -1, 0], vec3(-1, 0, 0), vec3(0, 0, 1)],
    ['turned a quarter and tiled', [0, 3, 0, -2, 0, 0], vec3(0, 0, 1), vec3(1, 0, 0)],
    ['turned an eighth', [1, 1, 0, -1, 1, 0], normalize(vec3(1, 0, 1)), normalize(vec3(1, 0, -1))],
    ['mirrored across', [-1, 0, 0, 0, 1, 0], vec3(-1, 0, 0), vec3(0, 0, -1)],
    ['mirrored up and down', [1, 0, 0, 0, -1, 1], vec3(1, 0, 0), vec3(0, 0, 1)],
  ])('%s leans with its image', (_, transform, right, up) => {
    const expected = addScaled(scale(right, 0.6), up, 0.2);
    const tangents = new Float32Array(16).map((__, i) => [1, 0, 0, 1][i % 4]);
    const mirror = compose(ZERO, ZERO, vec3(-1, 1, 1));
    const found = {
      transformed: lean(square, { transform }),
      withTangents: lean({ ...square, tangents }, { transform }),
      inTheUvs: lean({ ...square, uv0: mapped(transform) }, {}),
      inTheSecondUvs: lean({ ...square, uv1: mapped(transform) }, { uvSet: 1 }),
      withNoFirstUvs: lean({ ...square, uv0: undefined, uv1: square.uv0 }, { uvSet: 1, transform }),
      inAMirror: transformVector(mirror, lean(square, { transform }, mirror)),
    };
    for (const [name, direction] of Object.entries(found))
      expect(distance(direction, expected), name).toBeLessThan(1e-5);
  });
});
