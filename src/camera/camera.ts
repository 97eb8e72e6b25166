// A camera as the user sets it.
import type { Vec2, Vec3 } from '../math/vector.ts';

export const PROJECTIONS = ['perspective', 'orthographic', 'panorama'] as const;

export interface Camera {
  readonly eye: Vec3;
  readonly target: Vec3;
  readonly up: Vec3;
  /**
   * An orthographic view is as tall as the perspective one is at the target. A panorama sees all round, and has no
   * lens.
   */
  readonly projection: (typeof PROJECTIONS)[number];
  /** Vertical, in degrees, over whole pixels. */
  readonly fov: number;
  /** The lens's radius; 0 is a pinhole. */
  readonly aperture: number;
  /** From the eye to the sharp plane, along the view direction; 0 keeps the target sharp. */
  readonly focusDistance: number;
  /**
   * The width / height that the view was composed for. A narrower picture shows more above and below, and so loses
   * nothing at the sides.
   */
  readonly aspect?: number;
  /** The camera sees nothing that is nearer than this along the view direction. */
  readonly near?: number;
  /** Slides the picture over the plane ahead, to the right and upwards, by shares of its width and height. */
  readonly shift?: Vec2;
  /** The camera does not tilt. It shifts to keep the target in the middle, and so verticals stay upright. */
  readonly level?: boolean;
  /** In the page, it turns about its eye and walks, and does not orbit its target. No picture depends on this. */
  readonly walking?: boolean;
}
