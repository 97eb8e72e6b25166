import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Camera } from '../../../src/camera/camera.ts';
import { cameraRays, viewBasis } from '../../../src/camera/viewport.ts';
import { cornersOf, type Bounds } from '../../../src/math/bounds.ts';
import { compose, IDENTITY, transformPoint, type Affine } from '../../../src/math/matrix.ts';
import { radians } from '../../../src/math/scalar.ts';
import { distance, dot, length, ONE, splat, sub, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { frameCamera } from '../../../src/scene/views/framing.ts';
import { DEFAULT_FACTORS, type Material } from '../../../src/scene/material.ts';
import { modelBounds } from '../../../src/scene/meshes/model-bounds.ts';
import type { Mesh, Model } from '../../../src/scene/model.ts';
import { placementOf } from '../../../src/scene/editing/placement.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';
import { documentForModel, objectBounds } from '../../../src/scene/opening/staging.ts';

const SOURCE = { entry: 'parts/bracket.v2.stl', files: {} };
const MATTE: Material = { ...DEFAULT_FACTORS, name: '', textures: {} };

function modelOf(placement: Affine, changes: Partial<Model> = {}, mesh: Mesh = shapeMesh('box')): Model {
  const parts = [{ name: '', mesh, material: 0, placements: [placement] }];
  return {
    parts,
    materials: [MATTE],
    lights: [],
    cameras: [],
    upAxis: 'y',
    warnings: [],
    missingFiles: [],
    ...changes,
  };
}

/** How far out the box's corners reach; 1 is the picture's edge. */
function reach(camera: Camera, bounds: Bounds, aspect: number): number {
  const { tn, bn, vn } = viewBasis(camera);
  return Math.max(
    ...cornersOf(bounds).map((corner) => {
      const offset = sub(corner, camera.eye);
      expect(dot(offset, tn)).toBeGreaterThan(0);
      const depth = camera.projection === 'perspective' ? dot(offset, tn) : distance(camera.eye, camera.target);
      return (
        Math.max(Math.abs(dot(offset, bn)) / aspect, Math.abs(dot(offset, vn))) /
        (depth * Math.tan(radians(camera.fov) / 2))
      );
    }),
  );
}

describe('a model with no camera or lights', () => {
  const printed = modelOf(compose(vec3(90_000, -40_000, 7000), ZERO, vec3(20, 30, 120)), { upAxis: 'z' });

  test('a Z-up print in millimetres, far from the origin, arrives upright, framed, lit and on the floor', () => {
    const document = documentForModel(printed, SOURCE, { aspect: 1.5 });
    const bounds = objectBounds(document.objects[0], { model: () => printed });
    expect(bounds).toEqual({ min: vec3(-10, 0, -15), max: vec3(10, 120, 15) });
    expect(reach(document.camera, bounds, 1.5)).toBeCloseTo(0.9);
    expect(document.camera.eye.y).toBeGreaterThan(document.camera.target.y);
    expect(document.camera.eye.x).toBeGreaterThan(document.camera.target.x);
    expect(document).toMatchObject({
      name: 'bracket.v2',
      floor: { kind: 'shadow' },
      environment: { source: { name: 'product' } },
    });
  });

  test('the plain staging adds nothing biased', () => {
    expect(documentForModel(printed, SOURCE, { plain: true })).toMatchObject({
      floor: { kind: 'none' },
      display: { denoise: false },
      sampling: { noiseTarget: 0, timeLimit: 0, suppressFireflies: false },
    });
  });

  test('one with no triangles still gets a camera', () => {
    const { camera } = documentForModel(modelOf(IDENTITY, { parts: [] }), SOURCE);
    expect(distance(camera.eye, camera.target)).toBeGreaterThan(0);
  });
});

test('framing shows the whole box at any size, shape and projection', () => {
  const side = fc.integer({ min: 0, max: 100 });
  const cases = fc.tuple(
    side,
    side,
    side,
    fc.integer({ min: -6, max: 6 }),
    fc.constantFrom(0.3, 1, 2.4),
    fc.constantFrom('perspective', 'orthographic'),
  );
  fc.assert(
    fc.property(cases, ([x, y, z, power, aspect, projection]) => {
      const bounds = { min: ZERO, max: vec3((x + 1) * 10 ** power, y * 10 ** power, z * 10 ** power) };
      const filled = reach(frameCamera({ ...EMPTY_DOCUMENT.camera, projection }, bounds, aspect), bounds, aspect);
      expect(filled).toBeLessThan(0.9001);
      expect(filled).toBeGreaterThan(0.5);
    }),
    { seed: 1 },
  );
});

describe("a file's camera", () => {
  const scene = compose(vec3(5, 1, 0), ZERO, ONE);

  test('keeps its place, direction and angle, and orbits at the depth of the scene', () => {
    const model = modelOf(scene, {
      cameras: [
        { projection: 'perspective', yfov: radians(50), placement: compose(vec3(12, 1, 0), vec3(0, 90, 0), ONE) },
      ],
    });
    const { camera, objects } = documentForModel(model, SOURCE);
    expect(transformPoint(placementOf(objects[0]), ONE)).toEqual(ONE);
    expect(camera).toMatchObject({ eye: vec3(12, 1, 0), up: vec3(0, 1, 0), fov: expect.closeTo(50) });
    expect(distance(camera.target, vec3(5, 1, 0))).toBeLessThan(1e-9);
  });

  test('keeps its roll', () => {
    const model = modelOf(scene, {
      cameras: [{ projection: 'perspective', yfov: 1, placement: compose(vec3(5, 1, 4), vec3(0, 0, 90), ONE) }],
    });
    expect(distance(documentForModel(model, SOURCE).camera.up, vec3(-1, 0, 0))).toBeLessThan(1e-9);
  });

  test.each([0.001, 3, 5000])('if orthographic and %d high, is exactly that high', (height) => {
    const model = modelOf(scene, {
      cameras: [{ projection: 'orthographic', height, placement: compose(vec3(5, 1, 9), ZERO, ONE) }],
    });
    const rays = cameraRays(documentForModel(model, SOURCE).camera, 30, 20);
    expect((20 * length(rays.qy) * rays.orthographicDistance) / height).toBeCloseTo(1, 10);
  });
});

describe('lighting', () => {
  const environmentOf = (model: Model): string => documentForModel(model, SOURCE).environment.source.kind;
  function withEmitter(size: number, emissiveStrength: number): Model {
    const body = modelOf(IDENTITY);
    const emitter = { ...body.parts[0], material: 1, placements: [compose(ONE, ZERO, splat(size))] };
    return {
      ...body,
      parts: [...body.parts, emitter],
      materials: [MATTE, { ...MATTE, emissive: ONE, emissiveStrength }],
    };
  }

  test('a lamp or a punctual light replaces the studio', () => {
    const light = { type: 'point', color: ONE, intensity: 1, innerAngle: 0, outerAngle: 45 } as const;
    expect(environmentOf(withEmitter(0.1, 15))).toBe('none');
    expect(environmentOf(modelOf(IDENTITY, { lights: [{ name: '', light, placement: IDENTITY }] }))).toBe('none');
  });

  test('a small glowing detail does not', () => expect(environmentOf(withEmitter(0.05, 1))).toBe('preset'));
  test('nor do labels or screens that are no brighter than white, of any size', () => {
    for (const size of [0.5, 1, 10]) expect(environmentOf(withEmitter(size, 1))).toBe('preset');
  });

  test('a scene with a camera is left to its own soft glow', () => {
    const cameras = [{ projection: 'perspective', yfov: 1, placement: IDENTITY }] as const;
    expect(environmentOf({ ...withEmitter(10, 1), cameras })).toBe('none');
  });
});

test('bounds are tight around a turned mesh, and leave out unused and NaN vertices', () => {
  const mesh = {
    positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 9, 9, 9, NaN, 0, 0),
    indices: Uint32Array.of(0, 1, 2, 0, 1, 4),
  };
  const { max } = modelBounds(modelOf(compose(ZERO, vec3(0, 0, 45), ONE), {}, mesh));
  expect(distance(max, vec3(Math.SQRT1_2, Math.SQRT1_2, 0))).toBeLessThan(1e-9);
});
