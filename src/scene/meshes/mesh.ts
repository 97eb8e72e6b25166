/** Triangles, counter-clockwise seen from the front. Every attribute has one entry a vertex. */
export interface Mesh {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  /** Without normals the mesh is flat shaded. */
  readonly normals?: Float32Array;
  /** xyz and handedness, as in glTF. */
  readonly tangents?: Float32Array;
  /** (0, 0) is the image's top left corner, as in glTF. */
  readonly uv0?: Float32Array;
  readonly uv1?: Float32Array;
  /** Linear RGBA. */
  readonly colors?: Float32Array;
  /** For a deformed mesh, the one at rest, whose tree can be refitted to it. */
  readonly poseOf?: Mesh;
}
