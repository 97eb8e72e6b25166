// Writes small Rhino files, with Rhino's own library.
import start from 'rhino3dm';

export const rhino = await start();
export type RhinoFile = InstanceType<typeof rhino.File3dm>;

export function rhinoFile(unit = rhino.UnitSystem.Meters): RhinoFile {
  const file = new rhino.File3dm();
  file.settings().modelUnitSystem = unit;
  file.layers().addLayer('Default', { r: 0, g: 0, b: 0, a: 255 });
  return file;
}

export const attributes = (values: object = {}): InstanceType<typeof rhino.ObjectAttributes> =>
  Object.assign(new rhino.ObjectAttributes(), values);

/** It stands upright on the X axis. */
export function rhinoSquare(side = 1): InstanceType<typeof rhino.Mesh> {
  const mesh = new rhino.Mesh();
  for (const [x, z] of [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ]) {
    mesh.vertices().add(side * x, 0, side * z);
    mesh.textureCoordinates().add(x, z);
  }
  mesh.faces().addQuadFace(0, 1, 2, 3);
  return mesh;
}

export function rhinoSquareFile(): Uint8Array {
  const file = rhinoFile(rhino.UnitSystem.Centimeters);
  file.objects().addMesh(rhinoSquare(100), attributes());
  return file.toByteArray();
}
