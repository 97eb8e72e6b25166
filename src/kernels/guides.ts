// What a pixel shows, apart from its light: the AOVs that guide the denoiser.
import { loadPixel, type Pixels } from '../math/records.ts';
import { clamp } from '../math/scalar.ts';
import { vec4, withW, xyz, type Vec3, type Vec4 } from '../math/vector.ts';

export interface Guides {
  /** Of the first surface that is not a clear mirror or glass, tinted by any passed on the way. White for the sky. */
  readonly albedo: Vec3;
  /** That surface's shading normal in the world; shorter where a pixel's samples disagree, zero for the sky. */
  readonly normal: Vec3;
  /** Along the camera ray to the very first surface; 0 for the sky. */
  readonly distance: number;
  /**
   * The luminance that the surface gives off, and that is found by aiming at a light from it; 0 unless it was asked
   * for.
   */
  readonly direct: number;
}

/** The albedo with the direct light, and the normal with the distance. */
export interface GuidePixels {
  readonly color: Vec4;
  readonly shape: Vec4;
}

export interface GuideImages {
  readonly color: Pixels;
  readonly shape: Pixels;
}

/** In place of the guides of a pixel that took no samples. */
export const UNTRACED: GuidePixels = { color: vec4(0, 0, 0, 0), shape: vec4(0, 0, 0, -1) };
export const isUntraced = (guides: Guides): boolean => guides.distance < 0;

export const guidePixels = ({ albedo, normal, distance, direct }: Guides): GuidePixels => ({
  color: withW(albedo, direct),
  shape: withW(normal, distance),
});

export function guidesAt(images: GuideImages, x: number, y: number): Guides {
  const color = loadPixel(images.color, x, y);
  const shape = loadPixel(images.shape, x, y);
  return { albedo: xyz(color), direct: color.w, normal: xyz(shape), distance: shape.w };
}

/** For kernels whose reach may pass the border. */
export const guidesNear = (images: GuideImages, x: number, y: number): Guides =>
  guidesAt(images, clamp(x, 0, images.color.width - 1), clamp(y, 0, images.color.height - 1));
