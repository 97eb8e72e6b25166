// Rays, and what they hit.
import { ZERO, type Vec3 } from '../../math/vector.ts';
import { NONE } from '../layouts.ts';

/** Stands for infinity, which shaders cannot be trusted with. */
export const FAR = 1e30;

/** The points origin + t direction, for tMin < t < tMax. */
export interface Ray {
  readonly origin: Vec3;
  readonly direction: Vec3;
  readonly tMin: number;
  readonly tMax: number;
}

/** A point of a triangle of an instance. */
export interface MeshPoint {
  readonly instance: number;
  readonly triangle: number;
  /** The weights of the triangle's three corners. */
  readonly weights: Vec3;
}

/** A place in the order of a ray's hits, which is by depth and then by instance. */
export interface Place {
  readonly t: number;
  /** t, pushed back by a few roundings, so that faces in one plane come in the same order wherever they are hit. */
  readonly depth: number;
  readonly instance: number;
}

export interface Hit extends MeshPoint, Place {
  readonly found: boolean;
  /** Whether the ray met the triangle's front. */
  readonly front: boolean;
  /** Boxes and triangles tested on the way. */
  readonly cost: number;
}

export const RAY_START: Place = { t: 0, depth: 0, instance: NONE };
export const NO_HIT: Hit = {
  found: false,
  t: FAR,
  depth: FAR,
  instance: NONE,
  triangle: 0,
  weights: ZERO,
  front: true,
  cost: 0,
};

export const placeOf = ({ t, depth, instance }: Place): Place => ({ t, depth, instance });
export const rayFrom = (origin: Vec3, direction: Vec3): Ray => ({ origin, direction, tMin: 0, tMax: FAR });
