// PLY, ASCII and binary: polygons or triangle strips, with normals, colours and UVs by vertex or by face.
import type { Material } from '../../scene/material.ts';
import { InputError } from '../errors.ts';
import { stemOf } from '../files/file-set.ts';
import { plainTexture, TextureLoader } from '../images/texture-loader.ts';
import { checkLimit } from '../reading/limits.ts';
import { FloatList, IntegerList, PositionList } from '../meshing/lists.ts';
import { indexRange, NONE, type Channel, type Channels } from '../meshing/mesher.ts';
import { meshColors, paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { TextScanner } from '../reading/text-scanner.ts';
import { ORIGIN } from '../source/rig.ts';
import { SourceScene } from '../source/scene.ts';
import { readHeader, type Element } from './header.ts';
import { forEachRow, openBody, type Body, type Row } from './rows.ts';

/** Each way that exporters name an attribute's properties. */
const NAMES = {
  position: ['x y z'],
  normal: ['nx ny nz', 'normal_x normal_y normal_z'],
  uv: ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t', 'tx ty'],
  color: ['red green blue', 'r g b', 'diffuse_red diffuse_green diffuse_blue'],
  corners: ['vertex_indices', 'vertex_index'],
  cornerUvs: ['texcoord'],
  texture: ['texnumber'],
};

/** The values of some properties, gathered row by row. It stays empty if the element does not have them. */
class Columns extends FloatList {
  readonly places: readonly number[];
  readonly #element: Element;

  constructor(element: Element, names: readonly string[]) {
    super();
    const choices = names.map((choice) =>
      choice.split(' ').map((name) => element.properties.findIndex((property) => property.name === name)),
    );
    this.places = choices.find((places) => !places.includes(-1)) ?? [];
    this.#element = element;
  }

  take({ values }: Row): void {
    for (const place of this.places) this.push(values[place]);
  }

  /** Bytes run to 255 and shorts mostly to 65535; floats should run to 1, but some files have them run to 255. */
  asColors(): Float32Array {
    const { isInteger, bytes } = this.#element.properties[this.places[0]].type;
    return meshColors(
      this.values,
      !isInteger ? undefined : bytes > 1 && this.values.some((value) => value > 255) ? 65_535 : 255,
    );
  }
}

interface Vertices {
  readonly positions: PositionList;
  readonly normals: Columns;
  readonly uvs: Columns;
  readonly colors: Columns;
}

interface Faces {
  readonly corners: IntegerList;
  readonly starts: IntegerList;
  readonly uvCorners: IntegerList;
  readonly uvs: FloatList;
  readonly colors: Columns;
  readonly textures: Columns;
}

async function readVertices(body: Body, element: Element, reading: Reading): Promise<Vertices> {
  checkLimit('vertices', element.count);
  const [{ places }, normals, uvs, colors] = [NAMES.position, NAMES.normal, NAMES.uv, NAMES.color].map(
    (names) => new Columns(element, names),
  );
  if (places.length === 0) throw new InputError('its vertices have no x, y and z');
  const positions = new PositionList();
  await forEachRow(body, element, reading, (row) => {
    positions.add(row.values[places[0]], row.values[places[1]], row.values[places[2]]);
    normals.take(row);
    uvs.take(row);
    colors.take(row);
  });
  return { positions, normals, uvs, colors };
}

/** A strip's triangles, every other one turned round; -1 begins a new strip. */
function* stripTriangles(strip: readonly number[], length: number): Generator<number[]> {
  for (let i = 0, start = 0; i < length; i++) {
    if (strip[i] === -1) start = i + 1;
    else if (i >= start + 2)
      yield (i - start) % 2 === 0 ? [strip[i - 2], strip[i - 1], strip[i]] : [strip[i - 1], strip[i - 2], strip[i]];
  }
}

async function readFaces(body: Body, element: Element, vertexCount: number, reading: Reading): Promise<Faces> {
  checkLimit('triangles', element.count);
  const [indices, cornerUvs, colors, textures] = [NAMES.corners, NAMES.cornerUvs, NAMES.color, NAMES.texture].map(
    (names) => new Columns(element, names),
  );
  const [list = -1, uvList] = [indices.places.at(0), cornerUvs.places.at(0)];
  if (!element.properties[list]?.lengthType) throw new InputError('its faces have no list named vertex_indices');
  const [corners, starts, uvCorners, uvs] = [new IntegerList(), new IntegerList(), new IntegerList(), new FloatList()];

  const addFace = (row: Row, vertices: readonly number[], length: number): void => {
    starts.push(corners.length);
    for (let k = 0; k < length; k++) {
      if (!(Number.isInteger(vertices[k]) && vertices[k] >= 0 && vertices[k] < vertexCount)) {
        throw body.error(`face ${starts.length - 1} uses vertex ${vertices[k]}, but there are only ${vertexCount}`);
      }
      corners.push(vertices[k]);
      if (uvList === undefined) continue;
      uvCorners.push(row.values[uvList] >= 2 * length ? uvs.length / 2 : NONE);
      uvs.push(row.lists[uvList][2 * k]);
      uvs.push(row.lists[uvList][2 * k + 1]);
    }
    colors.take(row);
    textures.take(row);
  };
  await forEachRow(body, element, reading, (row) => {
    if (element.name === 'face') addFace(row, row.lists[list], row.values[list]);
    else for (const triangle of stripTriangles(row.lists[list], row.values[list])) addFace(row, triangle, 3);
  });
  starts.push(corners.length);
  return { corners, starts, uvCorners, uvs, colors, textures };
}

/** What a face says of its corners comes before what their vertices say. */
function channelsOf(vertices: Vertices, faces: Faces): Channels {
  const corners = faces.corners.values;
  const flipped = (uvs: FloatList): Float32Array => uvs.values.map((value, i) => (i % 2 === 0 ? value : 1 - value));
  const byFace = (values: Float32Array): Channel => {
    const faceOfCorner = new Int32Array(corners.length);
    for (let face = 0; face + 1 < faces.starts.length; face++)
      faceOfCorner.fill(face, faces.starts.at(face), faces.starts.at(face + 1));
    return { values, corners: faceOfCorner };
  };
  const vertexUvs = vertices.uvs.length > 0 ? { values: flipped(vertices.uvs), corners } : undefined;
  const vertexColors = vertices.colors.length > 0 ? { values: vertices.colors.asColors(), corners } : undefined;
  // MeshLab writes white faces beside coloured vertices.
  const hasFaceColors = faces.colors.values.some((value, i) => !vertexColors || value !== faces.colors.at(i % 3));
  return {
    normals: vertices.normals.values.some(Boolean) ? { values: vertices.normals.values, corners } : undefined,
    uv0: faces.uvs.length > 0 ? { values: flipped(faces.uvs), corners: faces.uvCorners.values } : vertexUvs,
    colors: hasFaceColors ? byFace(faces.colors.asColors()) : vertexColors,
  };
}

async function texturedMaterials(files: readonly string[], fallback: Material, reading: Reading): Promise<Material[]> {
  const loader = new TextureLoader(reading);
  const materials: Material[] = [];
  for (const file of files) {
    const image = await loader.file(file);
    materials.push(image ? paintedMaterial(stemOf(file), plainTexture(image)) : { ...fallback });
  }
  return materials.length > 0 ? materials : [fallback];
}

export async function readPly(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  const scanner = new TextScanner(bytes);
  const header = readHeader(scanner);
  const vertexElement = header.elements.find(({ name }) => name === 'vertex');
  const faceElement = header.elements.find(({ name, count }) => (name === 'face' || name === 'tristrips') && count > 0);
  const body = openBody(header, bytes, scanner, reading);
  let vertices: Vertices | undefined;
  let faces: Faces | undefined;
  for (const element of vertexElement && faceElement ? header.elements : []) {
    if (element === vertexElement) vertices = await readVertices(body, element, reading);
    else if (element === faceElement) faces = await readFaces(body, element, vertexElement?.count ?? 0, reading);
    else await forEachRow(body, element, reading, () => {});
  }
  if (!vertices || !faces) throw new InputError('it has no faces: a point cloud or Gaussian splats cannot be rendered');
  body.finish();

  const channels = channelsOf(vertices, faces);
  const materials = await texturedMaterials(
    channels.uv0 ? header.textureFiles : [],
    channels.colors ? paintedMaterial() : plainMaterial(),
    reading,
  );
  // A textured scan carries the same colours on its vertices, and they must not apply twice.
  const colors = materials.some((material) => material.textures.baseColor) ? undefined : channels.colors;
  const polygons = {
    positions: vertices.positions.values,
    corners: faces.corners.values,
    starts: faces.starts.values,
    origin: vertices.positions.placement,
    normals: channels.normals,
    uvs: channels.uv0 ? [channels.uv0] : [],
    colors,
  };
  const all = indexRange(faces.starts.length - 1);
  const textures = faces.textures.values;
  const scene = new SourceScene(reading, { upAxis: 'y' });
  const node = scene.addNode('');
  materials.forEach((material, index) => {
    const own =
      materials.length === 1 ? all : all.filter((face) => (textures[face] in materials ? textures[face] : 0) === index);
    scene.addMaterial(material);
    const geometry = { polygons, faces: own, withColors: true };
    scene.place(scene.addMesh({ name: stemOf(reading.entry), geometry, material }), node, ORIGIN);
  });
  return scene;
}
