// Collada: nodes, primitives, materials, archives, and what damaged files are told.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeModel, InputError, readModel, type FileSet } from '../../../src/formats/index.ts';
import { cross, sub, vec3 } from '../../../src/math/vector.ts';
import type { Material } from '../../../src/scene/material.ts';
import type { Model } from '../../../src/scene/model.ts';
import {
  collada,
  geometry,
  image,
  input,
  instance,
  material,
  source,
  TRIANGLE,
  writtenBy,
} from '../../support/formats/collada.ts';
import { COLORS, pngOf } from '../../support/formats/images.ts';
import { zipOf } from '../../support/formats/models.ts';
import { cornersOf, expectRefusal, near, open, perCorner, SEEDED, setOf } from './opening.ts';
import { cornerOf } from './posing.ts';

const PNG = pngOf(COLORS);
const opened = (...parts: Parameters<typeof collada>): ReturnType<typeof open> => open({ 'm.dae': collada(...parts) });
const PAINTED = `<node>${instance('triangle', { skin: 'paint' })}</node>`;
const textured = (reference: string): string =>
  collada(
    TRIANGLE +
      image('wood', reference) +
      material('paint', '<lambert><diffuse><texture texture="wood"/></diffuse></lambert>'),
    PAINTED,
  );

/** Each triangle's area, negative if it faces away from +Z. */
function areasOf(model: Model): number[] {
  const point = (corner: number) => vec3(...(cornerOf(model, corner) as [number, number, number]));
  return Array.from(
    { length: cornersOf(model).length / 9 },
    (_, i) => cross(sub(point(3 * i + 1), point(3 * i)), sub(point(3 * i + 2), point(3 * i))).z / 2,
  );
}

describe('nodes', () => {
  test.each([
    ['', [0, 1, 0]],
    ['<unit meter="0.0254"/><up_axis>Z_UP</up_axis>', [0, 0, -0.0254]],
    ['<unit meter="0,01"/><up_axis>X_UP</up_axis>', [-0.01, 0, 0]],
  ])('the asset "%s" becomes metres with Y up', async (asset, corner) => {
    expect(cornerOf(await open({ download: collada(TRIANGLE, undefined, asset) }), 2)).toEqual(near(corner, 6));
  });

  test.each([
    ['<translate>5 0 0</translate><rotate>0 0 1 90</rotate><scale>2 2 2</scale>', [3, 0, 0]],
    ['<matrix>1 2 0 5  0 1 0 6  0 0 1 7  0 0 0 1</matrix>', [7, 7, 7]],
    ['<lookat>0 0 4  0 -1 4  0 0 -1</lookat>', [0, 0, 3]],
    ['<skew>45 0 1 0 1 0 0</skew>', [1, 1, 0]],
    ['<translate>0,500000 0 0</translate>', [0.5, 1, 0]],
  ])('%s', async (steps, corner) =>
    expect(cornerOf(await opened(TRIANGLE, `<node>${steps}${instance()}</node>`), 2)).toEqual(near(corner)),
  );

  test("recent Blender's swapped scale and translation are put back", async () => {
    const node = `<node><scale>2 2 2</scale><rotate>0 0 1 90</rotate><translate>5 0 0</translate>${instance()}</node>`;
    expect(cornerOf(await opened(TRIANGLE, node, writtenBy('Blender 3.4.1')), 2)).toEqual(near([3, 0, 0]));
  });

  test('instances of a node share one mesh', async () => {
    const library = `<library_nodes><node id="leg" name="Leg"><translate>0 1 0</translate>${instance()}</node></library_nodes>`;
    const { parts } = await opened(
      TRIANGLE + library,
      [1, 2].map((x) => `<node><translate>${x} 0 0</translate><instance_node url="#leg"/></node>`).join(''),
    );
    expect(parts).toMatchObject([
      { name: 'Leg', placements: [{ translation: { x: 1, y: 1 } }, { translation: { x: 2, y: 1 } }] },
    ]);
  });

  test("a node in another document keeps that document's unit, and a missing document is asked for", async () => {
    const main = collada(TRIANGLE, `<node>${instance()}<instance_node url="parts/my%20leg.dae#leg"/></node>`);
    const leg = collada(TRIANGLE, `<node id="leg">${instance()}</node>`, '<unit meter="3"/>');
    expect(cornerOf(await open({ 'm.dae': main, 'parts/my leg.dae': leg }), 4)).toEqual(near([3, 0, 0]));
    expect((await open({ 'm.dae': main })).missingFiles).toEqual(['my leg.dae']);
  });

  test('cameras and lights', async () => {
    const { cameras, lights, warnings } = await opened(
      `${TRIANGLE}
      <camera id="c"><optics><technique_common><perspective><xfov>90</xfov><aspect_ratio>2</aspect_ratio></perspective></technique_common></optics></camera>
      <light id="s"><technique_common><spot><color>2 1 0</color><quadratic_attenuation>1</quadratic_attenuation>
        <constant_attenuation>0</constant_attenuation><falloff_angle>60</falloff_angle></spot></technique_common></light>
      <light id="a"><technique_common><ambient><color>1 1 1</color></ambient></technique_common></light>`,
      `<node>${instance()}</node><node><translate>0 0 9</translate><instance_camera url="#c"/><instance_light url="#s"/><instance_light url="#a"/></node>`,
    );
    expect(cameras).toMatchObject([
      { yfov: expect.closeTo(2 * Math.atan(0.5)), aspect: 2, placement: { translation: { z: 9 } } },
    ]);
    expect(lights).toMatchObject([
      { light: { type: 'spot', color: vec3(1, 0.5, 0), intensity: expect.closeTo(2 * Math.PI), outerAngle: 30 } },
    ]);
    expect(warnings).toEqual(['Ambient lights were left out.']);
  });
});

