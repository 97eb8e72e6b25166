// What the gallery's scenes are put together from.
import type { Camera } from '../../camera/camera.ts';
import { mix, splat, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type Sampling, type Shape, type ShapeObject } from '../document.ts';
import { DEFAULT_FACTORS } from '../material.ts';
import type { SceneMaterial } from '../materials/scene-material.ts';

export type Finish = Partial<SceneMaterial>;

export const matte = (baseColor: Vec3): Finish => ({ baseColor, specular: 0 });
export const glaze = (baseColor: Vec3, roughness = 0.12): Finish => ({ baseColor, roughness });
export const metal = (baseColor: Vec3, roughness: number): Finish => ({ baseColor, metallic: 1, roughness });
export const glow = (emissive: Vec3, emissiveStrength: number): Finish => ({
  ...matte(ZERO),
  emissive,
  emissiveStrength,
});
export const GLASS: Finish = { transmission: 1, solid: true, roughness: 0 };
export const GOLD = vec3(1, 0.67, 0.24);

/**
 * Glass and polished metal throw sparks that take hundreds of samples to settle, so the gallery accepts a little bias
 * to be rid of them.
 */
export const SHOWCASE_SAMPLING: Sampling = { ...EMPTY_DOCUMENT.sampling, suppressFireflies: true };

/** A gem lies on a pavilion facet when tilted this many degrees about X. */
const GEM_TILT = 40.7;

/** How far below its centre a shape of size 1 touches the ground. */
const UNDERSIDE: Partial<Record<Shape, number>> = { torus: 0.14, knot: 0.417, gem: 0.2312, plane: 0 };

export function placed(
  name: string,
  shape: Shape,
  position: Vec3,
  scale: Vec3,
  finish: Finish,
  rotation = ZERO,
): ShapeObject {
  const id = name.toLowerCase().replaceAll(' ', '-');
  return {
    kind: 'shape',
    id,
    name,
    visible: true,
    shape,
    transform: { position, rotation, scale },
    material: { ...DEFAULT_FACTORS, ...finish },
  };
}

/** A shape at rest on the point `foot`, turned by `turn` degrees about the vertical. */
export function standing(
  name: string,
  shape: Shape,
  foot: Vec3,
  size: number | Vec3,
  finish: Finish,
  turn = 0,
): ShapeObject {
  const scale = typeof size === 'number' ? splat(size) : size;
  const center = vec3(foot.x, foot.y + scale.y * (UNDERSIDE[shape] ?? 0.5), foot.z);
  return placed(name, shape, center, scale, finish, vec3(shape === 'gem' ? GEM_TILT : 0, turn, 0));
}

/** A box between two corners. */
export const block = (name: string, low: Vec3, high: Vec3, finish: Finish): ShapeObject =>
  placed(name, 'box', mix(low, high, 0.5), sub(high, low), finish);

export const lookingAt = (target: Vec3, eye: Vec3, fov: number, aperture = 0): Camera => ({
  ...EMPTY_DOCUMENT.camera,
  eye,
  target,
  fov,
  aperture,
});
