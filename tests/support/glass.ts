// Glass, water and the closed forms that go with them.
import { compose } from '../../src/math/matrix.ts';
import { splat, vec3, ZERO, type Vec3 } from '../../src/math/vector.ts';
import type { Material } from '../../src/scene/material.ts';
import { shapeMesh } from '../../src/scene/meshes/shapes.ts';
import { levelSquare, lightAt, type Thing } from './small-scenes.ts';

export const PANE: Partial<Material> = { transmission: 1, roughness: 0, specular: 1 };
export const solid = (ior = 1.5, more: Partial<Material> = {}): Partial<Material> => ({
  ...PANE,
  solid: true,
  ior,
  ...more,
});
export const tinted = (left: number): Partial<Material> => ({ attenuationColor: splat(left), attenuationDistance: 1 });

export function slab(bottom: number, top: number, material: Partial<Material>, reach = 30): Thing {
  return {
    mesh: shapeMesh('box'),
    material,
    placements: [compose(vec3(0, (bottom + top) / 2, 0), ZERO, vec3(2 * reach, top - bottom, 2 * reach))],
  };
}

export function globe(center: Vec3, radius: number, material: Partial<Material>): Thing {
  return { mesh: shapeMesh('sphere'), material, placements: [compose(center, ZERO, splat(2 * radius))] };
}

/** Dark, so that light which leaves it and comes back hardly counts. */
export const ALBEDO = 0.01;
export const GROUND: Thing = { mesh: levelSquare(20), material: { baseColor: splat(ALBEDO) } };

/** `angle` is from the vertical, and the light travels towards +X. */
export const sunAt = (angle: number) =>
  lightAt(ZERO, vec3(Math.sin(angle), -Math.cos(angle), 0), { type: 'directional' });

/** Straight down from a height, at a square of the ground. */
export const above = (height: number, side: number, x = 0) =>
  ({
    eye: vec3(x, height, 0),
    target: vec3(x, 0, 0),
    up: vec3(0, 0, -1),
    projection: 'orthographic',
    fov: (360 / Math.PI) * Math.atan(side / 2 / height),
  }) as const;

/** From Snell's and Fresnel's laws in their sine and tangent form, which the kernels do not use. */
export function reflectance(angle: number, ior: number): number {
  const inner = Math.asin(Math.sin(Math.max(angle, 1e-4)) / ior);
  const [difference, sum] = [Math.max(angle, 1e-4) - inner, Math.max(angle, 1e-4) + inner];
  return ((Math.sin(difference) / Math.sin(sum)) ** 2 + (Math.tan(difference) / Math.tan(sum)) ** 2) / 2;
}

/** What a pile of clear interfaces lets through head-on (Stokes). */
export const throughPile = (...ratios: number[]): number =>
  1 / (1 + ratios.reduce((sum, ratio) => sum + 1 / (1 - reflectance(0, ratio)) - 1, 0));
