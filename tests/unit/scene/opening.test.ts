import { describe, expect, test } from 'vitest';
import type { Camera } from '../../../src/camera/camera.ts';
import { viewBasis } from '../../../src/camera/viewport.ts';
import { compose, IDENTITY, multiply, transformPoint, translation, type Affine } from '../../../src/math/matrix.ts';
import { radians } from '../../../src/math/scalar.ts';
import { distance, dot, ONE, splat, sub, vec3, ZERO, type Vec3 } from '../../../src/math/vector.ts';
import { describeDecisions, withoutDecisions } from '../../../src/scene/opening/decisions.ts';
import type { ModelObject } from '../../../src/scene/document.ts';
import { changeSettings } from '../../../src/scene/editing/edits.ts';
import type { Texture } from '../../../src/scene/material.ts';
import type { Model } from '../../../src/scene/model.ts';
import { openingOf, type Opening, type OpeningOptions } from '../../../src/scene/opening/opening.ts';
import { placementOf } from '../../../src/scene/editing/placement.ts';
import { closeView, startOfWalk } from '../../../src/scene/views/scene-views.ts';
import { parseDocument } from '../../../src/scene/persistence/schema.ts';
import { shapeMesh } from '../../../src/scene/meshes/shapes.ts';
import {
  between,
  block,
  FURNITURE,
  insideOut,
  merged,
  ONE_SIDED,
  ROOM,
  slabs,
  WALLS,
} from '../../support/interiors.ts';
import { ball, documentOf, levelSquare, lightAt, meshOf, type Thing } from '../../support/small-scenes.ts';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';

const SOURCE = { entry: 'a.glb', files: { 'a.glb': '0'.repeat(64) } };
const ASPECT = 1.5;

const modelOf = (things: readonly Thing[], changes: Partial<Model> = {}): Model => ({
  ...documentOf({ things })[1].model(SOURCE),
  ...changes,
});
const open = (things: readonly Thing[], options: OpeningOptions = {}, changes?: Partial<Model>): Opening =>
  openingOf(modelOf(things, changes), SOURCE, { aspect: ASPECT, ...options });
const sized = (size: number): Affine[] => [compose(ZERO, ZERO, splat(size))];
const turned = (things: readonly Thing[], by: Affine): Thing[] =>
  things.map((thing) => ({ ...thing, placements: (thing.placements ?? [IDENTITY]).map((each) => multiply(by, each)) }));

/** How far out the things reach in the picture, across and up; 1 is its edge. */
function reach(
  { camera, objects }: { camera: Camera; objects: Opening['document']['objects'] },
  things: readonly Thing[],
): [number, number] {
  const { tn, bn, vn } = viewBasis(camera);
  const { positions } = merged(...things).mesh;
  const offsets = Array.from({ length: positions.length / 3 }, (_, at) =>
    sub(
      transformPoint(placementOf(objects[0]), vec3(positions[3 * at], positions[3 * at + 1], positions[3 * at + 2])),
      camera.eye,
    ),
  );
  const halfHeight = (offset: Vec3): number =>
    (camera.projection === 'perspective' ? dot(offset, tn) : distance(camera.eye, camera.target)) *
    Math.tan(radians(camera.fov) / 2);
  const furthest = (axis: Vec3): number =>
    offsets.reduce((most, offset) => Math.max(most, Math.abs(dot(offset, axis) / halfHeight(offset))), 0);
  return [furthest(bn) / ASPECT, furthest(vn)];
}

const CRATE = block([-1, 0, -1], [1, 2, 1]);
const BALL: Thing = { mesh: ball(32), material: ONE_SIDED };

