// Applies section planes to a scene's contents. The meshes stay whole: kernels pass over what lies beyond a plane.
// Each cut face gets a cap, which is one more instance of a square, and an outline that says which part of the square
// is there.
import {
  centerOf,
  cornersOf,
  EMPTY_BOUNDS,
  isEmpty,
  radiusOf,
  transformBounds,
  union,
  type Bounds,
} from '../../math/bounds.ts';
import { frameAround, toWorld } from '../../math/frame.ts';
import { IDENTITY, multiply } from '../../math/matrix.ts';
import { distance, maxComponent, scale, vec2, vec3, type Vec2 } from '../../math/vector.ts';
import { meshBounds } from '../../scene/meshes/model-bounds.ts';
import type { Mesh } from '../../scene/model.ts';
import { heightAbove, type Plane } from '../../scene/editing/sections.ts';
import type { Contents, PlacedPart } from '../contents.ts';
import { nearbyOrigin } from '../geometry/mesh-tree.ts';
import { capMaterial } from './cap-material.ts';
import { loopsOf } from './loops.ts';
import { boxesOverlap, regionsOf, type Region } from './regions.ts';
import { slice } from './slice.ts';
import { findSolids } from './solids.ts';

/** The unit square, facing +Z. */
const CAP_MESH: Mesh = {
  positions: Float32Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
};
const ONE_COPY = [IDENTITY];

/** As a share of a coordinate's size: a step that float32 is sure to tell from none, and that no eye can see. */
const HAIR = 1e-5;
const MOST_LAYERS = 32;
/** How many smaller caps each one is checked against. */
const MOST_RIVALS = 4096;

/** The indices of pieces that are always placed alike, and so may together bound a solid. */
type Body = readonly number[];

/** One copy of a body that a plane passes through. */
interface Crossing {
  readonly body: Body;
  readonly copy: number;
  readonly box: Bounds;
}

function bodiesOf(pieces: readonly PlacedPart[]): Body[] {
  const bodies = new Map<string, number[]>();
  pieces.forEach(({ objectId, copies, lamp }, index) => {
    if (lamp || copies.length === 0) return;
    const key = JSON.stringify([objectId, copies.length, copies[0], copies.at(-1)]);
    if (!bodies.has(key)) bodies.set(key, []);
    bodies.get(key)!.push(index);
  });
  return [...bodies.values()];
}

function meets(plane: Plane, box: Bounds, margin: number): boolean {
  const heights = cornersOf(box).map((corner) => heightAbove(plane, corner));
  return Math.min(...heights) < margin && Math.max(...heights) > -margin;
}

/** `hair` suits the typical body there, so that a vast ground does not coarsen the cut through a small thing on it. */
function crossingsOf(pieces: readonly PlacedPart[], plane: Plane): { crossings: Crossing[]; hair: number } {
  const crossings: Crossing[] = [];
  let whole = EMPTY_BOUNDS;
  for (const body of bodiesOf(pieces)) {
    const own = body.reduce((all, index) => union(all, meshBounds(pieces[index].mesh, IDENTITY)), EMPTY_BOUNDS);
    const { placement, copies } = pieces[body[0]];
    for (let copy = 0; copy < copies.length && !isEmpty(own); copy++) {
      const box = transformBounds(multiply(placement, copies[copy]), own);
      if (radiusOf(box) > 0) whole = union(whole, box);
      if (meets(plane, box, radiusOf(box) / 100)) crossings.push({ body, copy, box });
    }
  }
  const origin = nearbyOrigin(whole);
  const sizes = Float64Array.from(crossings, ({ box }) => distance(centerOf(box), origin) + radiusOf(box)).sort();
  return { crossings, hair: HAIR * (sizes.at((sizes.length - 1) >> 1) ?? 0) };
}

