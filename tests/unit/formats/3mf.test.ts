// 3MF.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeModel } from '../../../src/formats/index.ts';
import { vec3 } from '../../../src/math/vector.ts';
import { COLORS, pngOf } from '../../support/formats/images.ts';
import { modelXml, squareXml, threeMf, type Files } from '../../support/formats/models.ts';
import { cornersOf, expectRefusal, near, open, perCorner, SEEDED, triangleCorners } from './opening.ts';

const SQUARE = `<object id="1">${squareXml()}</object>`;
const opened = (xml: string, others?: Files): ReturnType<typeof open> => open({ 'm.3mf': threeMf(xml, others) });

test('reads any mesh, Z up and in its own units', () =>
  fc.assert(
    fc.asyncProperty(triangleCorners, async (corners) => {
      const vertices = Array.from(
        { length: corners.length / 3 },
        (_, i) =>
          `<vertex z='${corners[3 * i + 2]}' x="${corners[3 * i]}"\r\n y="${corners[3 * i + 1].toExponential()}" />`,
      );
      const triangles = Array.from(
        { length: corners.length / 9 },
        (_, i) => `<triangle v1="${3 * i}" v2="${3 * i + 1}" v3="${3 * i + 2}"></triangle><!-- <triangle/> -->`,
      );
      const model = await opened(
        modelXml(
          `<object id="1"><mesh><vertices>${vertices.join('')}</vertices><triangles>${triangles.join('')}</triangles></mesh></object>`,
          undefined,
          'unit="inch"',
        ),
      );
      expect([cornersOf(model), model.upAxis]).toEqual([corners, 'z']);
    }),
    { ...SEEDED, numRuns: 20 },
  ));

test('follows the build through components and further model files, storing a mesh once', async () => {
  const components = ['1 0 0 0 1 0 0 0 1 0 0 0', '0 1 0 -1 0 0 0 0 1 0 0 5'].map(
    (transform) => `<component p:path="/3D/Objects/A%20b.model" objectid="1" transform="${transform}"/>`,
  );
  const root = modelXml(
    `<object id="1" name="Pair"><components>${components.join('')}</components></object>`,
    '<item objectid="1" transform="2 0 0 0 1 0 0 0 1 100 0 0"/>',
    'requiredextensions="p"',
  );
  const model = await opened(root, { '3D/Objects/a b.model': modelXml(SQUARE, '', 'unit="centimeter"') });
  expect(describeModel(model)).toMatchObject({
    meshes: 1,
    triangles: 4,
    bounds: { min: [80, 0, 0], max: [120, 10, 5] },
  });
  expect(model.parts[0].name).toBe('Pair');
});

test("reads base materials, the object's being the default", async () => {
  const bases =
    '<basematerials id="5"><base name="Red" displaycolor="#FF0000"/><base name="Grey" displaycolor="#808080FF"/></basematerials>';
  const { parts, materials } = await opened(
    modelXml(`${bases}<object id="1" pid="5" pindex="1">${squareXml('p1="0"')}</object>`),
  );
  expect(parts.map((part) => materials[part.material])).toMatchObject([
    { name: 'Red', baseColor: vec3(1, 0, 0) },
    { name: 'Grey', baseColor: { x: expect.closeTo(0.216) } },
  ]);
});

test('reads colours at the corners beside a texture', async () => {
  const colors = '<m:colorgroup id="5"><m:color color="#FF0000"/><m:color color="#0000ff"/></m:colorgroup>';
  const texture = `<m:texture2d id="6" path="/3D/Textures/t.png" tilestyleu="mirror"/>
    <m:texture2dgroup id="7" texid="6"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0.75"/></m:texture2dgroup>`;
  const object = `<object id="1">${squareXml('pid="5" p1="0" p2="1" p3="0"', 'pid="7" p1="0" p2="1" p3="1"')}</object>`;
  const { parts, materials } = await opened(modelXml(colors + texture + object), {
    '3D/Textures/t.png': pngOf(COLORS),
  });
  expect(perCorner(parts[0], 'colors')).toEqual([1, 0, 0, 1, 0, 0, 1, 1, 1, 0, 0, 1]);
  expect([perCorner(parts[1], 'uv0'), parts[1].mesh.colors]).toEqual([near([0, 1, 1, 0.25, 1, 0.25]), undefined]);
  expect(materials[parts[1].material].textures.baseColor).toMatchObject({
    image: COLORS,
    wrapU: 'mirror',
    wrapV: 'repeat',
  });
});

test('mixes composite materials, and shows the top of layered properties', async () => {
  const groups = `<basematerials id="5"><base displaycolor="#FF0000"/><base displaycolor="#0000FF"/></basematerials>
    <m:compositematerials id="6" matid="5" matindices="0 1"><m:composite values="1 3"/></m:compositematerials>
    <m:multiproperties id="7" pids="6 5"><m:multi pindices="0 1"/></m:multiproperties>`;
  const model = await opened(
    modelXml(`${groups}<object id="1">${squareXml('pid="6" p1="0"', 'pid="7" p1="0"')}</object>`),
  );
  expect(model).toMatchObject({
    materials: [{ baseColor: vec3(0.25, 0, 0.75) }, { baseColor: vec3(0, 0, 1) }],
    warnings: [expect.stringContaining('top layer')],
  });
});

test.each([
  ['3dmodel.model: line 6: a triangle uses vertex 9', modelXml(SQUARE.replace('v3="3"', 'v3="9"'))],
  ['line 5: the x of <vertex> is "0,5"', modelXml(SQUARE.replace('x="1"', 'x="0,5"'))],
  ['XML is damaged or cut short', modelXml(SQUARE).slice(0, -30)],
  ['object 2, which is not defined', modelXml(SQUARE, '<item objectid="2"/>')],
  ['cycle', modelXml('<object id="1"><components><component objectid="1"/></components></object>')],
  ['should be 12 numbers', modelXml(SQUARE, '<item objectid="1" transform="1 0 0"/>')],
  [
    'entry 4 of a property group',
    modelXml(`<m:colorgroup id="5"/><object id="1">${squareXml('pid="5" p1="4"')}</object>`),
  ],
  [
    'extension "beamlattice/2017/02"',
    modelXml(
      SQUARE,
      undefined,
      'requiredextensions="b" xmlns:b="http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02"',
    ),
  ],
])('refuses with "%s"', (cause, xml) => expectRefusal(opened(xml), cause));
