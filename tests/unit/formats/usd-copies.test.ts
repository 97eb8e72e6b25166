// USD's copies: how many there may be, and what each is bound to, coloured by and hidden by.
import { describe, expect, test } from 'vitest';
import { readModel } from '../../../src/formats/index.ts';
import type { Model } from '../../../src/scene/model.ts';
import { inPose } from '../../../src/scene/motion/posed-objects.ts';
import { copyAt, pathsOf } from '../../../src/scene/paths.ts';
import { material, mesh, ops, usda } from '../../support/formats/usd.ts';
import { expectRefusal, near, open, perCorner, setOf } from './opening.ts';

const stage = (body: string): Promise<Model> => open({ 'a.usda': usda(body) });
const times = (count: number, text: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => text(i)).join('\n');

/** The material of each part, by path. */
function dress(model: Model): Record<string, string> {
  const { parts } = pathsOf(model);
  return Object.fromEntries(
    [...parts.all()].map(({ index, copy }) => [
      parts.pathOf(index, copy),
      model.materials[model.parts[index].material].name,
    ]),
  );
}

function shownAt(model: Model, time: number): string[] {
  return inPose(model, { clip: 0, time }).parts.flatMap((part, index) =>
    part.placements.map((_, i) => pathsOf(model).parts.pathOf(index, copyAt(part, i))),
  );
}

const instancer = (name: string, prototype: string, count: number, more = ''): string =>
  `def PointInstancer "${name}" {\nrel prototypes = <${prototype}>\nint[] protoIndices = [${Array(count).fill(0).join()}]\n${more}\n}`;

describe('a billion copies are refused before they are made', () => {
  const classes = (metadata: string, body: string): string =>
    `class "c0" { ${mesh('m')} }
    ${times(9, (k) => `class "c${k + 1}" { ${times(10, (i) => `def "x${i}" (references = </c${k}>\n${metadata}) { ${body} }`)} }`)}
    def "top" (references = </c9>) {}`;
  test.each([
    ['references', classes('', '')],
    ['instances', classes('instanceable = true', '')],
    ['references with overrides', classes('', 'over "x0" {}')],
    [
      'instancers',
      `class "P" { ${mesh('p0')} ${times(9, (k) => instancer(`p${k + 1}`, `/P/p${k}`, 10))} } ${instancer('top', '/P/p9', 1)}`,
    ],
  ])('%s', async (kind, body) => {
    // Only a count made beforehand can be so far past the limit.
    await expectRefusal(
      stage(body),
      kind.endsWith('overrides') ? /too large: 2,0[1-9]\d,\d+ inst/ : /too large: 1,000,000,000 inst/,
    );
  });
});

test('100,000 referenced copies are placements of one part', async () => {
  const levels = times(5, (k) => `class "c${k + 1}" { ${times(10, (i) => `def "x${i}" (references = </c${k}>) {}`)} }`);
  const { parts } = await stage(`class "c0" { ${mesh('m')} }\n${levels}\ndef "top" (references = </c5>) {}`);
  expect(parts.map(({ placements }) => placements.length)).toEqual([100_000]);
});

test('5,000 subsets each take their face', async () => {
  const count = 5000;
  const each = (text: (i: number) => string): string => times(count, text).replaceAll('\n', ', ');
  const subset = (i: number): string =>
    `def GeomSubset "s${i}" { int[] indices = [${i}]\n rel material:binding = </${i % 5 ? 'Blue' : 'Red'}> }`;
  const model = await stage(`${material('Red', '')}${material('Blue', '')}
    def Mesh "m" {
      point3f[] points = [${each((i) => `(${i}, 0, 0), (${i + 1}, 0, 0), (${i}, 1, 0)`)}]
      int[] faceVertexCounts = [${each(() => '3')}]
      int[] faceVertexIndices = [${each((i) => `${3 * i}, ${3 * i + 1}, ${3 * i + 2}`)}]
      ${times(count, subset)}
    }`);
  const triangles = { Red: 0, Blue: 0 } as Record<string, number>;
  for (const part of model.parts) triangles[model.materials[part.material].name] += part.mesh.indices.length / 3;
  expect(triangles).toEqual({ Red: 1000, Blue: 4000 });
});