describe('primitives', () => {
  /** A square of side 3, and one of side 1 within it. */
  const POINTS = [0, 0, 0, 3, 0, 0, 3, 3, 0, 0, 3, 0, 1, 1, 0, 2, 1, 0, 2, 2, 0, 1, 2, 0];
  const meshOf = (body: string, bindings = {}, libraries = '', asset = ''): ReturnType<typeof open> =>
    opened(geometry('g', POINTS, body) + libraries, `<node>${instance('g', bindings)}</node>`, asset);

  test.each([
    ['<triangles><p>0 1 2 0 2 3</p></triangles>', 2, 9],
    ['<polylist><vcount>4 3</vcount><p>1 4 3 0 4 5 6</p></polylist>', 3, 3.5],
    ['<polygons><p>0 1 2 3</p><p>4 5 6</p></polygons>', 3, 9.5],
    ['<polygons><ph><p>0 1 2 3</p><h>7 6 5 4</h></ph></polygons>', 8, 8],
    ['<tristrips><p>0 1 3 2</p></tristrips>', 2, 9],
    ['<trifans><p>0 1 2 3</p></trifans>', 2, 9],
  ])('%s', async (body, count, area) => {
    const areas = areasOf(await meshOf(body));
    expect([areas.length, Math.min(...areas) > 0, areas.reduce((a, b) => a + b)]).toEqual([count, true, area]);
  });

  test('each input has its own index, and lines are left out with a word', async () => {
    const { parts, warnings } =
      await meshOf(`${source('n', 3, [0, 0, 1, 0, 1, 0])}${source('c', 4, [1, 0, 0, 1, 0, 0.5, 0, 1])}
      <triangles>${input('NORMAL', 'n', 2)}${input('COLOR', 'c', 1)}<p>0 0 1  1 1 0  2 0 0</p></triangles><lines><p>0 1</p></lines>`);
    expect(perCorner(parts[0], 'normals')).toEqual([0, 1, 0, 0, 0, 1, 0, 0, 1]);
    expect(perCorner(parts[0], 'colors')).toEqual(near([1, 0, 0, 1, 0, 0.214, 0, 1, 1, 0, 0, 1], 3));
    expect(warnings).toEqual([expect.stringContaining('Lines')]);
  });

  test("SketchUp's front and back materials each show from their own side only", async () => {
    const front = '<triangles material="a"><p>0 1 2 0 2 3</p></triangles>';
    const sidesOf = async (body: string): Promise<boolean[]> => {
      const model = await meshOf(
        body,
        { a: 'a', b: 'b' },
        material('a', '<lambert/>') + material('b', '<lambert/>'),
        writtenBy('SketchUp 21.0'),
      );
      return model.materials.map(({ doubleSided }) => doubleSided);
    };
    expect([
      await sidesOf(front),
      await sidesOf(`${front}<triangles material="b"><p>3 1 0 3 2 1</p></triangles>`),
    ]).toEqual([[true], [false, false]]);
  });
});