describe('framing', () => {
  test.each([
    ['a ball', [BALL]],
    ['a needle', [block([0, 0, 0], [0.1, 0.1, 9])]],
    ['a small thing far from the origin', [{ ...BALL, placements: [compose(splat(500), ZERO, splat(0.5))] }]],
    ['a body with a long, thin mast', [CRATE, block([0, 2, 0], [0.002, 12, 0.002])]],
  ])('%s fills the picture', (_, things) => {
    for (const projection of ['perspective', 'orthographic'] as const) {
      const { document, decisions } = open(things, { lens: { projection } });
      expect(Math.max(...reach(document, things))).toBeCloseTo(0.86, 2);
      expect(decisions.join()).not.toContain('framed without');
    }
  });

  const speck = (x: number, y: number): Thing => block([x, y, 0], [x + 0.01, y + 0.01, 0.01]);
  test.each([
    ['far specks', [merged(CRATE, speck(4000, 0))]],
    ['far specks', [CRATE, speck(0, -30), speck(900, 900)]],
    ['far specks', [{ ...CRATE, placements: [...CRATE.placements!, ...speck(-70, 5).placements!] }]],
    ['the ground', [CRATE, { mesh: levelSquare(500) }]],
    ['far specks or the ground', [CRATE, { mesh: levelSquare(500) }, speck(300, 40)]],
  ])('leaves out %s, and says so', (what, things) => {
    const { document, asIs, decisions } = open(things);
    expect(Math.max(...reach(document, [CRATE]))).toBeCloseTo(0.86, 2);
    expect(distance(asIs.camera.eye, asIs.camera.target)).toBeGreaterThan(50);
    expect(decisions).toEqual([`framed without ${what}`]);
    expect(closeView(document, { model: () => modelOf(things) }, undefined, ASPECT).eye).toEqual(
      expect.objectContaining({ x: expect.closeTo(document.camera.eye.x) }),
    );
  });

  test('keeps two things that are far apart', () => {
    const pair = [CRATE, block([40, 0, 0], [41, 1, 1])];
    expect(Math.max(...reach(open(pair).document, pair))).toBeLessThan(0.87);
  });

  test.each([
    [90, 0],
    [90, 180],
    [90, 90],
    [90, -90],
    [90, 120],
    [0, 0],
    [180, 0],
  ])('sees the front of a card that is tilted by %d° and turned by %d°', (tilt, turn) => {
    const placement = compose(ZERO, vec3(tilt, turn, 0), ONE);
    const { camera } = open([{ mesh: levelSquare(1), material: ONE_SIDED, placements: [placement] }]).document;
    expect(dot(viewBasis(camera).tn, placement.y)).toBeLessThan(-0.4);
  });

  test.each([
    [5, -1],
    [4, 1],
  ])('looks into a box that has a lamp, through its open side (%d)', (side, towards) => {
    const lamp = block([-0.3, 2.3, -0.3], [0.3, 2.4, 0.3], { emissive: ONE, emissiveStrength: 30 });
    const { camera } = open([...slabs().filter((_, index) => index !== side), lamp]).document;
    expect(towards * viewBasis(camera).tn.z).toBeCloseTo(1);
  });

  test('a solid is seen from the usual side, and the studio turns with any other', () => {
    const { document, asIs, decisions } = open([CRATE, BALL]);
    expect(distance(viewBasis(document.camera).tn, viewBasis(asIs.camera).tn)).toBeLessThan(1e-9);
    expect(decisions).toEqual([]);
    expect(
      open([{ mesh: levelSquare(1), material: ONE_SIDED, placements: [compose(ZERO, vec3(-90, 0, 0), ONE)] }]).document
        .environment.rotation,
    ).toBe(180);
  });
});

