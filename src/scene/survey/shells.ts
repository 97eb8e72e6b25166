// Finds the single-sided parts that face inwards. The camera looks through them from outside, but they would shut the
// light out.
import { centerOf } from '../../math/bounds.ts';
import { frameAround, toWorld } from '../../math/frame.ts';
import { fract, GOLDEN } from '../../math/scalar.ts';
import { share, sum } from '../../math/statistics.ts';
import {
  abs,
  add,
  addScaled,
  distance,
  dot,
  length,
  maxComponent,
  negate,
  normalize,
  scale,
  sub,
  vec2,
  ZERO,
  type Vec3,
} from '../../math/vector.ts';
import { squareToCosineHemisphere } from '../../math/warp.ts';
import { meanRadiance } from '../opening/own-light.ts';
import { isClear, isSeenAlong, type Probe } from './probe.ts';
import { samplesOf, type Facet, type Sample } from './sketch.ts';

export interface Shells {
  /** Indices of parts, as in a document's model. */
  readonly shells: number[];
  readonly outlines: number[];
  /** Points of the shells that face inwards. */
  readonly points: Sample[];
}

/** Shared between the parts by area, though each of the largest gets a few. */
const SAMPLES = 600;
const FEWEST_SAMPLES = 4;
const MOST_PARTS = 1000;
/** Rays at so few cost nothing, and find a room that shares its part with larger solids. */
const FEW_FACETS = 200;
/** A point faces inwards if, of this many rays from its front, most meet the front of something. */
const RAYS = 8;
/** A hull lies no further from its body than this share of its own size. */
const HULL_GAP = 0.15;
/** Facets lie face to face if the cosine between their normals is below this. */
const FACE_TO_FACE = -0.5;
/** A ray that looks for a hull's body starts this share of its reach behind the hull, and ignores so many hairs. */
const HULL_SEARCH = { behind: 0.02, hairs: 10 };
/**
 * Of a hull, this share is bare from behind, this share of that wraps something, and its mean normal is this short. An
 * outline wraps its own part at less than `own` of its points.
 */
const HULL = { bare: 0.2, wrapping: 0.55, leaning: 0.7, own: 0.2 };
/** A solid's normals cancel to this share of its area, and it has this much of the volume of a ball of its reach. */
const SOLID = { leaning: 0.05, volume: 0.15 };
/** Shares of a part's bare points that face the middle, in a wall; and that face inwards, of those and of all. */
const INWARDS = { wall: 0.9, ofBare: 0.3, ofAll: 0.03 };
/**
 * A room's shells face, or look at, three ways that each have such a share. Those that rise less than a floor make up
 * at least `area` of the model.
 */
const ROOM = { ways: 3, faced: 0.08, lookedAt: 0.02, floorRise: 0.7, area: 0.02 };
/** A surface that gives off this much is a lamp. */
const LAMP_RADIANCE = 0.5;
const MOST_SAMPLES_OF_SMALL_PART = 32;

/** Which of the six ways along the axes a normal is nearest. */
function sideOf(normal: Vec3): string {
  const axis = (['x', 'y', 'z'] as const).find((name) => abs(normal)[name] === maxComponent(abs(normal))) ?? 'x';
  return `${normal[axis] < 0 ? '-' : '+'}${axis}`;
}

/** The facets whose fronts a point looks at. */
function facetsAhead(probe: Probe, sample: Sample, turn: number): Facet[] {
  const frame = frameAround(sample.facet.normal);
  return Array.from({ length: RAYS }, (_, ray) => {
    const direction = toWorld(
      frame,
      squareToCosineHemisphere(vec2((ray + fract(turn * Math.SQRT2)) / RAYS, fract((turn * RAYS + ray) * GOLDEN))),
    );
    const met = probe.leave(sample, direction)?.facet;
    return met && isSeenAlong(met, direction) ? met : [];
  }).flat();
}

/** The facet that lies face to face with a point, closer than `reach` but not touching it. */
function wrappedAt(probe: Probe, { facet: own, point }: Sample, reach: number): Facet | undefined {
  // A patch may stick out through a true surface, so the ray starts behind. Measured across the mean normal, a curve
  // adds nothing to the gap.
  const behind = Math.max(own.blur, HULL_SEARCH.behind * reach);
  const met = probe.cast(
    addScaled(point, own.normal, -behind),
    own.normal,
    ({ normal }) => dot(normal, own.normal) < FACE_TO_FACE,
    behind + reach,
  );
  if (!met) return undefined;
  const gap =
    met.facet.blur > 0
      ? dot(sub(met.facet.center, point), normalize(sub(own.normal, met.facet.normal)))
      : met.distance - behind;
  return gap > HULL_SEARCH.hairs * probe.hair ? met.facet : undefined;
}

/**
 * Closed and facing out, as most parts are. That takes no rays to see: its normals cancel, and its volume is positive.
 */
function isSolid(facets: readonly Facet[]): boolean {
  const whole = sum(facets, ({ area }) => area);
  const leaning = facets.reduce((total, { normal, area }) => addScaled(total, normal, area), ZERO);
  const middle = facets.reduce((total, { center, area }) => addScaled(total, center, area / whole), ZERO);
  const volume = sum(facets, ({ center, normal, area }) => area * dot(sub(center, middle), normal));
  return (
    length(leaning) < SOLID.leaning * whole &&
    volume > SOLID.volume * sum(facets, ({ center, area }) => area * distance(center, middle))
  );
}