describe('materials', () => {
  const materialOf = async (tool: string, shader: string, parameters?: string): Promise<Material> =>
    (await opened(TRIANGLE + material('paint', shader, parameters), PAINTED, writtenBy(tool))).materials[0];

  test.each<[string, string, Partial<Material>]>([
    [
      'Max',
      '<phong><diffuse><color>1 0.5 0 0</color></diffuse><specular><color>.25 .25 .25 1</color></specular><shininess><float>30</float></shininess></phong>',
      { name: 'paint', baseColor: vec3(1, expect.closeTo(0.214), 0), alpha: 1, specular: 0.5, roughness: 0.5 },
    ],
    [
      'Blender 3.4',
      '<lambert><diffuse><color>1 0.5 0 1</color></diffuse><emission><color>4 0 0 1</color></emission></lambert>',
      { baseColor: vec3(1, 0.5, 0), emissive: vec3(1, 0, 0), emissiveStrength: 4 },
    ],
    [
      'Scanner',
      '<constant><emission><color>1 0 0 1</color></emission></constant>',
      { unlit: true, baseColor: vec3(1, 0, 0), emissive: vec3(0, 0, 0) },
    ],
    ['Maya', '<lambert><diffuse><param ref="blue"/></diffuse></lambert>', { baseColor: vec3(0, 0, 1), specular: 0 }],
  ])('from %s', async (tool, shader, expected) => {
    expect(await materialOf(tool, shader, '<newparam sid="blue"><float4>0 0 1 1</float4></newparam>')).toMatchObject(
      expected,
    );
  });

  test.each([
    ['SketchUp 21.0.339', 'opaque="A_ONE"', '0.4 0.6 0.9 0.25', 1, 0.25],
    ['SketchUp 15.3.331', 'opaque="RGB_ZERO"', '0.75 0.75 0.75 1', 1, 0.25],
    ['Google SketchUp 7.1.6860', '', '1 1 1 1', 0.25, 0.25],
    ['Google SketchUp 6.4.112', '', '1 1 1 1', 0.75, 0.25],
    ['Google SketchUp 6.4.112', '', '1 1 1 1', 0, 1],
    ['FBX COLLADA exporter', '', '1 1 1 1', 0, 1],
    ['ColladaMaya', '', '0 0 0 1', 1, 1],
    ['Unknown', 'opaque="A_ONE"', '1 1 1 1', 0, 1],
  ])('transparency from %s, %s %s times %d', async (tool, mode, color, amount, alpha) => {
    const shader = `<lambert><transparent ${mode}><color>${color}</color></transparent><transparency><float>${amount}</float></transparency></lambert>`;
    expect(await materialOf(tool, shader)).toMatchObject({ alpha, alphaMode: alpha < 1 ? 'blend' : 'opaque' });
  });

  test('a texture is followed through its sampler, to the UV set that the instance binds', async () => {
    const sampler = `<newparam sid="surface"><surface><init_from>wood</init_from></surface></newparam>
      <newparam sid="sampler"><sampler2D><source>surface</source><wrap_t>MIRROR</wrap_t></sampler2D></newparam>`;
    const shader =
      '<phong><diffuse><texture texture="sampler" texcoord="UV"><extra><technique><repeatU>2</repeatU></technique></extra></texture></diffuse></phong>';
    const mesh = TRIANGLE.replace('<triangles', `${source('other', 2, [0, 0, 0.5, 0, 0, 0.5])}$&`).replace(
      '<p>',
      `${input('TEXCOORD', 'other', 0, 7)}$&`,
    );
    const nodes = PAINTED.replace(
      '"#paint"/>',
      '"#paint"><bind_vertex_input semantic="UV" input_set="7"/></instance_material>',
    );
    const model = await open({
      'm.dae': collada(
        mesh + image('wood', 'file:///C:/My%20maps/wood.png') + material('paint', shader, sampler),
        nodes,
      ),
      'maps/wood.png': PNG,
    });
    expect(model.materials[0].textures.baseColor).toMatchObject({
      image: COLORS,
      wrapU: 'repeat',
      wrapV: 'mirror',
      transform: near([2, 0, 0, 0, 1, 0]),
    });
    expect(perCorner(model.parts[0], 'uv0')).toEqual([0, 1, 0.5, 1, 0, 0.5]);
  });

  test.each([
    `<hex format="PNG">${Buffer.from(PNG).toString('hex')}</hex>`,
    `data:image/png;base64,${Buffer.from(PNG).toString('base64')}`,
  ])('an image may be embedded (%#)', async (content) => {
    expect((await open({ 'm.dae': textured(content) })).materials[0].textures.baseColor?.image).toEqual(COLORS);
  });

  test('on disk, a reference reaches only images and Collada documents', async () => {
    const asked: string[] = [];
    const document = textured('notes.txt').replace(
      '</node>',
      '<instance_node url="notes.txt#a"/><instance_node url="https://example.invalid/a.dae#a"/>$&',
    );
    const given = setOf({ 'm.dae': document, 'notes.txt': PNG });
    const disk: FileSet = { ...given, onDisk: true, get: (path) => (asked.push(path), given.get(path)) };
    expect([(await readModel(disk, 'm.dae')).missingFiles, asked]).toEqual([['notes.txt', 'a.dae'], ['m.dae']]);
  });
});