describe('parts that face inwards', () => {
  const marks = (things: readonly Thing[]): Pick<ModelObject, 'shells' | 'outlines'> => {
    const { shells, outlines } = open(things, { aimed: true }).addition.object;
    const indices = (paths) => [...new Set<number>(paths.map((path) => Number(/^\/part (\d+)/.exec(path)![1])))];
    return { ...(shells && { shells: indices(shells) }), ...(outlines && { outlines: indices(outlines) }) };
  };
  const hull = (segments: number, size: number): Thing => ({
    mesh: insideOut(ball(segments)),
    placements: sized(size),
    material: ONE_SIDED,
  });
  const knot = shapeMesh('knot');
  const knotHull = insideOut({
    ...knot,
    positions: knot.positions.map((value, at) => value + 0.006 * knot.normals![at]),
  });
  const card = (height: number, tilt: number): Thing => ({
    mesh: levelSquare(2),
    material: ONE_SIDED,
    placements: [compose(vec3(0, height, 0), vec3(tilt, 0, 0), ONE)],
  });

  test.each<[string, Thing[], number[]]>([
    ['a room', [ROOM, ...FURNITURE], [0]],
    ['a room of separate walls', [...WALLS, ...FURNITURE], [0, 1, 2, 3, 4, 5]],
    ['a room that lacks two sides', WALLS.filter((_, side) => side !== 0 && side !== 2), [0, 1, 2, 3]],
    ['a corner of a room', WALLS.filter((_, side) => side % 2 === 1), [0, 1, 2]],
    ['a room in one mesh with its furniture', [merged(ROOM, ...FURNITURE)], [0]],
    [
      'a room that is mirrored, tilted and tiny',
      turned([ROOM, ...FURNITURE], compose(ONE, vec3(20, 30, 0), vec3(-0.001, 0.001, 0.001))),
      [0],
    ],
    ['a scanned cave', [hull(300, 1)], [0]],
    [
      'a one-sided ceiling on solid walls',
      [
        { ...card(2.5, 180), placements: [compose(vec3(0, 2.5, 0), vec3(180, 0, 0), vec3(1.5, 1, 1))] },
        ...slabs().toSpliced(1, 1),
      ],
      [0],
    ],
    ['a hull in one mesh with its body', [merged(BALL, hull(32, 1.03))], [0]],
  ])('%s is a shell', (_, things, shells) => expect(marks(things)).toEqual({ shells }));

  test.each<[string, Thing[]]>([
    ['a close hull', [BALL, hull(32, 1.02)]],
    ['a loose hull', [BALL, hull(32, 1.12)]],
    ['a hull of very many triangles', [{ ...BALL, mesh: ball(300) }, hull(300, 1.005)]],
    [
      'a knotted hull',
      [
        { mesh: knot, material: ONE_SIDED },
        { mesh: knotHull, material: ONE_SIDED },
      ],
    ],
    [
      'a hull with holes',
      [BALL, { ...hull(32, 1.03), mesh: { ...hull(32, 1).mesh, indices: hull(32, 1).mesh.indices.slice(900) } }],
    ],
    ['a sky box', [BALL, { ...ROOM, placements: sized(100) }]],
    ['a double-sided, unlit sky dome', [BALL, { mesh: ball(16), placements: sized(100), material: { unlit: true } }]],
  ])('%s is for the camera alone', (_, things) => expect(marks(things)).toEqual({ outlines: [1] }));

  test.each<[string, Thing[]]>([
    ['solids that overlap', [CRATE, BALL, { mesh: knot, material: ONE_SIDED, placements: sized(4) }]],
    ['a solid of very many triangles', [{ ...BALL, mesh: ball(300) }]],
    ['a room of slabs', [...slabs(), ...FURNITURE]],
    ['a hollow ball', [BALL, hull(32, 0.95)]],
    ['walls of two faces back to back', [ROOM, { ...ROOM, mesh: shapeMesh('box') }]],
    ['a double-sided room', [{ ...ROOM, material: {} }]],
    [
      'a bush of single-sided leaves',
      [
        {
          ...card(0, 0),
          placements: Array.from({ length: 400 }, (_, at) =>
            compose(vec3(Math.sin(at), Math.sin(2.3 * at), Math.sin(3.7 * at)), vec3(47 * at, 83 * at, 0), splat(0.06)),
          ),
        },
      ],
    ],
    ['a backdrop behind things', [...WALLS.filter((_, side) => side === 3 || side === 5), ...FURNITURE]],
    ['a lone card', [card(0, 70)]],
    ['a card that stands on a floor', [card(2, 90), { ...card(0, 0), placements: sized(3) }]],
    ['a card over a floor', [card(0.3, 180), card(0, 0)]],
    ['a floor under things', [card(0, 0), CRATE, block([-2, 0, -2], [-1.1, 3, 2])]],
  ])('nothing is marked in %s', (_, things) => expect(marks(things)).toEqual({}));

  test('the camera opens within a sky box, on what it holds', () => {
    const { document, decisions } = open([BALL, { ...ROOM, placements: sized(100) }]);
    expect(Math.max(...reach(document, [BALL]))).toBeCloseTo(0.86, 2);
    expect(describeDecisions(decisions)).toBe('Raystep framed without the sky and let light through the sky box.');
  });

  test.each([4, 6, 7, 8])('a sun gets into a sky box %i times the size of what lies low in it', (size) => {
    const sky = { ...ROOM, placements: sized(size) };
    const low = { ...BALL, placements: [translation(vec3(0, (4 - size) / 4, 0))], mesh: shapeMesh('box') };
    const lights = [lightAt(ZERO, vec3(0, -1, 0), { type: 'directional' })];
    expect(open([low, sky], { aimed: true }, { lights }).document.objects[0]).toMatchObject({ outlines: ['/part 1'] });
  });

  test('a room among very many instances is found', () => {
    const placements = Array.from({ length: 20_000 }, (_, at) =>
      compose(vec3((at % 250) / 50 - 2.5, 0.1, Math.floor(at / 250) / 25 - 1.6), ZERO, splat(0.004)),
    );
    expect(marks([ROOM, { ...BALL, placements }])).toEqual({ shells: [0] });
  });
});

