// Finds scraps of geometry that lie far from all the rest, and would leave the model tiny if they were framed with it.
import { centerOf, isEmpty, radiusOf, transformBounds, type Bounds } from '../../math/bounds.ts';
import { IDENTITY, transformPoint, type Affine } from '../../math/matrix.ts';
import { quantile } from '../../math/statistics.ts';
import { abs, distance, length, max, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { ownBox } from '../meshes/model-bounds.ts';
import { cornerAt, samplesOf, sketchOf, type SurveyedPart } from './sketch.ts';

/** The body holds at least this share of the area. */
const BODY = 0.99;
/** A speck is this many times as far from the middle as anything that belongs to the body. */
const GAP = 2.5;
const SAMPLES = 1000;

/**
 * Distances from the middle are sorted into rings, this many to a doubling. Ring 0 is where the body's sampled part
 * ends.
 */
const RINGS_PER_DOUBLING = 8;
const RINGS = 64 * RINGS_PER_DOUBLING;

interface Core {
  readonly middle: Vec3;
  readonly radius: number;
}

type Span = readonly [nearest: number, farthest: number];

function coreOf(pieces: readonly SurveyedPart[]): Core | undefined {
  const points = samplesOf(sketchOf(pieces, IDENTITY, SAMPLES), SAMPLES).map(({ point }) => point);
  if (points.length === 0) return undefined;
  const median = (axis: keyof Vec3): number =>
    quantile(
      points.map((point) => point[axis]),
      0.5,
    );
  const middle = vec3(median('x'), median('y'), median('z'));
  return {
    middle,
    radius: quantile(
      points.map((point) => distance(point, middle)),
      BODY,
    ),
  };
}

function boxSpan(box: Bounds, middle: Vec3): Span {
  const away = distance(centerOf(box), middle);
  return [away - radiusOf(box), away + radiusOf(box)];
}

function triangleSpan({ mesh }: SurveyedPart, triangle: number, placement: Affine, middle: Vec3): Span {
  const away = (corner: number): number =>
    distance(transformPoint(placement, cornerAt(mesh, 3 * triangle + corner)), middle);
  const [a, b, c] = [away(0), away(1), away(2)];
  return [Math.min(a, b, c), Math.max(a, b, c)];
}

/** A copy that is small beside its distance, or beside the body, is judged whole. */
const isCompact = ([nearest, farthest]: Span, { radius }: Core): boolean => farthest < 1.5 * Math.max(nearest, radius);

/** The distance at which the first wide, empty gap around the body ends; Infinity if nothing lies beyond one. */
function gapEnd(pieces: readonly SurveyedPart[], core: Core): number {
  const ringOf = (away: number): number =>
    Math.min(Math.max(Math.ceil(Math.log2(away / core.radius) * RINGS_PER_DOUBLING) || 0, 0), RINGS - 1);
  const reachedFrom = new Int32Array(RINGS).fill(-1);
  const mark = ([nearest, farthest]: Span): void => {
    if (farthest > core.radius && farthest < Infinity)
      reachedFrom[ringOf(nearest)] = Math.max(reachedFrom[ringOf(nearest)], ringOf(farthest));
  };
  for (const piece of pieces) {
    if (isEmpty(ownBox(piece.mesh))) continue;
    for (const placement of piece.placements) {
      const span = boxSpan(transformBounds(placement, ownBox(piece.mesh)), core.middle);
      if (isCompact(span, core)) mark(span);
      else
        for (let triangle = 0; 3 * triangle < piece.mesh.indices.length; triangle++)
          mark(triangleSpan(piece, triangle, placement, core.middle));
    }
  }
  let reach = 0;
  for (const [ring, farthest] of reachedFrom.entries()) {
    if (farthest < 0) continue;
    if (ring - reach > Math.log2(GAP) * RINGS_PER_DOUBLING) return core.radius * 2 ** ((ring - 1) / RINGS_PER_DOUBLING);
    reach = Math.max(reach, farthest);
  }
  return Infinity;
}

/** A copy that has both body and specks becomes a piece of its own. */
function nearerThan(limit: number, piece: SurveyedPart, { middle }: Core): SurveyedPart[] {
  const whole: Affine[] = [];
  const trimmed: SurveyedPart[] = [];
  for (const placement of piece.placements) {
    const [nearest, farthest] = boxSpan(transformBounds(placement, ownBox(piece.mesh)), middle);
    if (farthest < limit) whole.push(placement);
    else if (nearest < limit) {
      const indices = piece.mesh.indices.filter(
        (_, corner) => distance(transformPoint(placement, cornerAt(piece.mesh, corner - (corner % 3))), middle) < limit,
      );
      trimmed.push({ ...piece, mesh: { ...piece.mesh, indices }, placements: [placement] });
    }
  }
  return whole.length > 0 ? [{ ...piece, placements: whole }, ...trimmed] : trimmed;
}

/** Undefined if there are none. `bounds` are those of all the pieces, in the file's axes. */
export function withoutSpecks(pieces: readonly SurveyedPart[], bounds: Bounds): SurveyedPart[] | undefined {
  const core = coreOf(pieces);
  if (
    !core?.radius ||
    length(max(abs(sub(bounds.min, core.middle)), abs(sub(bounds.max, core.middle)))) < GAP * core.radius
  )
    return undefined;
  const limit = gapEnd(pieces, core);
  return limit < Infinity ? pieces.flatMap((piece) => nearerThan(limit, piece, core)) : undefined;
}