function facesOf({ pieces, materials }: Contents, { body, copy }: Crossing, plane: Plane): Region[] {
  const solids = findSolids(body.map((index) => pieces[index].mesh));
  // Facing inwards, one part of many is a room or a cavity. A lone one that shows both sides was only saved inside out.
  const { objectId, material } = pieces[body[0]];
  const insideOut =
    solids.insideOut &&
    materials[material].doubleSided &&
    pieces.filter((piece) => piece.objectId === objectId).length === 1;
  const segments = body.map((piece, index) => {
    const { mesh, placement, copies } = pieces[piece];
    return slice(
      { piece, mesh, placement: multiply(placement, copies[copy]), closed: solids.closed[index], insideOut },
      plane,
    );
  });
  return regionsOf(loopsOf(segments));
}

/** Where parts overlap, the smaller shows, as a screw does in its hole. `faces` are in order of size. */
function layersOf(faces: readonly Region[]): number[] {
  const layers: number[] = [];
  faces.forEach((face, index) => {
    let layer = 0;
    for (let other = Math.max(index - MOST_RIVALS, 0); other < index; other++) {
      if (layers[other] >= layer && boxesOverlap(face, faces[other])) layer = layers[other] + 1;
    }
    layers.push(layer);
  });
  return layers.map((layer) => layer % MOST_LAYERS);
}

/** `height` is the cap's along the normal of plane number `plane`. */
function capPiece(contents: Contents, face: Region, plane: number, height: number): PlacedPart {
  const { objectId, part, mesh, material: own, shown, dressing: whole } = contents.pieces[face.piece];
  const inside = capMaterial(contents.materials[own], mesh, face);
  const material = inside === contents.materials[own] ? own : contents.materials.push(inside) - 1;

  const { min, max } = face;
  const [width, depth] = [max.x - min.x, max.y - min.y];
  const frame = frameAround(contents.planes[plane].normal);
  const axes = {
    x: scale(frame.tangent, width),
    y: scale(frame.bitangent, depth),
    z: scale(frame.normal, Math.min(width, depth)),
  };
  const onSquare = ({ x, y }: Vec2): Vec2 => vec2((x - min.x) / width, (y - min.y) / depth);
  const edges = [face.outer, ...face.holes].flat().map(({ from, to }) => ({ from: onSquare(from), to: onSquare(to) }));
  const placement = { ...axes, translation: toWorld(frame, vec3(min.x, min.y, height)) };
  // A pattern runs on through the solid.
  const dressing = whole && { ...whole, edgeRadius: 0, decals: [] };
  return {
    objectId,
    part,
    shown,
    mesh: CAP_MESH,
    material,
    copies: ONE_COPY,
    placement,
    dressing,
    cap: { plane, edges },
  };
}

/**
 * A cut lays open the backs of surfaces, and a single-sided one would vanish there.
 * A room's walls are meant to, a lamp must not start to shine backwards, and solid glass has both sides already.
 */
function showBacks({ pieces, materials }: Contents, { body, copy }: Crossing, plane: Plane): void {
  for (const index of body) {
    const piece = pieces[index];
    const material = materials[piece.material];
    const isLamp = maxComponent(material.emissive) * material.emissiveStrength > 0 && !material.textures.emissive;
    if (material.doubleSided || material.solid || isLamp || piece.inward) continue;
    const box = transformBounds(multiply(piece.placement, piece.copies[copy]), meshBounds(piece.mesh, IDENTITY));
    if (meets(plane, box, 0))
      pieces[index] = { ...piece, material: materials.push({ ...material, doubleSided: true }) - 1 };
  }
}

export function cut(contents: Contents, given: readonly Plane[]): void {
  const cuts = given.map((exact) => {
    const { crossings, hair } = crossingsOf(contents.pieces, exact);
    // A face that lies in the plane is kept, whatever the rounding.
    return { crossings, hair, plane: { ...exact, offset: exact.offset + hair } };
  });
  const caps = cuts.flatMap(({ crossings, hair, plane }, index) => {
    contents.planes.push(plane);
    const faces = crossings.flatMap((crossing) => facesOf(contents, crossing, plane)).sort((a, b) => a.area - b.area);
    return layersOf(faces).map((layer, face) => capPiece(contents, faces[face], index, plane.offset - layer * hair));
  });
  for (const { crossings, plane } of cuts) for (const crossing of crossings) showBacks(contents, crossing, plane);
  if (cuts.length > 0) contents.meshes.add(CAP_MESH);
  for (const cap of caps) contents.pieces.push(cap);
}
