// IFC buildings: units, openings, names, glass and the site's sun.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { describeModel, describeParts } from '../../../src/formats/opening/describe.ts';
import { length } from '../../../src/math/vector.ts';
import { openScene } from '../../../src/node/opening/open-scene.ts';
import { areaVector } from '../../../src/scene/topology/edges.ts';
import { scratchFolder } from '../../support/command.ts';
import { ifcHouse, type HouseOptions } from '../../support/formats/ifc.ts';
import { zipOf } from '../../support/formats/models.ts';
import { expectRefusal, near, open } from './opening.ts';

test.each<HouseOptions>([
  { schema: 'IFC2X3', unit: 'millimetre' },
  { schema: 'IFC4', unit: 'foot', mapTurn: 0.5 },
  { schema: 'IFC4X3_ADD2', origin: [448_251.123, 5_411_932.456, 35] },
])('%o is in metres at its own coordinates, with its opening cut and no helper drawn', async (options) => {
  const model = await open({ 'a.ifc': ifcHouse(options) });
  const [x, y, z] = options.origin ?? [0, 0, 0];
  expect(describeModel(model)).toMatchObject({
    bounds: { min: near([x, z, -y - 0.25]), max: near([x + 6, z + 3, -y]) },
    instances: 3,
    meshes: 2,
    warnings: [],
  });
  const [{ mesh, placements }] = model.parts;
  let area = 0;
  for (let triangle = 0; 3 * triangle < mesh.indices.length; triangle++) area += length(areaVector(mesh, triangle)) / 2;
  expect(area * length(placements[0].x) ** 2).toBeCloseTo(2 * (12 - 1) + 0.25 * (14 + 4));
});

test('parts go by storey, class and name, and glass lets light in, also from an archive', async () => {
  const model = await open({ 'a.ifczip': zipOf({ 'house.ifc': ifcHouse() }) });
  expect(describeParts(model, 9).map(({ path }) => path)).toEqual([
    '/Erdgeschoß/IfcWall/South',
    '/Erdgeschoß/IfcWindow/Pane',
    '/Erdgeschoß/IfcWindow/Pane~2',
  ]);
  expect(model.materials).toMatchObject([
    { name: 'Brick', transmission: 0, baseColor: { x: 1, y: expect.closeTo(0.214), z: 0 } },
    { name: 'Glass', transmission: 1, roughness: 0 },
  ]);
});

test('the site sets the sun, and a time alone moves it', async () => {
  const path = join(scratchFolder(onTestFinished), 'a.ifc');
  writeFileSync(path, ifcHouse());
  const place = { latitude: expect.closeTo(-33.86), longitude: expect.closeTo(151.2), north: expect.closeTo(30) };
  expect((await openScene(path, {})).document.environment).toMatchObject({ rotation: 0, source: { place } });
  // At noon in Sydney's winter the sun stands due north, which is 60° short of +X.
  const { source } = (await openScene(path, { sun: { time: '2026-06-21T11:57+10:00' } })).document.environment;
  expect(source).toMatchObject({ place, elevation: expect.closeTo(32.7, 0), azimuth: expect.closeTo(300, 0) });
  expect((await open({ 'a.ifc': ifcHouse({ mapTurn: -Math.PI / 4 }) })).location?.north).toBeCloseTo(-45);
});

test('a bad file is refused with its cause', async () => {
  await expectRefusal(open({ 'a.ifc': ifcHouse().slice(0, 3000) }), 'the IFC file is cut short');
  await expectRefusal(open({ 'a.ifc': ifcHouse({ schema: 'IFC2X2_FINAL' }) }), 'only IFC 2x3, 4 and 4.3');
  await expectRefusal(open({ 'a.ifczip': zipOf({ 'a.ifcXML': '<ifc/>' }) }), 'ifcXML cannot be read');
});
