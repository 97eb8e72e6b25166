// Tells what a model is of from what is only there too: far specks, a sky box, a ground that runs to the horizon.
import { centerOf, EMPTY_BOUNDS, isEmpty, radiusOf, transformBounds, union, type Bounds } from '../../math/bounds.ts';
import { invert, type Affine } from '../../math/matrix.ts';
import { quantile, share, sum } from '../../math/statistics.ts';
import { distance, dot, maxComponent, normalize, sub, type Vec3 } from '../../math/vector.ts';
import { modelBounds } from '../meshes/model-bounds.ts';
import { isClear } from './probe.ts';
import { samplesOf, sketchOf, triangleCount, type SurveyedPart, type Sample } from './sketch.ts';
import { withoutSpecks } from './specks.ts';

export interface Subject {
  readonly pieces: readonly SurveyedPart[];
  /** Of the subject, and of the whole model. Both are upright. */
  readonly bounds: Bounds;
  readonly wholeBounds: Bounds;
  readonly hasSpecks: boolean;
  readonly ground: readonly SurveyedPart[];
  readonly sky: readonly SurveyedPart[];
}

interface Boxed {
  readonly piece: SurveyedPart;
  readonly box: Bounds;
}

/**
 * Surroundings are at least this many times as large as the subject, and in no more parts than a box and a ground have.
 */
const VAST = 6;
const MOST_SURROUNDINGS = 8;
/** A sky stays this many of the subject's radii from its middle. */
const REMOTE = 3;
/** Nobody shuts a sun out on purpose, so around a sunlit subject a sky may be this much smaller and nearer. */
const SUNLIT = 0.5;
/** A ground is this thin beside its width, and may have this many triangles even under a subject of fewer. */
const GROUND = { thickness: 0.02, triangles: 200 };
/** A subject that is flatter than this, beside its radius, is a label. */
const FLATTEST = 0.01;
/**
 * A sky has `share` of its samples on each side, within the cosine `side`. All but the `nearest` of them are remote, and
 * this many face in.
 */
const SKY = { facets: 2000, samples: 300, side: 0.5, share: 0.05, nearest: 0.02, facingIn: 0.95 };

const boundsOf = (boxed: readonly Boxed[]): Bounds => boxed.map(({ box }) => box).reduce(union, EMPTY_BOUNDS);

/** Level, plain, and just under the subject or about its feet. */
function isGround({ piece, box: { min, max } }: Boxed, subject: Bounds): boolean {
  const { x, y, z } = centerOf(subject);
  const size = radiusOf(subject);
  const isUnder = min.x < x && x < max.x && min.z < z && z < max.z && max.y <= y && max.y > subject.min.y - 2 * size;
  return (
    isUnder &&
    max.y - min.y < GROUND.thickness * Math.min(max.x - min.x, max.z - min.z) &&
    piece.placements.length === 1
  );
}

/**
 * It faces the subject from all sides, and nowhere comes near it. A room has a floor to stand on, and a planet's crust
 * faces out.
 */
function isSky(pieces: readonly SurveyedPart[], subject: Bounds, upright: Affine, leeway: number): boolean {
  const middle = centerOf(subject);
  const samples = samplesOf(sketchOf(pieces, upright, SKY.facets), SKY.samples);
  const toMiddle = ({ point }: Sample): Vec3 => normalize(sub(middle, point));
  const glows = ({ appearance }: SurveyedPart): boolean => appearance.unlit || maxComponent(appearance.emissive) > 0;
  const facesIn = (sample: Sample): boolean =>
    dot(sample.facet.normal, toMiddle(sample)) > 0 ||
    (sample.facet.piece.appearance.doubleSided && glows(sample.facet.piece));
  const isAllAround = (['x', 'z'] as const).every((axis) =>
    [1, -1].every((side) => share(samples, (sample) => side * toMiddle(sample)[axis] > SKY.side) > SKY.share),
  );
  const isOverhead = share(samples, (sample) => toMiddle(sample).y < -SKY.side) > SKY.share;
  const clearances = samples.map(({ facet, point }) =>
    Math.min(Math.abs(dot(sub(middle, point), facet.normal)), distance(middle, point)),
  );
  const isRemote = quantile(clearances, SKY.nearest) > leeway * REMOTE * radiusOf(subject);
  return (
    isAllAround &&
    isOverhead &&
    isRemote &&
    share(samples, facesIn) > SKY.facingIn &&
    !pieces.some(({ appearance }) => isClear(appearance))
  );
}

const boxedOf = (pieces: readonly SurveyedPart[], upright: Affine): Boxed[] =>
  pieces.map((piece) => ({ piece, box: modelBounds({ parts: [piece] }, upright) })).filter(({ box }) => !isEmpty(box));

/** The same list if it has none. */
function despeckled(boxed: readonly Boxed[], upright: Affine): readonly Boxed[] {
  const kept = withoutSpecks(
    boxed.map(({ piece }) => piece),
    transformBounds(invert(upright), boundsOf(boxed)),
  );
  return kept ? boxedOf(kept, upright) : boxed;
}

/** Takes off the largest parts, if they are a sky or a ground to all that is left. */
function withoutSurroundings(
  boxed: readonly Boxed[],
  upright: Affine,
  leeway: number,
): Pick<Subject, 'ground' | 'sky' | 'hasSpecks'> & { rest: readonly Boxed[] } {
  const bySize = boxed.toSorted((a, b) => radiusOf(b.box) - radiusOf(a.box));
  for (let count = Math.min(MOST_SURROUNDINGS, bySize.length - 1); count > 0; count--) {
    const [outer, inner] = [bySize.slice(0, count), bySize.slice(count)];
    const isVastBeside = (box: Bounds): boolean => radiusOf(outer[count - 1].box) > leeway * VAST * radiusOf(box);
    if (!isVastBeside(inner[0].box)) continue;
    const rest = despeckled(inner, upright);
    const subject = boundsOf(rest);
    // A flat thing on a flat thing is a label, and no subject.
    if (!isVastBeside(subject) || subject.max.y - subject.min.y < FLATTEST * radiusOf(subject)) continue;
    const ground = outer.filter((each) => isGround(each, subject)).map(({ piece }) => piece);
    const sky = outer.map(({ piece }) => piece).filter((piece) => !ground.includes(piece));
    if (
      sum(ground, triangleCount) >
      Math.max(
        sum(rest, ({ piece }) => triangleCount(piece)),
        GROUND.triangles,
      )
    )
      continue;
    if (sky.length === 0 ? leeway === 1 : isSky(sky, subject, upright, leeway))
      return { rest, ground, sky, hasSpecks: rest !== inner };
  }
  return { rest: boxed, ground: [], sky: [], hasSpecks: false };
}

export function subjectOf(pieces: readonly SurveyedPart[], upright: Affine, isSunlit = false): Subject {
  const whole = boxedOf(pieces, upright);
  const near = despeckled(whole, upright);
  const usual = withoutSurroundings(near, upright, 1);
  const { rest, ground, sky, hasSpecks } =
    isSunlit && usual.rest === near ? withoutSurroundings(near, upright, SUNLIT) : usual;
  return {
    pieces: rest.map(({ piece }) => piece),
    bounds: boundsOf(rest),
    wholeBounds: boundsOf(whole),
    hasSpecks: hasSpecks || near !== whole,
    ground,
    sky,
  };
}
