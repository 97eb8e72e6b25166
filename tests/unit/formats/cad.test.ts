// STEP and IGES: units, assemblies, colours, normals and the fineness of the mesh.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openScene, type OpenScene } from '../../../src/node/opening/open-scene.ts';
import { atFittingDetail } from '../../../src/formats/cad/detail.ts';
import { fileSet, openInput, readModel } from '../../../src/formats/index.ts';
import { Reading } from '../../../src/formats/reading/reading.ts';
import { degrees } from '../../../src/math/scalar.ts';
import { add, cross, length, normalize, scale, sub, vec3, type Vec3 } from '../../../src/math/vector.ts';
import type { ModelObject } from '../../../src/scene/document.ts';
import { modelBounds } from '../../../src/scene/meshes/model-bounds.ts';
import type { Model, Part } from '../../../src/scene/model.ts';
import { writeSceneFile } from '../../../src/storage/scene-file.ts';
import { scratchFolder } from '../../support/command.ts';
import { igesSquare, StepBuilder, stepPeg } from '../../support/formats/cad.ts';
import { expectRefusal, near, open, setOf } from './opening.ts';

/** In millimetres. */
const boxOf = (model: Pick<Model, 'parts'>): number[] =>
  Object.values(modelBounds(model)).flatMap(({ x, y, z }: Vec3) => [1000 * x, 1000 * y, 1000 * z]);
const colorsOf = ({ parts, materials }: Model): number[][] =>
  parts.map(({ material }) => Object.values(materials[material].baseColor));

/** In the file's own axes and millimetres. */
function verticesOf({
  mesh: { positions, normals },
  placements: [{ translation }],
}: Part): { point: Vec3; normal: Vec3 }[] {
  const origin = scale(vec3(translation.x, -translation.z, translation.y), 1000);
  const at = (values: Float32Array, i: number): Vec3 => vec3(values[3 * i], values[3 * i + 1], values[3 * i + 2]);
  return Array.from({ length: positions.length / 3 }, (_, i) => ({
    point: add(at(positions, i), origin),
    normal: at(normals!, i),
  }));
}

const degreesBetween = (a: Vec3, b: Vec3): number =>
  degrees(2 * Math.asin(length(sub(normalize(a), normalize(b))) / 2));