describe('colours', () => {
  const plain = (byte: number): Texture => ({
    image: { width: 1, height: 1, data: Uint8Array.of(byte, byte, byte, 255) },
    uvSet: 0,
    wrapU: 'repeat',
    wrapV: 'repeat',
    filter: 'linear',
    transform: [1, 0, 0, 0, 1, 0],
  });
  const painted = (value: number): Thing => ({
    mesh: { ...BALL.mesh, colors: new Float32Array((4 * BALL.mesh.positions.length) / 3).fill(value) },
  });
  const isOnDark = (things: Thing[]): boolean => open(things).document.background.color.x < 0.3;

  test('a white model stands against a dark backdrop, however it comes to be white', () => {
    const knob = block([0, 2, 0], [0.2, 0.2 + 2, 0.2], { baseColor: ZERO });
    expect(
      [[CRATE], [CRATE, knob], [{ ...CRATE, material: { textures: { baseColor: plain(245) } } }], [painted(0.9)]].map(
        isOnDark,
      ),
    ).toEqual([true, true, true, true]);
    expect(
      [
        [{ ...CRATE, material: { baseColor: vec3(1, 0.2, 0.2) } }],
        [{ ...CRATE, material: { textures: { baseColor: plain(120) } } }],
        [painted(0.3)],
      ].map(isOnDark),
    ).toEqual([false, false, false]);
  });

  test('as it is, a white model keeps the usual backdrop', () => {
    expect(open([CRATE]).asIs.background.color).toEqual(EMPTY_DOCUMENT.background.color);
  });

  test('an unlit model is neither tone mapped, denoised nor metered, unless some of it is lit', () => {
    const scan = { ...BALL, material: { unlit: true } };
    expect(open([scan])).toMatchObject({
      needsMeter: false,
      document: { display: { exposure: 0, toneMap: 'none', denoise: false } },
    });
    expect(
      open([{ ...CRATE, material: { baseColor: ZERO, emissive: ONE, textures: { emissive: plain(90) } } }]).document
        .display.toneMap,
    ).toBe('none');
    expect(open([scan, CRATE]).document.display.toneMap).toBe('neutral');
  });
});

test('in the page, a model that has only a sun gets the studio too', () => {
  const lights = [
    {
      name: '',
      light: { type: 'directional', color: ONE, intensity: 3, innerAngle: 0, outerAngle: 45 },
      placement: IDENTITY,
    },
  ] as const;
  expect(open([CRATE], {}, { lights })).toMatchObject({
    decisions: ['added studio light'],
    needsMeter: true,
    document: { environment: { source: { name: 'product' } } },
  });
  expect(open([CRATE], { plain: true }, { lights }).document.environment.source.kind).toBe('none');
});

