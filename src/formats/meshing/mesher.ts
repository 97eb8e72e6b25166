// Builds Meshes from polygons whose corners each pick their own normal, UV and colour, as in OBJ, PLY and 3MF.
import { normalize } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import type { Reading } from '../reading/reading.ts';
import { IntegerList } from './lists.ts';
import { faceNormal, triangulate, type Polygons } from './polygons.ts';

export const NONE = -1;

/** Values in the Mesh's own layout, and which of them each corner has (or NONE). */
export interface Channel {
  readonly values: Float32Array;
  readonly corners: Int32Array;
}

export interface Channels {
  readonly normals?: Channel;
  readonly uv0?: Channel;
  readonly uv1?: Channel;
  readonly colors?: Channel;
}

/** A mesh, with the point that each of its vertices was made from, which is what skins and morphs refer to. */
export interface TracedMesh {
  readonly mesh: Mesh;
  readonly points: Int32Array;
}

/** For each vertex of a mesh, one corner that is like it, and that corner's face. */
interface Welded {
  readonly indices: Uint32Array;
  readonly corners: Int32Array;
  readonly faces: Int32Array;
}

/** A position's newest few vertices are tried. The hub of a large fan would otherwise take quadratic time. */
const MOST_TRIES = 16;

export const indexRange = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);

function gather({ values, corners }: Channel, size: number, vertices: Int32Array, fallback: number): Float32Array {
  const gathered = new Float32Array(size * vertices.length);
  for (let vertex = 0; vertex < vertices.length; vertex++) {
    const source = corners[vertices[vertex]];
    for (let k = 0; k < size; k++) gathered[size * vertex + k] = source === NONE ? fallback : values[size * source + k];
  }
  return gathered;
}

export class Mesher {
  readonly #polygons: Polygons;
  readonly #channels: Channels;
  readonly #reading: Pick<Reading, 'spend'>;
  /** By position, the newest vertex made from it for the mesh being built. */
  readonly #newest: Int32Array;

  constructor(polygons: Polygons, channels: Channels, reading: Pick<Reading, 'spend'>) {
    this.#polygons = polygons;
    this.#channels = channels;
    this.#reading = reading;
    this.#newest = new Int32Array(polygons.positions.length / 3).fill(NONE);
  }

  /** A mesh of just these faces. It has a channel only if one of them does. */
  mesh(faces: Int32Array): Mesh {
    return this.traced(faces).mesh;
  }

  traced(faces: Int32Array): TracedMesh {
    const { starts, positions, corners } = this.#polygons;
    const used = (channel: Channel | undefined): Channel | undefined =>
      channel && faces.some((face) => channel.corners[starts[face]] !== NONE) ? channel : undefined;
    const { normals, uv0, uv1, colors } = this.#channels;
    const channels = { normals: used(normals), uv0: used(uv0), uv1: used(uv1), colors: used(colors) };
    const welded = this.#weld(faces, channels);
    const mesh = {
      positions: gather({ values: positions, corners }, 3, welded.corners, 0),
      indices: welded.indices,
      normals: channels.normals && this.#normals(channels.normals, welded),
      uv0: channels.uv0 && gather(channels.uv0, 2, welded.corners, 0),
      ...(channels.uv1 && { uv1: gather(channels.uv1, 2, welded.corners, 0) }),
      colors: channels.colors && gather(channels.colors, 4, welded.corners, 1),
    };
    return { mesh, points: welded.corners.map((corner) => corners[corner]) };
  }

  /** Corners that agree in everything become one vertex. */
  #weld(faces: Int32Array, { normals, uv0, uv1, colors }: Channels): Welded {
    const { starts, corners } = this.#polygons;
    const triangles = faces.reduce((sum, face) => sum + Math.max(starts[face + 1] - starts[face] - 2, 0), 0);
    this.#reading.spend('triangles', triangles);
    const indices = new Uint32Array(3 * triangles);
    const [vertexCorners, vertexFaces, older] = [new IntegerList(), new IntegerList(), new IntegerList()];
    const agree = (channel: Channel | undefined, a: number, b: number): boolean =>
      !channel || channel.corners[a] === channel.corners[b];

    let [face, filled] = [0, 0];
    const vertexOf = (corner: number): number => {
      const isFlat = normals?.corners[corner] === NONE;
      let vertex = this.#newest[corners[corner]];
      for (let tries = 0; vertex !== NONE && tries < MOST_TRIES; tries++, vertex = older.at(vertex)) {
        const other = vertexCorners.at(vertex);
        const isAlike =
          agree(normals, corner, other) &&
          agree(uv0, corner, other) &&
          agree(uv1, corner, other) &&
          agree(colors, corner, other);
        if (isFlat ? other === corner : isAlike) return vertex;
      }
      older.push(this.#newest[corners[corner]]);
      vertexCorners.push(corner);
      vertexFaces.push(face);
      return (this.#newest[corners[corner]] = vertexCorners.length - 1);
    };
    const emit = (corner: number): void => void (indices[filled++] = vertexOf(corner));
    for (face of faces) triangulate(this.#polygons, face, emit);

    for (const corner of vertexCorners.values) this.#newest[corners[corner]] = NONE;
    return { indices, corners: vertexCorners.values, faces: vertexFaces.values };
  }

  /** Of unit length. A corner with none, among others that have one, gets its face's. */
  #normals(channel: Channel, { corners, faces }: Welded): Float32Array {
    const normals = gather(channel, 3, corners, 0);
    for (let at = 0; at < normals.length; at += 3) {
      const isGiven = channel.corners[corners[at / 3]] !== NONE;
      const { x, y, z } = normalize(
        isGiven
          ? { x: normals[at], y: normals[at + 1], z: normals[at + 2] }
          : faceNormal(this.#polygons, faces[at / 3]),
      );
      normals[at] = x;
      normals[at + 1] = y;
      normals[at + 2] = z;
    }
    return normals;
  }
}
