// Chooses the side to look at a model from: the usual one, unless another shows far more.
import { viewBasis } from '../../camera/viewport.ts';
import { degrees, radians } from '../../math/scalar.ts';
import { sum } from '../../math/statistics.ts';
import { distance, dot, maxComponent, normalize, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Probe } from './probe.ts';
import { samplesOf, type Sample } from './sketch.ts';

/** In degrees. `turn` is about the vertical, from the usual side. */
export interface Side {
  readonly turn: number;
  readonly elevation: number;
}

export interface Outlook extends Side {
  /** The share of the model's detail that is in sight. */
  readonly detail: number;
  readonly worth: number;
}

export const USUAL_SIDE: Side = { turn: 0, elevation: degrees(Math.atan2(0.45, Math.hypot(0.55, 1))) };
/** From +Z towards +X. */
const USUAL_BEARING = degrees(Math.atan(0.55));

const TURNS = [0, 90, 180, 270];
/**
 * Each must show this many times as much as the usual side to be chosen. Only what cannot be seen otherwise is seen
 * from below.
 */
const OTHER_SIDES = [
  { ...USUAL_SIDE, handicap: 2 },
  { turn: 0, elevation: 52, handicap: 2.1 },
  { turn: 0, elevation: -40, handicap: 12 },
];
/** For looking into a box that has its own lamp. */
const STRAIGHT_ON = { turn: -USUAL_BEARING, elevation: 0, handicap: 0.55 };
/** For rooms whose ceilings and near walls are seen through. */
const OVER_THE_WALLS = { turn: 0, elevation: 45, handicap: 0.7 };
/** What an unlit surface counts for. */
const IN_THE_DARK = 0.05;
const SAMPLES = 160;
/** What a view with no detail in sight counts for. */
const PLAIN_VIEW = 0.1;
/** Of sides that are much alike, the front wins by this factor. */
const FRONT_BIAS = 1.15;
/** A shadow ray stops short of the lamp's own surface. */
const SHORT_OF_LAMP = 0.99;

/** From the model towards the eye. */
export function directionOf({ turn, elevation }: Side): Vec3 {
  const [bearing, rise] = [radians(USUAL_BEARING + turn), radians(elevation)];
  return vec3(Math.sin(bearing) * Math.cos(rise), Math.sin(rise), Math.cos(bearing) * Math.cos(rise));
}

/** Which sides of a point's surface the lamps shine on: 1 for its front and -1 for its back. */
function litSides(probe: Probe, sample: Sample, lamps: readonly Vec3[]): number[] {
  if (maxComponent(sample.facet.piece.appearance.emissive) > 0) return [1, -1];
  return lamps.flatMap((lamp) => {
    const toLamp = normalize(sub(lamp, sample.point));
    return probe.leave(sample, toLamp, undefined, SHORT_OF_LAMP * distance(lamp, sample.point))
      ? []
      : Math.sign(dot(sample.facet.normal, toLamp));
  });
}

/** The height that a picture of the model needs, but for perspective. */
function roomNeeded({ facets }: Probe, toEye: Vec3, aspect: number): number {
  const { bn, vn } = viewBasis({ eye: toEye, target: ZERO, up: vec3(0, 1, 0) });
  const span = (axis: Vec3): number => {
    const places = facets.map(({ corners }) => corners.map((corner) => dot(corner, axis)));
    return (
      places.reduce((most, each) => Math.max(most, ...each), -Infinity) -
      places.reduce((least, each) => Math.min(least, ...each), Infinity)
    );
  };
  return Math.max(span(bn) / aspect, span(vn));
}

/** `lamps` are where the light comes from, if it does not come from all round. */
export function bestSide(probe: Probe, aspect: number, lamps: readonly Vec3[], hasRooms: boolean): Outlook {
  const study = (weight: 'area' | 'detail'): { sample: Sample; lit: number[] }[] =>
    samplesOf(probe.facets, SAMPLES, weight).map((sample) => ({
      sample,
      lit: lamps.length > 0 ? litSides(probe, sample, lamps) : [1, -1],
    }));
  const [byArea, byDetail] = [study('area'), study('detail')];
  function outlook(side: Side, handicap: number): Outlook {
    const toEye = directionOf(side);
    const facing = ({ facet }: Sample): number => dot(facet.normal, toEye);
    const shown = ({ sample, lit }: (typeof byArea)[number]): number =>
      lit.includes(Math.sign(facing(sample))) ? 1 : IN_THE_DARK;
    const inSight = byDetail.filter(({ sample }) => probe.isVisible(sample, toEye));
    const area = sum(byArea, (each) =>
      probe.isVisible(each.sample, toEye) ? shown(each) * Math.abs(facing(each.sample)) : 0,
    );
    return {
      ...side,
      detail: inSight.length / SAMPLES,
      worth: (area * (PLAIN_VIEW + sum(inSight, shown) / SAMPLES)) / handicap,
    };
  }
  const usual = outlook(USUAL_SIDE, 1);
  const favoured = hasRooms ? [lamps.length > 0 ? STRAIGHT_ON : OVER_THE_WALLS] : [];
  const better = [...OTHER_SIDES, ...favoured]
    .flatMap(({ turn, elevation, handicap }) =>
      TURNS.map((more) => outlook({ turn: turn + more, elevation }, handicap * (more === 0 ? 1 : FRONT_BIAS))),
    )
    .filter(({ worth }) => worth > usual.worth);
  const filling = better.map((side) => side.worth / roomNeeded(probe, directionOf(side), aspect) ** 2);
  const best = better[filling.indexOf(Math.max(...filling))] ?? usual;
  // Straight on, side walls are edge-on, though nothing hides them.
  return { ...best, detail: Math.max(best.detail, usual.detail) };
}