describe('archives', () => {
  test("a ZAE opens its manifest's document, with the textures inside it", async () => {
    const zae = zipOf({
      'other.dae': collada(TRIANGLE),
      'manifest.xml': '<dae_root>./a/my%20model.dae#scene</dae_root>',
      'a/my model.dae': textured('../wood.png'),
      'wood.png': PNG,
    });
    expect(await open({ 'm.zae': zae })).toMatchObject({
      materials: [{ textures: { baseColor: { image: COLORS } } }],
      usedFiles: ['m.zae'],
      warnings: [],
    });
  });

  test('a KMZ places each of its models', async () => {
    const placed = (settings: string): string =>
      `<Placemark><Model>${settings}<Link><href>models/m.dae</href></Link></Model></Placemark>`;
    const kml = `<kml>${placed('')}${placed('<Location><latitude>0.001</latitude></Location><Orientation><heading>90</heading></Orientation><Scale><x>2</x></Scale>')}</kml>`;
    const model = await open({ download: zipOf({ 'doc.kml': kml, 'models/m.dae': textured('gone.png') }) });
    expect([cornerOf(model, 1), cornerOf(model, 4)]).toEqual([near([1, 0, 0]), near([0, 0, 2 - 111.32], 1)]);
    expect(model).toMatchObject({ missingFiles: [], warnings: ['The texture gone.png is not in the archive.'] });
  });

  test('a KMZ of places alone says so', () =>
    expectRefusal(open({ 'm.kmz': zipOf({ 'doc.kml': '<kml/>' }) }), 'holds no 3D model'));
});

describe('faults', () => {
  const whole = textured('wood.png');
  const doubling = Array.from(
    { length: 40 },
    (_, i) => `<node id="n${i}">${`<instance_node url="#n${i + 1}"/>`.repeat(2)}</node>`,
  ).join('');

  test.each([
    ['the XML is cut short', whole.slice(0, -200)],
    ['the XML is damaged', whole.replace('</mesh>', '</mush>')],
    ['this is not a Collada document', '<html>Not found</html>'],
    ['<p>: "two" is not a number', whole.replace('0 1 2</p>', '0 1 two</p>')],
    ['geometry "triangle": a face uses point 9', whole.replace('0 1 2</p>', '0 1 9</p>')],
    ['its source "#uvs" is not defined', whole.replace('id="uvs"', 'id="other"')],
    ['"a" contains itself', collada(TRIANGLE, '<node id="a"><node><instance_node url="#a"/></node></node>')],
    ['instances, and the limit is', collada(TRIANGLE, doubling)],
  ])('%s', (cause, document) => expectRefusal(open({ 'm.dae': document }), cause));

  test('names with a bare ampersand, in Latin-1 or UTF-16, do no harm', async () => {
    const document = `\n${collada(TRIANGLE, `<node name="Tür & Tor">${instance()}</node>`)}`;
    for (const encoding of ['latin1', 'utf16le'] as const) {
      const model = await open({ 'm.dae': Buffer.from(document, encoding) });
      expect([model.parts[0].name, describeModel(model).triangles]).toEqual(['Tür & Tor', 1]);
    }
  });

  test('a changed byte gives a model or a reason, never a crash', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(127), async (at, byte) => {
        const outcome = await open({ 'm.dae': new Uint8Array(Buffer.from(whole)).with(at, byte) }).catch(
          (error: unknown) => error,
        );
        expect(outcome instanceof InputError || !(outcome instanceof Error)).toBe(true);
      }),
      { ...SEEDED, numRuns: 200 },
    ));
});
