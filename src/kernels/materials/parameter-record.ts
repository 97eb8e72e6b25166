// A material's parameters at one point, as textures, patterns and decals leave them.
import { vec3, type Vec3 } from '../../math/vector.ts';
import type { MaterialRecord } from './layout.ts';

export interface Parameters extends MaterialRecord {
  /** In the surface's tangent frame, and not of unit length. */
  readonly mappedNormal: Vec3;
  readonly mappedCoatNormal: Vec3;
  /** In the world, from what needs no tangents: added to the base's normal and the coat's. */
  readonly lean: Vec3;
  readonly coatLean: Vec3;
  /** In the world: the way that a pattern's scratches or fibres run, or zero. */
  readonly grain: Vec3;
  /** Scales the colour of the medium within, for a path that goes in here. */
  readonly mediumTint: Vec3;
}

export type Writable<T> = { -readonly [Name in keyof T]: T[Name] };

export const UNTILTED = vec3(0, 0, 1);
