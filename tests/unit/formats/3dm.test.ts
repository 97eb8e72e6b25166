// Rhino 3DM: stored meshes, blocks, layers and materials.
import { expect, test } from 'vitest';
import { modelBounds } from '../../../src/scene/meshes/model-bounds.ts';
import { COLORS, pngOf } from '../../support/formats/images.ts';
import {
  attributes,
  rhino,
  rhinoFile,
  rhinoSquare,
  rhinoSquareFile,
  type RhinoFile,
} from '../../support/formats/rhino.ts';
import { cornersOf, expectRefusal, near, open, perCorner } from './opening.ts';

const rgb = (r: number, g: number, b: number): object => ({ r, g, b, a: 255 });
const addMaterial = (file: RhinoFile, values: object): void =>
  file.materials().add(Object.assign(new rhino.Material(), values));
const addLayer = (file: RhinoFile, values: object): number =>
  file.layers().add(Object.assign(new rhino.Layer(), values));
const own = (materialIndex: number): object => ({
  materialIndex,
  materialSource: rhino.ObjectMaterialSource.MaterialFromObject,
});
const opened = (file: RhinoFile): ReturnType<typeof open> => open({ 'model.3dm': file.toByteArray() });
const cylinder = (): InstanceType<typeof rhino.Cylinder> => Reflect.construct(rhino.Cylinder, [new rhino.Circle(1), 2]);

test('a mesh is in metres with Y up, and its v runs down', async () => {
  const model = await open({ 'square.3dm': rhinoSquareFile() });
  expect(cornersOf(model).slice(0, 9)).toEqual(near([0, 0, 0, 1, 0, 0, 1, 1, 0]));
  expect(perCorner(model.parts[0], 'uv0').slice(0, 6)).toEqual([0, 1, 1, 1, 1, 0]);
});

test("an object has its own material, its layer's, or else its colour; what is hidden is left out", async () => {
  const file = rhinoFile();
  addMaterial(file, { name: 'Red', diffuseColor: rgb(255, 0, 0) });
  addMaterial(file, { name: 'Glass', transparency: 1, indexOfRefraction: 1.6, transparentColor: rgb(0, 255, 0) });
  const layers = [
    addLayer(file, { name: 'Glazing', renderMaterialIndex: 1 }),
    addLayer(file, { name: 'Blue', color: rgb(0, 0, 255) }),
    addLayer(file, { name: 'Off', visible: false }),
  ];
  for (const values of [
    { name: 'Door', layerIndex: layers[0], ...own(0) },
    ...layers.map((layerIndex) => ({ layerIndex })),
    { visible: false },
    {},
  ]) {
    file.objects().addMesh(rhinoSquare(), attributes(values));
  }
  const { parts, materials } = await opened(file);
  expect(parts.map(({ name }) => name)).toEqual(['Door', 'Glazing', 'Blue', 'Default']);
  expect(parts.map(({ material }) => materials[material])).toMatchObject([
    { name: 'Red', baseColor: { x: 1, y: 0, z: 0 } },
    { name: 'Glass', baseColor: { x: 0, y: 1, z: 0 }, transmission: 1, ior: 1.6, solid: true },
    { baseColor: { x: 0, y: 0, z: 1 } },
    { baseColor: { x: 0.55 } },
  ]);
});

test('a physically based material keeps its values, and a texture is found by its name', async () => {
  const file = rhinoFile();
  const material = new rhino.Material();
  material.toPhysicallyBased();
  Object.assign(material.physicallyBased(), { metallic: 1, roughness: 0.25, clearcoat: 0.5 });
  material.setBitmapTextureFilename('C:\\maps\\colors.png');
  file.materials().add(material);
  file.objects().addMesh(rhinoSquare(), attributes(own(0)));
  const { materials } = await open({ 'model.3dm': file.toByteArray(), 'colors.png': pngOf(COLORS) });
  expect(materials).toMatchObject([
    { metallic: 1, roughness: 0.25, clearcoat: 0.5, textures: { baseColor: { image: { width: 32 } } } },
  ]);
  expect((await opened(file)).missingFiles).toEqual(['colors.png']);
});

test('nested blocks share their meshes, and lend their material to members that ask for it', async () => {
  const file = rhinoFile();
  addMaterial(file, { name: 'Red' });
  const fromParent = attributes({ materialSource: rhino.ObjectMaterialSource.MaterialFromParent });
  const instance = (block: number, x: number, z: number): InstanceType<typeof rhino.InstanceReference> =>
    Reflect.construct(rhino.InstanceReference, [
      file.instanceDefinitions().get(block).id,
      rhino.Transform.translationXYZ(x, 0, z),
    ]);
  file.instanceDefinitions().add('Tile', '', '', '', [0, 0, 0], [rhinoSquare()], [fromParent]);
  file
    .instanceDefinitions()
    .add('Row', '', '', '', [0, 0, 0], [instance(0, 2, 0), instance(0, 4, 0)], [fromParent, fromParent]);
  file.objects().addInstanceObject(instance(1, 0, 10), attributes(own(0)));
  const model = await opened(file);
  expect(
    model.parts.map(({ name, material, placements }) => [name, model.materials[material].name, placements.length]),
  ).toEqual([['Tile', 'Red', 2]]);
  expect(modelBounds(model)).toMatchObject({ min: { x: 2, y: 10 }, max: { x: 5, y: 11 } });
});

test('a surface shows its stored mesh; without one, the message says how to save it', async () => {
  const file = rhinoFile();
  file.objects().addBrep(cylinder().toBrep(true, true), attributes());
  file.objects().addLine([0, 0, 0], [1, 1, 1]);
  await expectRefusal(opened(file), /without render meshes.*"Save small"/);

  const meshed = rhino.Extrusion.createCylinderExtrusion(cylinder(), true, true);
  meshed.setMesh(rhinoSquare(), rhino.MeshType.Render);
  file.objects().addExtrusion(meshed, attributes());
  const { parts, warnings } = await opened(file);
  expect(parts.map(({ mesh }) => mesh.indices.length)).toEqual([6]);
  expect(warnings).toEqual([
    expect.stringContaining('curves'),
    expect.stringContaining('one object saved without render meshes'),
  ]);
});

test('a bad file is refused with its cause', async () => {
  const bytes = rhinoSquareFile();
  await expectRefusal(open({ 'a.3dm': bytes.slice(0, bytes.length / 2) }), 'cut short');
  await expectRefusal(open({ 'a.3dm': bytes.slice().fill(0, 32, 2000) }), 'damaged');
});