describe('STEP', () => {
  test('a part is in metres with Y up', async () => {
    const model = await open({ 'peg.STP': stepPeg(10, 10, 30) });
    expect(boxOf(model)).toEqual(near([-10, 0, -10, 10, 30, 10], 1));
    expect(model).toMatchObject({ upAxis: 'y', isMeshed: true, warnings: [], parts: [{ name: 'Peg' }] });
  });

  test.each([
    ['cylinder', 10],
    ['cone', 25],
  ])("a %s's normals are exact, even at its seam, and its rims stay sharp", async (_, top) => {
    const vertices = verticesOf((await open({ 'peg.step': stepPeg(10, top, 30) })).parts[0]);
    const wall = vertices.filter(({ normal }) => Math.abs(normal.z) < 0.999);
    expect(wall.length).toBeGreaterThanOrEqual(2 * 72);
    expect(vertices.length - wall.length).toBeGreaterThanOrEqual(2 * 72);
    const errors = wall.map(({ point: { x, y }, normal }) =>
      degreesBetween(normal, vec3(x, y, (-Math.hypot(x, y) * (top - 10)) / 30)),
    );
    expect(Math.max(...errors)).toBeLessThan(0.05);
  });

  test('a surface that is no quadric is smooth across its seams, and its triangles face out', async () => {
    const step = new StepBuilder();
    step.product('Ring', [step.ring(30, 10)]);
    const [part] = (await open({ 'ring.step': step.text() })).parts;
    const vertices = verticesOf(part);
    const errors = vertices.map(({ point, normal }) =>
      degreesBetween(normal, sub(point, scale(normalize({ ...point, z: 0 }), 30))),
    );
    expect(Math.max(...errors)).toBeLessThan(1);
    const [a, b, c] = Array.from(part.mesh.indices.subarray(0, 3), (index) => vertices[index]);
    expect(degreesBetween(cross(sub(b.point, a.point), sub(c.point, a.point)), a.normal)).toBeLessThan(10);
  });

  test('the detail sets how many sides even a small circle has', async () => {
    const sides: number[] = [];
    for (const detail of ['coarse', 'normal', 'fine'] as const) {
      const { parts } = await readModel(setOf({ 'peg.step': stepPeg(1, 1, 100) }), 'peg.step', { detail });
      sides.push(verticesOf(parts[0]).filter(({ normal }) => normal.z > 0.999).length);
    }
    expect(sides).toEqual([25, 72, 180]);
  });

  test('the detail is kept in a saved scene, which the command can override', async () => {
    const folder = scratchFolder(onTestFinished);
    const trianglesOf = async ({ document, loader }: OpenScene): Promise<number> =>
      (await loader.load(document)).model((document.objects[0] as ModelObject).source).parts[0].mesh.indices.length / 3;
    writeFileSync(join(folder, 'peg.step'), stepPeg(1, 1, 100));
    const coarse = await openScene(join(folder, 'peg.step'), { mesh: 'coarse' });
    writeFileSync(join(folder, 'peg.raystep'), await writeSceneFile(coarse.document, coarse.readAsset));
    const scenes = [
      coarse,
      await openScene(join(folder, 'peg.raystep'), {}),
      await openScene(join(folder, 'peg.raystep'), { mesh: 'normal' }),
    ];
    // Two for each side, and all but two of the sides for each lid.
    expect(await Promise.all(scenes.map(trianglesOf))).toEqual([25, 25, 72].map((sides) => 4 * sides - 4));
  });

  test('a mesh that does not fit is made coarser, with a warning', async () => {
    const reading = new Reading(fileSet({}), 'a.step', { detail: 'fine' });
    const tried: string[] = [];
    await atFittingDetail(reading, async (detail, admit) => {
      tried.push(detail);
      for (let part = 0; part < 2; part++) admit(detail === 'fine' ? 6e6 : 4e6);
      return { parts: [], materials: [], upAxis: 'y' };
    });
    expect(tried).toEqual(['fine', 'normal']);
    expect([...reading.warnings]).toEqual([expect.stringContaining('12,000,000 triangles')]);
  });

  test('copies in nested assemblies share a mesh, and keep their names and the colours of their faces', async () => {
    const step = new StepBuilder();
    const { solid, lid } = step.peg(1, 1, 10);
    step.paint(solid, [0.5, 0.5, 0.5]);
    step.paint(lid, [1, 0, 0]);
    const [peg, pair, whole] = [
      step.product("\\X2\\00D8\\X0\\2 Bob''s", [solid]),
      step.product('Pair'),
      step.product('Whole', [], step.inches()),
    ];
    step.place(pair, peg, step.axes([5, 0, 0]));
    step.place(pair, peg, step.axes([-5, 0, 0]), true);
    step.place(whole, pair, step.axes([0, 1, 0], [1, 0, 0], [0, 0, -1]));
    const model = await open({ 'whole.step': step.text() });
    expect(model.parts.map(({ name, placements }) => [name, placements.length])).toEqual([
      ["Ø2 Bob's", 2],
      ["Ø2 Bob's", 2],
    ]);
    expect(colorsOf(model)).toEqual([near([1, 0, 0]), near([0.214, 0.214, 0.214], 3)]);
    expect(boxOf(model)).toEqual(near([0, -6, -26.4, 10, 6, -24.4], 1));
  });

  test('an assembly can colour one copy, and a part can be see-through', async () => {
    const step = new StepBuilder();
    const { solid } = step.peg(1, 1, 1);
    step.paint(solid, [0, 0, 1], { transparency: 0.75 });
    const [peg, pair] = [step.product('Peg', [solid]), step.product('Pair')];
    step.place(pair, peg, step.axes());
    step.paint(solid, [0, 1, 0], { within: step.place(pair, peg, step.axes([5, 0, 0])) });
    const model = await open({ 'pair.step': step.text() });
    expect(colorsOf(model)).toEqual([near([0, 0, 1]), near([0, 1, 0])]);
    expect(model.materials).toMatchObject([{ alpha: 0.25, alphaMode: 'blend' }, { alphaMode: 'opaque' }]);
    expect(model.parts[1].mesh).toBe(model.parts[0].mesh);
  });

  test('a colour for one nested copy, body or face stays there', async () => {
    const step = new StepBuilder();
    const [thin, thick] = [step.peg(1, 1, 5), step.peg(2, 2, 1)];
    const [top, pair, part] = [
      step.product('Top'),
      step.product('Pair'),
      step.product('Part', [thin.solid, thick.solid]),
    ];
    const [inner, outer] = [
      [0, 10].map((x) => step.place(pair, part, step.axes([x, 0, 0]))),
      [0, 20].map((x) => step.place(top, pair, step.axes([x, 0, 0]))),
    ];
    for (const { solid } of [thin, thick]) step.paint(solid, [1, 0, 0]);
    step.paint(thick.solid, [0, 1, 0], { within: `${outer[1]},${inner[0]}` });
    step.paint(thin.lid, [0, 0, 1], { within: `${outer[0]},${inner[1]}` });
    const model = await open({ 'a.step': step.text() });
    const boxIn = (channel: number): number[] =>
      boxOf({ parts: model.parts.filter((_, i) => colorsOf(model)[i][channel] > 0.9) });
    expect([boxIn(1), boxIn(2)]).toEqual([near([18, 0, -2, 22, 1, 2], 1), near([9, 5, -1, 11, 5, 1], 1)]);
  });

  test.each(['body', 'style', 'layer'])('a hidden %s is not drawn, except in an old scene', async (kind) => {
    const step = new StepBuilder();
    const [shown, hidden] = [step.peg(1, 1, 5).solid, step.peg(9, 9, 1).solid];
    step.product('Part', [shown, hidden]);
    const [style, layer] = [
      step.paint(hidden, [1, 0, 0]),
      step.add(`PRESENTATION_LAYER_ASSIGNMENT('','',(${hidden}))`),
    ];
    step.add(`INVISIBILITY((${{ body: hidden, style, layer }[kind]}))`);
    const files = { 'a.step': step.text() };
    const [now, before] = [await open(files), await readModel(setOf(files), 'a.step', { rules: 2 })];
    expect([boxOf(now)[3], boxOf(before)[3]]).toEqual(near([1, 9], 1));
  });

  test('a component may be placed by a mapped item, beside a solid of the assembly itself', async () => {
    const step = new StepBuilder();
    const peg = step.product('Peg', [step.peg(1, 1, 1).solid]);
    const item = step.add(
      `MAPPED_ITEM('',${step.add(`REPRESENTATION_MAP(${peg.origin},${peg.representation})`)},${step.axes([0, 0, 7])})`,
    );
    step.usage(step.product('Base', [item, step.peg(3, 3, 2).solid]), peg);
    const { parts } = await open({ 'base.step': step.text() });
    expect(parts.map((part) => [part.name, boxOf({ parts: [part] })[4]])).toEqual([
      ['Base', expect.closeTo(2)],
      ['Peg', expect.closeTo(8)],
    ]);
  });

  test('a product may be stored as strips and fans of triangles', async () => {
    const step = new StepBuilder();
    const points = step.add("COORDINATES_LIST('',5,((9.,9.,9.),(0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(1.,1.,0.)))");
    const strip = step.add(`COMPLEX_TRIANGULATED_FACE('',${points},4,(),$,(2,3,4,5),((1,2,3,4)),())`);
    const fan = step.add(`COMPLEX_TRIANGULATED_FACE('',${points},5,((0.,0.,-1.)),$,(),(),((2,4,5,3)))`);
    step.paint(fan, [1, 0, 0]);
    step.product("Bob's sheet", [step.add(`TESSELLATED_SOLID('',(${strip},${fan}),$)`)], step.inches());
    const model = await open({ 'sheet.stp': step.text() });
    expect(model.parts.map((part) => [part.name, ...verticesOf(part).map(({ normal }) => normal.z)])).toEqual([
      ["Bob's sheet", 1, 1, 1, 1],
      ["Bob's sheet", -1, -1, -1, -1],
    ]);
    expect([boxOf(model), colorsOf(model)[1]]).toEqual([near([0, 0, -25.4, 25.4, 0, 0], 3), [1, 0, 0]]);
  });

  test('parts in other files are found, or asked for by name', async () => {
    const step = new StepBuilder();
    const [whole, peg] = [step.product('Whole'), step.product('Peg')];
    step.keepIn(peg, 'peg.stp');
    step.place(whole, peg, step.axes([0, 0, 5]));
    const files = { 'PEG.stp': stepPeg(1, 1, 1), 'top/whole.stp': step.text() };
    expect(await openInput(setOf(files))).toMatchObject({ entry: 'top/whole.stp', otherModels: [] });
    expect(boxOf(await open(files))).toEqual(near([-1, 5, -1, 1, 6, 1], 1));
    await expect(open({ 'whole.stp': step.text() })).rejects.toMatchObject({ missingFiles: ['peg.stp'] });
  });

  test('a bad file is refused with its cause', async () => {
    const peg = stepPeg(1, 1, 1);
    await expectRefusal(open({ 'a.step': peg.slice(0, 2000) }), 'cut short');
    await expectRefusal(open({ 'a.step': 'hello' }), 'not a STEP file');
    await expectRefusal(open({ 'a.step': peg.replace(/#\d+ = CLOSED_SHELL.*/, '') }), 'damaged');
    const step = new StepBuilder();
    const [whole, part] = [step.product('Whole'), step.product('Part')];
    await expectRefusal(open({ 'a.step': step.text() }), 'no surfaces or solids');
    step.place(whole, part, step.axes());
    step.place(part, part, step.axes());
    await expectRefusal(open({ 'a.step': step.text() }), 'Part contains itself');
  });

  test('it can be cancelled while it meshes', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }: { stage: string }): void => (stage === 'Opening' ? undefined : controller.abort());
    const step = new StepBuilder();
    for (let i = 0; i < 50; i++) step.product(`Ring ${i}`, [step.ring(30, 10)]);
    await expect(
      readModel(setOf({ 'a.step': step.text() }), 'a.step', { signal: controller.signal, onProgress }),
    ).rejects.toMatchObject({ name: 'AbortError' });
  });
});

describe('IGES', () => {
  test('it has its unit, name and colour, under any extension and line end', async () => {
    const model = await open({ 'panel.txt': igesSquare(2, 1).replaceAll('\n', '\r\n') });
    expect(boxOf(model)).toEqual(near([0, 0, 0, 50.8, 50.8, 0], 3));
    expect(colorsOf(model)).toEqual([near([1, 0, 0])]);
    expect(model.parts[0].name).toBe('Panel');
  });

  test('one that is cut short says so', () =>
    expectRefusal(open({ 'a.igs': igesSquare(1).slice(0, 500) }), 'cut short'));
});

test.each(['é', 'é\b'])('an IGES file may have a UTF-8 letter in its first line: %j', async (letter) => {
  // The line is filled to 80 letters, or to 80 bytes.
  const text = letter[0] + igesSquare(10).slice(letter.length);
  expect(boxOf(await open({ 'a.igs': text }))).toEqual(near(boxOf(await open({ 'a.igs': igesSquare(10) }))));
});