describe('bindings', () => {
  const LOOKS = material('Red', '') + material('Blue', '');
  const collection = (name: string, members: string, bound: string): string =>
    `${members.replaceAll('@', `collection:${name}:`)}\nrel material:binding:collection:${name} = [</W.collection:${name}>, </${bound}>]\n`;
  const copy = (name: string): string => `def "${name}" (references = </Asset>\ninstanceable = true) {}`;
  const COLLECTED = `${LOOKS} class "Asset" { ${mesh('m')} }
    def "W" { ${collection('a', 'rel @includes = </W/A>', 'Red')} ${collection('b', 'rel @includes = </W/B>', 'Blue')} ${copy('A')} ${copy('B')} }`;

  test('instances in different collections differ, but not in a scene saved before they did', async () => {
    expect(dress(await stage(COLLECTED))).toEqual({ '/W/A/m': 'Red', '/W/B/m': 'Blue' });
    const before = await readModel(setOf({ 'a.usda': usda(COLLECTED) }), 'a.usda', { rules: 2 });
    expect(dress(before)).toEqual({ '/W/A/m': 'Red', '/W/B/m': 'Red' });
  });

  test('collections nest, and may include the root', async () => {
    const model = await stage(`${LOOKS} def "W" {
      rel collection:inner:includes = </W/A>
      ${collection('a', 'rel @includes = </W.collection:inner>', 'Red')}
      ${collection('b', 'bool @includeRoot = 1\nrel @excludes = </W/C>', 'Blue')}
      ${mesh('A')} ${mesh('B')} ${mesh('C')} }`);
    expect(dress(model)).toEqual({ '/W/A': 'Red', '/W/B': 'Blue', '/W/C': 'Default' });
  });

  test('a prototype keeps what its own ancestors bind', async () => {
    const model = await stage(`${LOOKS} class "P" { rel material:binding = </Red>\n${mesh('m')} }
      ${instancer('I', '/P/m', 2)} ${instancer('J', '/J/S/m', 1, `def "S" { rel material:binding = </Blue>\n${mesh('m')} }`)}`);
    expect(dress(model)).toEqual({ '/I/m': 'Red', '/I/m~2': 'Red', '/J/m': 'Blue' });
  });

  test('copies of an asset follow their own overrides of its materials', async () => {
    const surface = 'def Shader "S" { token info:id = "UsdPreviewSurface"\nfloat inputs:roughness = 0.25 }';
    const { parts, materials } = await stage(`class "Asset" {
        def Material "M" { ${surface} }
        class "Proto" { ${mesh('m', 'rel material:binding = </Asset/M>')} }
        def "x" (references = </Asset/Proto>) {} }
      def "A" (references = </Asset>) {}
      def "B" (references = </Asset>) { over "M" { over "S" { float inputs:roughness = 0.75 } } }`);
    expect(parts.map((part) => materials[part.material].roughness)).toEqual([0.25, 0.75]);
  });
});

describe('instancers', () => {
  test('give each copy its own colour', async () => {
    const colors =
      'color3f[] primvars:displayColor = [(1, 0, 0), (0, 0, 1)] (interpolation = "vertex")\nint[] primvars:displayColor:indices = [1, 0, 1]';
    const { parts, materials } = await stage(instancer('I', '/I/m', 3, `${colors}\n${mesh('m')}`));
    expect(parts.map((part) => [part.placements.length, materials[part.material].baseColor.z])).toEqual([
      [2, 1],
      [1, 0],
    ]);
  });

  test('hide copies by metadata, and over time', async () => {
    const body = instancer('I', '/I/m', 3, `int64[] invisibleIds.timeSamples = { 0: [0], 24: [1] }\n${mesh('m')}`);
    const model = await stage(body.replace('"I"', '"I" (prepend inactiveIds = [2])'));
    expect([shownAt(model, 0), shownAt(model, 1)]).toEqual([['/I/m~2'], ['/I/m']]);
  });
});

test('a prim that resets its transform is still hidden with its ancestors', async () => {
  const model = await stage(`def Xform "A" { token visibility.timeSamples = { 0: "inherited", 24: "invisible" }
    ${ops('double3 translate = (5, 0, 0)')} ${mesh('m', 'token[] xformOpOrder = ["!resetXformStack!"]')} }`);
  expect([shownAt(model, 0), shownAt(model, 1), model.parts[0].placements[0].translation.x]).toEqual([['/A/m'], [], 0]);
});

test('a lone time sample beats the default', async () => {
  const { parts } = await stage(
    mesh('m', `${ops('double3 translate = (5, 0, 0)')} double3 xformOp:translate.timeSamples = { 1: (7, 0, 0) }`),
  );
  expect(parts[0].placements[0].translation.x).toBe(7);
});

test('primvars keep their stride when indexed, and opacity varies by point', async () => {
  const { parts, materials } = await stage(
    mesh(
      'm',
      `color4f[] primvars:displayColor = [(1, 0, 0, 1), (0, 1, 0, 1)] (interpolation = "vertex")
    int[] primvars:displayColor:indices = [1, 0, 0, 0]
    float[] primvars:displayOpacity = [0, 1, 1, 1] (interpolation = "vertex")`,
    ),
  );
  expect(perCorner(parts[0], 'colors').slice(0, 8)).toEqual(near([0, 1, 0, 0, 1, 0, 0, 1]));
  expect(materials[0]).toMatchObject({ alpha: 1, alphaMode: 'blend' });
});
