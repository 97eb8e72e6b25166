// Casts rays at a sketch. Its tree is made to be built quickly, as it serves only a few thousand rays.
import { radiusOf, type Bounds } from '../../math/bounds.ts';
import { addScaled, cross, dot, negate, sub, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../material.ts';
import type { Facet, Sample } from './sketch.ts';

export interface Contact {
  readonly facet: Facet;
  readonly distance: number;
}

interface Branch extends Bounds {
  readonly facets: readonly Facet[];
  /** Made when a ray first needs them; none for a leaf. */
  children?: readonly Branch[];
}

type Stops = (facet: Facet, distance: number) => boolean;

const LEAF_SIZE = 6;

function branchOf(facets: readonly Facet[]): Branch {
  const [min, max] = [
    { x: Infinity, y: Infinity, z: Infinity },
    { x: -Infinity, y: -Infinity, z: -Infinity },
  ];
  for (let corner = 0; corner < 3 * facets.length; corner++) {
    const { x, y, z } = facets[Math.floor(corner / 3)].corners[corner % 3];
    if (x < min.x) min.x = x;
    if (y < min.y) min.y = y;
    if (z < min.z) min.z = z;
    if (x > max.x) max.x = x;
    if (y > max.y) max.y = y;
    if (z > max.z) max.z = z;
  }
  return { min, max, facets, children: undefined };
}

/** Halves at the mean of the centres, along the first axis that parts them, longest first. */
function split({ facets, min: low, max: high }: Branch): Branch[] {
  if (facets.length <= LEAF_SIZE) return [];
  const size = sub(high, low);
  for (const axis of (['x', 'y', 'z'] as const).toSorted((a, b) => size[b] - size[a])) {
    const mean = facets.reduce((total, { center }) => total + center[axis], 0) / facets.length;
    const halves: [Facet[], Facet[]] = [[], []];
    for (const facet of facets) halves[Number(facet.center[axis] < mean)].push(facet);
    if (halves.every((half) => half.length > 0)) return halves.map(branchOf);
  }
  return [];
}

/** `inverse` holds the reciprocals of the ray's direction. */
function meetsBox({ min: low, max: high }: Bounds, origin: Vec3, inverse: Vec3, reach: number): boolean {
  const x0 = (low.x - origin.x) * inverse.x;
  const x1 = (high.x - origin.x) * inverse.x;
  const y0 = (low.y - origin.y) * inverse.y;
  const y1 = (high.y - origin.y) * inverse.y;
  const z0 = (low.z - origin.z) * inverse.z;
  const z1 = (high.z - origin.z) * inverse.z;
  return (
    Math.max(Math.min(x0, x1), Math.min(y0, y1), Math.min(z0, z1), 0) <=
    1.000001 * Math.min(Math.max(x0, x1), Math.max(y0, y1), Math.max(z0, z1), reach)
  );
}

/** Möller and Trumbore 1997. NaN for a miss. */
function distanceTo({ corners }: Facet, origin: Vec3, direction: Vec3): number {
  const first = sub(corners[1], corners[0]);
  const second = sub(corners[2], corners[0]);
  const offset = sub(origin, corners[0]);
  const p = cross(direction, second);
  const factor = 1 / dot(first, p);
  const u = dot(offset, p) * factor;
  if (!(u >= -1e-9 && u <= 1 + 1e-9)) return NaN;
  const q = cross(offset, first);
  const v = dot(direction, q) * factor;
  return v >= -1e-9 && u + v <= 1 + 1e-9 ? dot(second, q) * factor : NaN;
}

export const isClear = ({ transmission, alphaMode, alpha }: Material): boolean =>
  transmission > 0.5 || (alphaMode === 'blend' && alpha < 0.6);

/** Whether an eye that looks along `direction` is stopped by the facet. */
export const isSeenAlong = ({ piece: { appearance }, normal }: Facet, direction: Vec3): boolean =>
  appearance.doubleSided || dot(normal, direction) < 0;

export class Probe {
  readonly facets: readonly Facet[];
  readonly bounds: Bounds;
  /** A length that is nothing beside the model. */
  readonly hair: number;
  readonly #root: Branch;

  constructor(facets: readonly Facet[]) {
    this.facets = facets;
    this.#root = branchOf(facets);
    this.bounds = { min: this.#root.min, max: this.#root.max };
    this.hair = 1e-6 * radiusOf(this.bounds);
  }

  /** The nearest facet that is not clear and that `stops` the ray. */
  cast(origin: Vec3, direction: Vec3, stops: Stops = () => true, reach = Infinity): Contact | undefined {
    const inverse = { x: 1 / (direction.x || 1e-30), y: 1 / (direction.y || 1e-30), z: 1 / (direction.z || 1e-30) };
    let nearest: Contact | undefined;
    const pending = [this.#root];
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      if (!meetsBox(branch, origin, inverse, nearest?.distance ?? reach)) continue;
      branch.children ??= split(branch);
      if (branch.children.length > 0) {
        pending.push(branch.children[0], branch.children[1]);
        continue;
      }
      for (const facet of branch.facets) {
        const distance = distanceTo(facet, origin, direction);
        if (
          distance > 0 &&
          distance < (nearest?.distance ?? reach) &&
          !isClear(facet.piece.appearance) &&
          stops(facet, distance)
        )
          nearest = { facet, distance };
      }
    }
    return nearest;
  }

  /**
   * From a point of the surface. It meets a face that lies back to back with its own, but not the patches that overlap
   * there.
   */
  leave(
    { facet: own, point }: Sample,
    direction: Vec3,
    stops: Stops = () => true,
    reach = Infinity,
  ): Contact | undefined {
    const origin = addScaled(point, own.normal, this.hair);
    const isElsewhere = (facet: Facet, distance: number): boolean =>
      distance > facet.blur && (distance > 100 * this.hair || dot(facet.normal, own.normal) < 0);
    return this.cast(
      origin,
      direction,
      (facet, distance) => facet !== own && isElsewhere(facet, distance) && stops(facet, distance),
      reach,
    );
  }

  /** Whether nothing would hide the point from an eye that lies `reach` away, in the direction `toEye`. */
  isOpen(sample: Sample, toEye: Vec3, reach = Infinity): boolean {
    const gaze = negate(toEye);
    return !this.leave(sample, toEye, (facet) => isSeenAlong(facet, gaze), reach);
  }

  isVisible(sample: Sample, toEye: Vec3, reach = Infinity): boolean {
    return isSeenAlong(sample.facet, negate(toEye)) && this.isOpen(sample, toEye, reach);
  }
}
