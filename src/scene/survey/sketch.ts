// A stand-in for a model's surface that is small enough to study, however many triangles and instances the model has.
import { frameAround } from '../../math/frame.ts';
import { determinant, multiply, transformPoint, type Affine } from '../../math/matrix.ts';
import { fract } from '../../math/scalar.ts';
import { sum } from '../../math/statistics.ts';
import { addScaled, combine, cross, dot, length, scale, splat, sub, vec3, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../material.ts';
import type { Mesh, Model, Part } from '../model.ts';

/** A part of a model, or some of one. */
export interface SurveyedPart extends Part {
  /** The index of the part. */
  readonly part: number;
  readonly appearance: Material;
}

/** A triangle, or a patch that stands for many small ones around it. */
export interface Facet {
  readonly piece: SurveyedPart;
  /** In the piece's mesh. */
  readonly triangle: number;
  readonly corners: readonly [Vec3, Vec3, Vec3];
  readonly center: Vec3;
  readonly normal: Vec3;
  /**
   * The area of all that it stands for, and roughly the length of their edges, which is greater where there is more to
   * see.
   */
  readonly area: number;
  readonly detail: number;
  /** How far a patch reaches from the true surface; 0 for a true triangle. */
  readonly blur: number;
}

/** A point of a facet. */
export interface Sample {
  readonly facet: Facet;
  readonly point: Vec3;
  /** Of the triangle's corners. */
  readonly weights: Vec3;
}

/** Patches overlap by this factor, and so leave open about e^-OVERLAP of what they stand for. */
const OVERLAP = 4;

export const piecesOf = ({ parts, materials }: Pick<Model, 'parts' | 'materials'>): SurveyedPart[] =>
  parts.map((each, part) => ({ ...each, part, appearance: materials[each.material] }));

export const triangleCount = ({ mesh, placements }: Part): number =>
  Math.floor(mesh.indices.length / 3) * placements.length;

export function cornerAt({ positions, indices }: Mesh, corner: number): Vec3 {
  const at = 3 * indices[corner];
  return vec3(positions[at], positions[at + 1], positions[at + 2]);
}

interface Areas {
  /** Of the triangles up to and including each. */
  readonly running: Float64Array;
  /** The part of the whole that faces along each axis. */
  readonly facing: Vec3;
}

const knownAreas = new WeakMap<Mesh, Areas>();

function measureAreas({ positions: p, indices }: Mesh): Areas {
  const running = new Float64Array(Math.floor(indices.length / 3));
  let [total, alongX, alongY] = [0, 0, 0];
  for (let triangle = 0; triangle < running.length; triangle++) {
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    const x = (p[b + 1] - p[a + 1]) * (p[c + 2] - p[a + 2]) - (p[b + 2] - p[a + 2]) * (p[c + 1] - p[a + 1]);
    const y = (p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2]);
    const z = (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a]);
    const twice = Math.sqrt(x * x + y * y + z * z);
    if (twice > 0 && twice < Infinity) {
      total += twice / 2;
      alongX += (x * x) / twice / 2;
      alongY += (y * y) / twice / 2;
    }
    running[triangle] = total;
  }
  return { running, facing: vec3(alongX, alongY, Math.max(total - alongX - alongY, 0)) };
}

function areasOf(mesh: Mesh): Areas {
  if (!knownAreas.has(mesh)) knownAreas.set(mesh, measureAreas(mesh));
  return knownAreas.get(mesh)!;
}

/** Exact for an even scale, and for faces that lie along the mesh's axes. */
const placedArea = (facing: Vec3, { x, y, z }: Affine): number =>
  dot(facing, vec3(length(cross(y, z)), length(cross(z, x)), length(cross(x, y)))) || 0;

/** For pieces of many copies, which are sketched more than once. */
const knownTotals = new WeakMap<Part, number>();

export function surfaceArea(part: Part): number {
  const { facing } = areasOf(part.mesh);
  if (!knownTotals.has(part))
    knownTotals.set(
      part,
      sum(part.placements, (placement) => placedArea(facing, placement)),
    );
  return knownTotals.get(part)!;
}

