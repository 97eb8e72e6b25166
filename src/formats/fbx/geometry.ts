// An FBX mesh: its polygons, and the layers that give them normals, UVs, colours and materials.
import {
  checkCorners,
  colorsOf,
  normalsOf,
  pointsOf,
  uvsOf,
  withSharedValues,
  type Attribute,
  type PolygonMesh,
  type Subdivision,
} from '../source/polygon-mesh.ts';
import { checkLimit } from '../reading/limits.ts';
import { IntegerList } from '../meshing/lists.ts';
import { NONE, type Channel } from '../meshing/mesher.ts';
import type { Polygons } from '../meshing/polygons.ts';
import { withSmoothNormals } from '../meshing/smoothing.ts';
import { childOf, childrenOf, numbersIn, textIn, type FbxRecord } from './records.ts';

/**
 * The faces that have one material. Both kinds of index count among what is connected to the model that shows the mesh.
 */
export interface FaceGroup {
  readonly faces: Int32Array;
  readonly material: number;
  /**
   * Before 7.0, textures may be assigned to faces rather than to materials. These are by the material's property that
   * they colour.
   */
  readonly textures: readonly (readonly [property: string, index: number])[];
}

export interface Geometry {
  readonly polygons: PolygonMesh;
  readonly uvNames: readonly string[];
  readonly groups: readonly FaceGroup[];
}

const TEXTURE_LAYERS = {
  DiffuseColor: 'LayerElementTexture',
  TransparentColor: 'LayerElementTransparentTextures',
  SpecularColor: 'LayerElementSpecularTextures',
  EmissiveColor: 'LayerElementEmissiveTextures',
  NormalMap: 'LayerElementNormalMapTextures',
  Bump: 'LayerElementBumpTextures',
};

const [SMOOTH, CREASE_EDGES_ONLY] = [2, 2];

/** A polygon's last corner is stored with its bits flipped, and so is negative. */
function polygonsOf(indices: Float64Array, positions: Float32Array): Polygons {
  const starts = new IntegerList();
  starts.push(0);
  const corners = new Int32Array(indices.length).map((_, i) => {
    if (indices[i] < 0 || i === indices.length - 1) starts.push(i + 1);
    return indices[i] < 0 ? ~indices[i] : indices[i];
  });
  checkLimit('triangles', corners.length - 2 * (starts.length - 1));
  return { positions, corners, starts: starts.values };
}

function attributeOf(
  layer: FbxRecord,
  valuesName: string,
  indicesName: string,
  stride: number,
  { corners, starts }: Polygons,
): Attribute {
  const mapping = textIn(layer, 'MappingInformationType');
  const values = numbersIn(layer, valuesName);
  const indices = textIn(layer, 'ReferenceInformationType') === 'Direct' ? [] : numbersIn(layer, indicesName);
  // Some exporters say "by polygon" of what they write for every corner.
  const isByCorner =
    mapping === 'ByPolygonVertex' ||
    (mapping === 'ByPolygon' && (indices.length || values.length / stride) === corners.length);
  let face = 0;
  const slots = corners.map((point, corner) => {
    if (corner === starts[face + 1]) face++;
    if (isByCorner) return corner;
    return mapping.startsWith('ByVert') || mapping === 'ByControlPoint'
      ? point
      : mapping === 'ByPolygon'
        ? face
        : mapping === 'AllSame'
          ? 0
          : NONE;
  });
  return { values, stride, corners: indices.length > 0 ? slots.map((slot) => indices[slot] ?? NONE) : slots };
}

/** A layer that has one whole number for each face, or one for them all. */
function byFace(layer: FbxRecord | undefined, name: string, fallback: number): (face: number) => number {
  const values = numbersIn(layer, name);
  return textIn(layer, 'MappingInformationType') === 'AllSame'
    ? () => values[0] ?? fallback
    : (face) => values[face] ?? values.at(-1) ?? fallback;
}

