// Which of the triangles that a ray crosses count, and which of those comes first.
import { abs, maxComponent } from '../../math/vector.ts';
import { features } from '../features.ts';
import { BACK_FACE_BIAS, SEEN_BY } from '../layouts.ts';
import type { Ray } from './ray.ts';
import type { TriangleHit } from './triangle.ts';

/** As in `Place`. */
export interface Rank {
  readonly depth: number;
  readonly instance: number;
}

export interface Rules {
  /** For shadow rays: the first hit found on an opaque instance will do. */
  readonly anyOpaque: boolean;
  /** Camera rays pass through the backs of single-sided surfaces, as in glTF. */
  readonly fromCamera: boolean;
  /** Only hits that come after this one count. */
  readonly after: Rank;
}

/** As in `INSTANCE`. */
export interface Presence {
  readonly seenBy: number;
  readonly doubleSided: number;
  readonly opaque: number;
  readonly depthBias: number;
}

export interface Candidate extends TriangleHit {
  readonly instance: number;
  readonly triangle: number;
}

export interface Leader extends Rank {
  readonly triangle: number;
}

export interface Verdict {
  readonly leads: boolean;
  readonly depth: number;
  /** Whether the search may stop, if it leads. */
  readonly suffices: boolean;
}

/** Rounding in t grows with this. */
export const magnitudeAt = (ray: Ray, t: number): number => t + maxComponent(abs(ray.origin));

export const isHidden = (instance: Presence, fromCamera: boolean): boolean =>
  features.partlySeen && instance.seenBy === (fromCamera ? SEEN_BY.allButCamera : SEEN_BY.cameraOnly);

const comesAfter = (a: Rank, b: Rank, inATie: boolean): boolean =>
  a.depth > b.depth || (a.depth === b.depth && (a.instance > b.instance || (a.instance === b.instance && inATie)));

/** Ties go to the lower triangle and not to the first found, so the order of a search does not show. */
export function judge(ray: Ray, rules: Rules, instance: Presence, hit: Candidate, leader: Leader): Verdict {
  const behind = features.singleSided && instance.doubleSided === 0 && !hit.front;
  const depth = hit.t + magnitudeAt(ray, hit.t) * (behind ? BACK_FACE_BIAS : instance.depthBias);
  const rank = { depth, instance: hit.instance };
  const resumes = features.alpha || features.transmission || features.media || features.shells;
  const counts =
    hit.t > ray.tMin &&
    hit.t < ray.tMax &&
    !(behind && rules.fromCamera) &&
    (!resumes || comesAfter(rank, rules.after, false));
  return {
    leads: counts && comesAfter(leader, rank, leader.triangle > hit.triangle),
    depth,
    suffices: rules.anyOpaque && instance.opaque === 1,
  };
}