interface Verdict {
  readonly part: number;
  readonly isOutline: boolean;
  /** The samples that face inwards, and the area that they stand for. */
  readonly points: Sample[];
  readonly area: number;
  /** The way that each facet they look at faces; none for a hull. */
  readonly sides: string[];
}

function judge(probe: Probe, facets: readonly Facet[], count: number): Verdict | undefined {
  const { part } = facets[0].piece;
  const samples = samplesOf(facets, count);
  const bare = samples.filter((sample) => probe.isOpen(sample, negate(sample.facet.normal)));
  if (bare.length === 0) return undefined;
  const verdict = (points: Sample[], isOutline: boolean, sides: string[] = []): Verdict => ({
    part,
    isOutline,
    points,
    sides,
    area: (sum(facets, ({ area }) => area) * points.length) / count,
  });

  const mean = (vectors: Vec3[]): Vec3 => scale(vectors.reduce(add), 1 / vectors.length);
  const middle = mean(samples.map(({ point }) => point));
  const reach = (HULL_GAP * sum(samples, ({ point }) => distance(point, middle))) / count;
  const wrapped = bare.map((sample) => wrappedAt(probe, sample, reach));
  const wrapping = bare.filter((_, index) => wrapped[index]);
  if (
    wrapping.length >= HULL.wrapping * bare.length &&
    bare.length >= HULL.bare * count &&
    length(mean(bare.map(({ facet }) => facet.normal))) < HULL.leaning
  ) {
    // A hull that shares its part with its body cannot be hidden from the light alone.
    return verdict(wrapping, share(wrapped, (facet) => facet?.piece.part === part) < HULL.own);
  }

  // A wall that faces the middle of the model needs less before it, so that a room may lack some sides. Leaves face
  // every way.
  const isWall =
    share(bare, ({ point, facet }) => dot(sub(centerOf(probe.bounds), point), facet.normal) > 0) > INWARDS.wall;
  const enough = isWall ? RAYS / 4 : RAYS / 2 + 1;
  const views = bare
    .map((sample, index) => ({ sample, ahead: facetsAhead(probe, sample, index + part) }))
    .filter(({ ahead }) => ahead.length >= enough);
  if (views.length < INWARDS.ofBare * bare.length || views.length < INWARDS.ofAll * count) return undefined;
  return verdict(
    views.map(({ sample }) => sample),
    false,
    views.flatMap(({ ahead }) => ahead.map(({ normal }) => sideOf(normal))),
  );
}

const waysFaced = (sides: readonly string[], least: number): number =>
  [...new Set(sides)].filter((side) => share(sides, (other) => other === side) > least).length;

/**
 * Floors alone keep no light out. Nor does a card that looks only at the ground, or a backdrop that is open to most of
 * the sky.
 */
function makeARoom(verdicts: readonly Verdict[], wholeArea: number): boolean {
  const overFloors = sum(
    verdicts,
    ({ area, points }) => area * share(points, ({ facet }) => facet.normal.y < ROOM.floorRise),
  );
  const points = verdicts.flatMap((verdict) => verdict.points);
  const sides = verdicts.flatMap((verdict) => verdict.sides);
  const surrounds =
    waysFaced(
      points.map(({ facet }) => sideOf(facet.normal)),
      ROOM.faced,
    ) >= ROOM.ways;
  const coversSomething = sides.length > (points.length * RAYS) / 2 && waysFaced(sides, ROOM.lookedAt) >= ROOM.ways;
  return overFloors > ROOM.area * wholeArea && (surrounds || coversSomething || sides.length === 0);
}

export function findShells(probe: Probe): Shells {
  const byPart = new Map<number, Facet[]>();
  for (const facet of probe.facets) {
    const { part, appearance } = facet.piece;
    if (!byPart.has(part)) byPart.set(part, []);
    if (!appearance.doubleSided) byPart.get(part)!.push(facet);
  }
  const wholeArea = sum(probe.facets, ({ area }) => area);
  // Glass lets light in by itself, and a lamp must go on shining.
  const candidates = [...byPart.values()]
    .filter(
      ([first]) => first && !isClear(first.piece.appearance) && meanRadiance(first.piece.appearance) < LAMP_RADIANCE,
    )
    // The sketch has lost the shape of copies that are too small for a facet each.
    .filter((facets) => facets.length >= facets[0].piece.placements.length)
    .filter((facets) => facets.length < FEW_FACETS || !isSolid(facets))
    .map((facets) => ({ facets, area: sum(facets, ({ area }) => area) }))
    .toSorted((a, b) => b.area - a.area)
    .slice(0, MOST_PARTS);
  const fewest = Math.max(
    FEWEST_SAMPLES,
    Math.floor(Math.min(SAMPLES / candidates.length, MOST_SAMPLES_OF_SMALL_PART)),
  );
  const verdicts = candidates.flatMap(
    ({ facets, area }) => judge(probe, facets, Math.max(Math.round((SAMPLES * area) / wholeArea), fewest)) ?? [],
  );

  const walls = verdicts.filter(({ isOutline }) => !isOutline);
  const shells = makeARoom(walls, wholeArea) ? walls : [];
  const indices = (list: readonly Verdict[]): number[] => list.map(({ part }) => part).toSorted((a, b) => a - b);
  return {
    shells: indices(shells),
    outlines: indices(verdicts.filter(({ isOutline }) => isOutline)),
    points: shells.flatMap(({ points }) => points),
  };
}