/** The index of the first running total that passes `value`. */
function firstAbove(running: ArrayLike<number>, value: number): number {
  let [low, high] = [0, running.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (running[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A triangle smaller than `least` becomes a patch that stands for that much area. Undefined if it has no area. */
function facetOf(piece: SurveyedPart, triangle: number, placement: Affine, least: number): Facet | undefined {
  const corner = (index: number): Vec3 => transformPoint(placement, cornerAt(piece.mesh, 3 * triangle + index));
  const [a, b, c] = [corner(0), corner(1), corner(2)];
  const across = cross(sub(b, a), sub(c, a));
  const area = length(across) / 2;
  if (!(area > 0 && area < Infinity)) return undefined;
  // A mirrored copy keeps its front.
  const normal = scale(across, (determinant(placement) < 0 ? -0.5 : 0.5) / area);
  const center = combine(a, b, c, splat(1 / 3));
  if (area >= least)
    return { piece, triangle, corners: [a, b, c], center, normal, area, detail: Math.sqrt(area), blur: 0 };

  const blur = Math.sqrt((OVERLAP * least * 4) / Math.sqrt(27));
  const { tangent, bitangent } = frameAround(normal);
  const around = (angle: number): Vec3 =>
    addScaled(addScaled(center, tangent, blur * Math.cos(angle)), bitangent, blur * Math.sin(angle));
  const corners = [around(0), around((2 * Math.PI) / 3), around((4 * Math.PI) / 3)] as const;
  // One sliver must not pass for a million triangles.
  return {
    piece,
    triangle,
    corners,
    center,
    normal,
    area: least,
    detail: least / Math.sqrt(Math.max(area, least / 1e4)),
    blur,
  };
}

/** Takes one triangle in each `step` of the piece's area, or all of them if that is 0. */
function addFacets(facets: Facet[], piece: SurveyedPart, placement: Affine, step: number): void {
  const { running, facing } = areasOf(piece.mesh);
  const least = step * Math.abs(determinant(placement)) ** (2 / 3);
  const add = (triangle: number, placed: Affine): void => {
    const facet = facetOf(piece, triangle, placed, least);
    if (facet) facets.push(facet);
  };
  let taken = 0;
  let passed = 0;
  // The steps are uneven, or they would find the same face of every copy.
  const nextAt = (): number => (taken + fract(0.5 + taken * Math.SQRT2)) * step;
  for (const copy of piece.placements) {
    if (step === 0) {
      const placed = multiply(placement, copy);
      for (let triangle = 0; triangle < running.length; triangle++) add(triangle, placed);
      continue;
    }
    const area = placedArea(facing, copy);
    for (let last = -1; nextAt() < passed + area; taken++) {
      const triangle = firstAbove(running, ((nextAt() - passed) / area) * running[running.length - 1]);
      if (triangle !== last) add(triangle, multiply(placement, copy));
      last = triangle;
    }
    passed += area;
  }
}

/** About `most` facets at most. Large triangles, such as walls, are kept as they are. */
export function sketchOf(pieces: readonly SurveyedPart[], placement: Affine, most: number): Facet[] {
  const sizes = pieces
    .map((piece) => ({ piece, area: surfaceArea(piece), triangles: triangleCount(piece) }))
    .filter(({ area }) => area > 0 && area < Infinity);
  let step = sum(sizes, ({ triangles }) => triangles) <= most ? 0 : sum(sizes, ({ area }) => area) / most;
  // What a piece of few triangles cannot use goes to the others.
  while (step > 0 && sum(sizes, ({ area, triangles }) => Math.min(triangles, (2 * area) / step)) < most) step /= 2;
  const facets: Facet[] = [];
  for (const { piece, area, triangles } of sizes)
    addFacets(facets, piece, placement, triangles * step <= area ? 0 : step);
  return facets;
}

/** Points spread evenly by `weight`, the same ones every time. */
export function samplesOf(facets: readonly Facet[], count: number, weight: 'area' | 'detail' = 'area'): Sample[] {
  let total = 0;
  const running = facets.map((facet) => (total += facet[weight]));
  return Array.from({ length: facets.length && count }, (_, index) => {
    const facet = facets[firstAbove(running, ((index + fract(0.5 + index * Math.SQRT2)) / count) * total)];
    const root = Math.sqrt(fract(0.31 + index * 0.7548776662));
    const along = fract(0.43 + index * 0.569840291);
    const weights = facet.blur > 0 ? splat(1 / 3) : vec3(1 - root, root * (1 - along), root * along);
    return { facet, weights, point: combine(...facet.corners, weights) };
  });
}