describe('interiors', () => {
  const lampsIn = ({ document }: Opening): Vec3[] =>
    document.objects.slice(1).map(({ transform }) => transform.position);
  const isInRoom = ({ x, y, z }: Vec3, unit = 1): boolean =>
    Math.abs(x) < 3 * unit && y > 1.2 * unit && y < 2.4 * unit && Math.abs(z) < 2 * unit;

  test.each<[string, Thing[], number]>([
    ['of slabs', slabs(), 1],
    ['of double-sided slabs, in millimetres', slabs({}), 1000],
    ['that is a double-sided box', [block([-3, 0, -2], [3, 2.5, 2], {})], 1],
  ])('a shut room %s opens inside, towards its furniture, with a lamp', (_, walls, unit) => {
    const opening = open(turned([...walls, ...FURNITURE], sized(unit)[0]));
    const { camera, floor } = opening.document;
    expect(opening).toMatchObject({ shows: 'room', decisions: ['started inside', expect.stringContaining('lamp')] });
    expect([camera.eye, ...lampsIn(opening)].every((point) => isInRoom(point, unit))).toBe(true);
    expect(viewBasis(camera).tn.x).toBeLessThan(-0.7);
    expect(floor.kind).toBe('none');
    expect(parseDocument(JSON.parse(JSON.stringify(opening.document))).objects).toHaveLength(
      opening.document.objects.length,
    );
  });

  test('a room that has a light, or that the caller lights, gets no lamp', () => {
    const light = {
      name: '',
      light: { type: 'point', color: ONE, intensity: 9, innerAngle: 0, outerAngle: 45 },
      placement: translation(vec3(0, 2, 0)),
    } as const;
    expect(open([...slabs(), ...FURNITURE], {}, { lights: [light] }).decisions).toEqual(['started inside']);
    expect(open([...slabs(), ...FURNITURE], { lit: true }).decisions).toEqual(['started inside']);
  });

  test("a file's camera in a dark room stays where it is, and gets a lamp", () => {
    const opening = open(
      [ROOM],
      { plain: true },
      { cameras: [{ projection: 'perspective', yfov: 1, placement: translation(vec3(1, 1.5, 1)) }] },
    );
    expect(opening.document.camera).toEqual(opening.asIs.camera);
    expect(lampsIn(opening).map((point) => isInRoom(point))).toEqual([true]);
  });

  test.each<[string, Thing[]]>([
    ["a doll's house", [ROOM, ...FURNITURE]],
    ['a room without a roof', [...slabs().toSpliced(1, 1), ...FURNITURE]],
    ['the case of a gadget', turned([...slabs(), ...FURNITURE], sized(0.01)[0])],
    ['a hollow print', [merged(...slabs({}))]],
    ['a stack of boxes', [block([0, 0, 0], [4, 3, 4], {}), block([1, 3, 1], [3, 5, 3], {})]],
  ])('%s is seen from outside', (_, things) => expect(open(things).shows).toBe('all'));

  test("a doll's house is seen from well above", () =>
    expect(viewBasis(open([ROOM, ...FURNITURE]).document.camera).tn.y).toBeLessThan(-0.6));

  test("a walk steps into a doll's house and lights it, and a second walk stays where the first has led", () => {
    const assets = { model: () => modelOf([ROOM, ...FURNITURE]) };
    const { document } = open([ROOM, ...FURNITURE]);
    const { camera, eyeHeight, lamps } = startOfWalk(document, assets, ASPECT);
    expect([isInRoom(camera.eye), eyeHeight, lamps.length > 0]).toEqual([true, expect.closeTo(1.45), true]);
    const moved = { ...camera, eye: vec3(0, 1, 0) };
    expect(
      startOfWalk({ ...document, camera: moved, objects: [...document.objects, ...lamps] }, assets, ASPECT),
    ).toMatchObject({ camera: moved, lamps: [] });
  });
});

test('taking the decisions back keeps what the user has set since', () => {
  const opening = open([{ ...ROOM, placements: [between([0, 0, 0], [5, 3, 5])] }]);
  const edited = changeSettings('display', { exposure: 2 })(opening.document);
  expect(opening.document.objects[0]).toHaveProperty('shells');
  expect(withoutDecisions(opening)(edited)).toEqual({ ...opening.asIs, display: edited.display });
});

test.each<[string, Thing[]]>([
  ['no parts', []],
  ['triangles without area', [{ mesh: meshOf([1, 1, 1, 1, 1, 1, 1, 1, 1]), material: ONE_SIDED }]],
  [
    'corners that are not numbers',
    [{ mesh: meshOf([0, 0, 0, 1, 0, 0, 0, 1, 0, NaN, 0, 0, 1, Infinity, 0, 0, 1, 0]), material: ONE_SIDED }],
  ],
  ['a copy that is scaled to nothing', [{ ...BALL, placements: [...sized(0), ...sized(1)] }]],
])('a model with %s opens as a valid scene', (_, things) => {
  const { camera } = parseDocument(open(things).document);
  expect(distance(camera.eye, camera.target)).toBeGreaterThan(0);
});
