// The triangles of a Rhino object. openNURBS cannot mesh a surface, so they are those that Rhino stored for its own
// display.
import { LINEAR_OF_BYTE } from '../../math/srgb.ts';
import type { Mesh } from '../../scene/model.ts';
import type { Reading } from '../reading/reading.ts';
import { itemsOf, type Meshable, type Rhino, type RhinoMesh, type SubD, type Table } from './rhino.ts';

type Attribute = 'positions' | 'normals' | 'uv0' | 'colors';

/** A SubD is divided until it has this many faces, or four times. */
const ENOUGH_SUBD_FACES = 20_000;

function subDMesh(rhino: Rhino, subD: SubD): RhinoMesh | null {
  for (let level = 0; level < 4 && subD.faceCount < ENOUGH_SUBD_FACES; level++) subD.subdivide(1);
  const mesh = rhino.Mesh.createFromSubDControlNet(subD, false);
  mesh?.normals().computeNormals();
  return mesh;
}

/** One for each face, or null where none is stored. Undefined for what has no surface, such as a curve. */
export function storedMeshes(
  rhino: Rhino,
  geometry: { readonly objectType: object },
): (RhinoMesh | null)[] | undefined {
  const stored = (face: Meshable): RhinoMesh | null =>
    face.getMesh(rhino.MeshType.Render) ?? face.getMesh(rhino.MeshType.Any);
  const shape: unknown = geometry;
  switch (geometry.objectType) {
    case rhino.ObjectType.Mesh:
      return [shape as RhinoMesh];
    case rhino.ObjectType.Brep:
      return itemsOf((shape as { faces(): Table<Meshable> }).faces()).map(stored);
    case rhino.ObjectType.Extrusion:
      return [stored(shape as Meshable)];
    case rhino.ObjectType.SubD:
      return [subDMesh(rhino, shape as SubD)];
    case rhino.ObjectType.Surface:
      return [null];
    default:
      return undefined;
  }
}

function converted(mesh: RhinoMesh): Mesh {
  const { position, index, normal, uv } = mesh.toThreejsBuffers(false);
  const colors = itemsOf(mesh.vertexColors()).flatMap(({ r, g, b }) => [
    LINEAR_OF_BYTE[r],
    LINEAR_OF_BYTE[g],
    LINEAR_OF_BYTE[b],
    1,
  ]);
  const whole = (values: Float32Array | undefined, size: number): Float32Array | undefined =>
    values?.length === (size * position.length) / 3 ? values : undefined;
  return {
    positions: position,
    indices: index,
    normals: whole(normal, 3),
    uv0: whole(uv, 2)?.map((value, i) => (i % 2 ? 1 - value : value)),
    colors: whole(Float32Array.from(colors), 4),
  };
}

/** It has the attributes that all of the meshes have. */
export function joinedMesh(stored: readonly RhinoMesh[], reading: Reading): Mesh {
  const meshes = stored.map(converted).filter(({ indices }) => indices.length > 0);
  const lengthOf = (name: Attribute | 'indices'): number =>
    meshes.reduce((sum, mesh) => sum + (mesh[name]?.length ?? 0), 0);
  reading.spend('triangles', lengthOf('indices') / 3);
  reading.spend('vertices', lengthOf('positions') / 3);
  const join = (name: Attribute): Float32Array | undefined => {
    if (!meshes.every((mesh) => mesh[name])) return undefined;
    const values = new Float32Array(lengthOf(name));
    meshes.reduce((at, { [name]: piece = [] }) => (values.set(piece, at), at + piece.length), 0);
    return values;
  };
  const indices = new Uint32Array(lengthOf('indices'));
  let [corners, vertices] = [0, 0];
  for (const mesh of meshes) {
    for (const index of mesh.indices) indices[corners++] = vertices + index;
    vertices += mesh.positions.length / 3;
  }
  return { positions: join('positions')!, indices, normals: join('normals'), uv0: join('uv0'), colors: join('colors') };
}
