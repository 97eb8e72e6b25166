// What an instance needs for patterns, projected textures, decals and rounded edges. All of it lies in `tables`.
// Rest space is that of the upright model before any part was moved, in metres. What is laid out in it runs on from
// one part into the next, and goes with a part that moves.
import { layout } from '../../math/records.ts';

export const DRESSING = layout({
  /** Rest space's axes and origin in the world. */
  axisX: 'vec3',
  metersPerUnit: 'float',
  axisY: 'vec3',
  decals: 'float',
  axisZ: 'vec3',
  decalCount: 'float',
  origin: 'vec3',
  /** The part's box in rest space. */
  center: 'vec3',
  halfSize: 'vec3',
  /** Its mesh's `EDGE_GRID`, or 0 for none, and the radius in that grid's units. */
  edgeGrid: 'float',
  edgeRadius: 'float',
});

/** In rest space. It lies on a cylinder whose axis runs `along`, or on a plane if the curvature is 0. */
export const DECAL = layout({
  center: 'vec3',
  curvature: 'float',
  normal: 'vec3',
  /** How far off that surface it still shows. */
  depth: 'float',
  along: 'vec3',
  /** Its finish. That record's two textures are its colour, premultiplied, and its alpha. */
  material: 'float',
  /** The rows of the map from lengths across and along the cylinder to the image. */
  toU: 'vec2',
  toV: 'vec2',
});

/** A mesh's sharp edges, listed by the cells of a grid. A point of the mesh lies at `point * stretch + shift`. */
export const EDGE_GRID = layout({
  stretch: 'vec3',
  cellsPerUnit: 'float',
  shift: 'vec3',
  /** Addresses count from the grid's own. Floats: where each cell's list begins, and then the lists. */
  lists: 'float',
  counts: 'vec3',
  edges: 'float',
});

/** With the normals of the faces on its two sides. */
export const SHARP_EDGE = layout({ start: 'vec3', span: 'vec3', left: 'vec3', right: 'vec3' });
