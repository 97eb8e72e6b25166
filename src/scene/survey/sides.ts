// Chooses the side to look at a model from: the usual one, unless another shows far more.
import { degrees, radians } from '../../math/scalar.ts';
import { share, sum } from '../../math/statistics.ts';
import { dot, vec3, type Vec3 } from '../../math/vector.ts';
import type { Probe } from './probe.ts';
import { samplesOf } from './sketch.ts';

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
/** Each must show this many times as much as the usual side to be chosen. Only what cannot be seen otherwise is seen from below. */
const HANDICAPS = [{ elevation: USUAL_SIDE.elevation, handicap: 2 }, { elevation: 52, handicap: 2.1 }, { elevation: -40, handicap: 12 }];
const SAMPLES = 160;

/** From the model towards the eye. */
export function directionOf({ turn, elevation }: Side): Vec3 {
  const [bearing, rise] = [radians(USUAL_BEARING + turn), radians(elevation)];
  return vec3(Math.sin(bearing) * Math.cos(rise), Math.sin(rise), Math.cos(bearing) * Math.cos(rise));
}

export function bestSide(probe: Probe): Outlook {
  const [byArea, byDetail] = [samplesOf(probe.facets, SAMPLES), samplesOf(probe.facets, SAMPLES, 'detail')];
  function outlook(side: Side, handicap: number): Outlook {
    const toEye = directionOf(side);
    const area = sum(byArea, (sample) => (probe.isVisible(sample, toEye) ? Math.abs(dot(sample.facet.normal, toEye)) : 0)) / SAMPLES;
    const detail = share(byDetail, (sample) => probe.isVisible(sample, toEye));
    return { ...side, detail, worth: (area * (0.1 + detail)) / handicap };
  }
  const usual = outlook(USUAL_SIDE, 1);
  // Of sides that are much alike, the first wins.
  const others = HANDICAPS.flatMap(({ elevation, handicap }) => TURNS.map((turn) => outlook({ turn, elevation }, handicap * (turn === 0 ? 1 : 1.15))));
  return others.reduce((best, other) => (other.worth > best.worth ? other : best), usual);
}
