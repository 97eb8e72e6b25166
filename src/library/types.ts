// The types that both halves of the library share. Public types import nothing from inside, so they can be published
// alone.

export type Backend = 'webgpu' | 'webgl2' | 'webasm' | 'cpu';

export type Point = readonly [x: number, y: number, z: number];

/** In the file's own axes and units. What is left out stays as it is. */
export interface CameraOptions {
  readonly eye?: Point;
  readonly target?: Point;
  readonly up?: Point;
  /** Vertical, in degrees. */
  readonly fov?: number;
}
