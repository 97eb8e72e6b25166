// Rays, and what they hit.
import type { Vec3 } from '../../math/vector.ts';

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

export interface Hit extends MeshPoint {
  readonly found: boolean;
  readonly t: number;
  /** Boxes and triangles tested on the way. */
  readonly cost: number;
}

export const rayFrom = (origin: Vec3, direction: Vec3): Ray => ({ origin, direction, tMin: 0, tMax: FAR });
