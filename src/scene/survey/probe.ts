// Casts rays at a sketch, long before the model itself has been packed.
import { centerOf, EMPTY_BOUNDS, radiusOf, union, type Bounds } from '../../math/bounds.ts';
import { BOX_FLOATS, buildBvh, type Bvh } from '../../math/bvh.ts';
import { addScaled, cross, dot, max, min, negate, sub, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../material.ts';
import type { Facet, Sample } from './sketch.ts';

export interface Contact {
  readonly facet: Facet;
  readonly distance: number;
}

type Stops = (facet: Facet, distance: number) => boolean;

/** Large leaves, as the tree serves only a few thousand rays. */
const TREE = { maxLeafSize: 8, stepCost: 4 };
/** As a share of the model's radius. */
const HAIR = 1e-6;
/** In hairs: a surface that is nearer than this touches. */
export const TOUCHING = 100;
/** How far beyond its edges a triangle still counts, so that none slips between two. */
const EDGE_SLACK = 1e-9;
/** With more transmission than this, or less opacity, one sees through a surface. */
const CLEAR = { transmission: 0.5, alpha: 0.6 };

const boxOf = ({ corners: [a, b, c] }: Facet): Bounds => ({ min: min(min(a, b), c), max: max(max(a, b), c) });

/** `inverse` holds the reciprocals of the ray's direction. */
function meetsBox(boxes: Float32Array, at: number, origin: Vec3, inverse: Vec3, reach: number): boolean {
  const x0 = (boxes[at] - origin.x) * inverse.x;
  const y0 = (boxes[at + 1] - origin.y) * inverse.y;
  const z0 = (boxes[at + 2] - origin.z) * inverse.z;
  const x1 = (boxes[at + 3] - origin.x) * inverse.x;
  const y1 = (boxes[at + 4] - origin.y) * inverse.y;
  const z1 = (boxes[at + 5] - origin.z) * inverse.z;
  return (
    Math.max(Math.min(x0, x1), Math.min(y0, y1), Math.min(z0, z1), 0) <=
    Math.min(Math.max(x0, x1), Math.max(y0, y1), Math.max(z0, z1), reach)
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
  if (!(u >= -EDGE_SLACK && u <= 1 + EDGE_SLACK)) return NaN;
  const q = cross(offset, first);
  const v = dot(direction, q) * factor;
  return v >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK ? dot(second, q) * factor : NaN;
}

export const isClear = ({ transmission, alphaMode, alpha }: Material): boolean =>
  transmission > CLEAR.transmission || (alphaMode === 'blend' && alpha < CLEAR.alpha);

/** Whether an eye that looks along `direction` is stopped by the facet. */
export const isSeenAlong = ({ piece: { appearance }, normal }: Facet, direction: Vec3): boolean =>
  appearance.doubleSided || dot(normal, direction) < 0;

export class Probe {
  readonly facets: readonly Facet[];
  readonly bounds: Bounds;
  /** A length that is nothing beside the model. */
  readonly hair: number;
  /** Its boxes are measured from the middle, or single precision would not do for a model that lies far off. */
  readonly #tree: Bvh | undefined;
  readonly #middle: Vec3;

  constructor(facets: readonly Facet[]) {
    const boxes = facets.map(boxOf);
    this.facets = facets;
    this.bounds = boxes.reduce(union, EMPTY_BOUNDS);
    this.hair = HAIR * radiusOf(this.bounds);
    this.#middle = centerOf(this.bounds);
    const floats = new Float32Array(BOX_FLOATS * boxes.length);
    for (const [index, box] of boxes.entries()) {
      const [low, high] = [sub(box.min, this.#middle), sub(box.max, this.#middle)];
      const { hair } = this;
      floats.set(
        [low.x - hair, low.y - hair, low.z - hair, high.x + hair, high.y + hair, high.z + hair],
        BOX_FLOATS * index,
      );
    }
    this.#tree = facets.length > 0 ? buildBvh(floats, TREE) : undefined;
  }

  /** The nearest facet that is not clear and that `stops` the ray. */
  cast(origin: Vec3, direction: Vec3, stops: Stops = () => true, reach = Infinity): Contact | undefined {
    if (!this.#tree) return undefined;
    const { boxes, first, count, order } = this.#tree;
    const from = sub(origin, this.#middle);
    const inverse = { x: 1 / (direction.x || 1e-30), y: 1 / (direction.y || 1e-30), z: 1 / (direction.z || 1e-30) };
    let nearest: Contact | undefined;
    const pending = [0];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (!meetsBox(boxes, BOX_FLOATS * node, from, inverse, nearest?.distance ?? reach)) continue;
      if (count[node] === 0) pending.push(first[node], first[node] + 1);
      for (let place = first[node]; place < first[node] + count[node]; place++) {
        const facet = this.facets[order[place]];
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
      distance > facet.blur && (distance > TOUCHING * this.hair || dot(facet.normal, own.normal) < 0);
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