/** For a mesh without normals: smoothing groups, or one group if every edge is soft. */
function smoothNormals(mesh: FbxRecord, polygons: Polygons): Channel | undefined {
  const layer = childOf(mesh, 'LayerElementSmoothing');
  const values = numbersIn(layer, 'Smoothing');
  const groups = new Int32Array(polygons.starts.length - 1);
  if (textIn(layer, 'MappingInformationType') !== 'ByEdge')
    return withSmoothNormals(
      polygons,
      groups.map((_, face) => values[face]),
      undefined,
    );
  return withSmoothNormals(polygons, groups.fill(Number(values.length > 0 && values.every(Boolean))), undefined);
}

/** Maya's and Blender's smooth mesh preview. The file's creases run from 0 to 1. */
function subdivisionOf(mesh: FbxRecord, { corners }: Polygons): Subdivision {
  const setting = (name: string): number => Number(textIn(mesh, name)) || 0;
  const sharpness = (name: string): Float32Array =>
    Float32Array.from(numbersIn(childOf(mesh, `LayerElement${name}`), name), (value) => 10 * value);
  const ofEdges = sharpness('EdgeCrease');
  const creases = ofEdges.length > 0 ? new Float32Array(corners.length) : undefined;
  if (creases) numbersIn(mesh, 'Edges').forEach((corner, edge) => (creases[corner] = ofEdges[edge]));
  return {
    isAskedFor: setting('Smoothness') >= SMOOTH,
    levels: Math.max(setting('RenderDivisionLevels'), setting('PreviewDivisionLevels')) || undefined,
    creases,
    peaks: sharpness('VertexCrease'),
    roundsCorners: setting('BoundaryRule') === CREASE_EDGES_ONLY,
  };
}

function groupsOf(mesh: FbxRecord, faceCount: number, hasFaceTextures: boolean): FaceGroup[] {
  const materialOf = byFace(childOf(mesh, 'LayerElementMaterial'), 'Materials', 0);
  const layers = Object.entries(TEXTURE_LAYERS)
    .filter(([, name]) => hasFaceTextures && childOf(mesh, name))
    .map(([property, name]) => [property, byFace(childOf(mesh, name), 'TextureId', NONE)] as const);
  const groups = new Map<number | string, IntegerList>();
  for (let face = 0; face < faceCount; face++) {
    const key =
      layers.length === 0
        ? materialOf(face)
        : [materialOf(face), ...layers.map(([, textureOf]) => textureOf(face))].join();
    if (!groups.has(key)) groups.set(key, new IntegerList());
    groups.get(key)?.push(face);
  }
  return [...groups.values()].map(({ values: faces }) => ({
    faces,
    material: materialOf(faces[0]),
    textures: layers.map(([property, textureOf]) => [property, textureOf(faces[0])]),
  }));
}

export function readGeometry(mesh: FbxRecord, version: number): Geometry {
  const points = pointsOf(numbersIn(mesh, 'Vertices'), 3);
  const polygons = polygonsOf(numbersIn(mesh, 'PolygonVertexIndex'), points.positions);
  checkCorners(polygons.corners, points);

  const [normalLayer, colorLayer] = [childOf(mesh, 'LayerElementNormal'), childOf(mesh, 'LayerElementColor')];
  const uvLayers = childrenOf(mesh, 'LayerElementUV');
  const channels = {
    normals: normalLayer
      ? normalsOf(attributeOf(normalLayer, 'Normals', 'NormalsIndex', 3, polygons))
      : smoothNormals(mesh, polygons),
    uvs: uvLayers.map((layer) => uvsOf(attributeOf(layer, 'UV', 'UVIndex', 2, polygons))),
    colors: colorLayer && colorsOf(attributeOf(colorLayer, 'Colors', 'ColorIndex', 4, polygons)),
  };
  return {
    polygons: withSharedValues({
      ...polygons,
      ...channels,
      origin: points.origin,
      subdivision: subdivisionOf(mesh, polygons),
    }),
    uvNames: uvLayers.map((layer) => textIn(layer, 'Name')),
    groups: groupsOf(mesh, polygons.starts.length - 1, version < 7000),
  };
}
