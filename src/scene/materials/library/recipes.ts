// What the library's materials are made from.
import { linearOf } from '../../../math/srgb.ts';
import { vec3, ZERO, type Vec3 } from '../../../math/vector.ts';
import type { PatternKind } from '../pattern.ts';
import type { SceneMaterial } from '../scene-material.ts';

export type Recipe = Partial<SceneMaterial>;
/** Recipes by name. */
export type Shelf = Readonly<Record<string, Recipe>>;

/** A colour that was chosen by eye. Measured ones are written as linear triples. */
export const srgb = (hex: number): Vec3 =>
  vec3(linearOf((hex >> 16) / 255), linearOf(((hex >> 8) & 255) / 255), linearOf((hex & 255) / 255));

export const dielectric = (baseColor: Vec3, roughness: number, more?: Recipe): Recipe => ({
  baseColor,
  roughness,
  ...more,
});
export const metal = (baseColor: Vec3, roughness: number, more?: Recipe): Recipe =>
  dielectric(baseColor, roughness, { metallic: 1, ...more });

/** The pattern's colour and roughness are the base's unless they are given. */
export function patterned(
  base: Recipe,
  kind: PatternKind,
  millimeters: number,
  relief: number,
  color = base.baseColor ?? ZERO,
  roughness = base.roughness ?? 1,
): Recipe {
  return { ...base, pattern: { kind, size: millimeters / 1000, rotation: ZERO, color, roughness, relief } };
}

/** The same finish in several colours. `#` in the name stands for each one's. */
export const inColors = (
  name: string,
  colors: Readonly<Record<string, number>>,
  make: (color: Vec3) => Recipe,
): Shelf =>
  Object.fromEntries(Object.entries(colors).map(([color, hex]) => [name.replace('#', color), make(srgb(hex))]));

export const CLEAR: Recipe = { transmission: 1, solid: true, roughness: 0 };

/** `reach` is how far each colour goes between particles, in an object of size 1. */
export function cloudy(scatterColor: Vec3, reach: Vec3, skin: Recipe): Recipe {
  const attenuationDistance = Math.min(reach.x, reach.y, reach.z);
  const left = (distance: number): number => Math.exp(-attenuationDistance / distance);
  const attenuationColor = vec3(left(reach.x), left(reach.y), left(reach.z));
  return { solid: true, scatterColor, attenuationColor, attenuationDistance, ...skin };
}
