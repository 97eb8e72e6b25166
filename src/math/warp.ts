// Continuous maps from the unit square, which keep well-spread points well spread. This file keeps to the kernel
// subset.
import { vec2, vec3, type Vec2, type Vec3 } from './vector.ts';

/**
 * Uniform on the unit disc (Shirley and Chiu 1997). The angle stays within ±π/4, where a short series gives its sine.
 */
export function squareToDisc(u: Vec2): Vec2 {
  const x = 2 * u.x - 1;
  const y = 2 * u.y - 1;
  const wide = Math.abs(x) > Math.abs(y);
  const radius = wide ? x : y;
  const angle = ((Math.PI / 4) * (wide ? y : x)) / (radius === 0 ? 1 : radius);
  const squared = angle * angle;
  const sine = angle * (1 - squared * (1 / 6 - squared * (1 / 120 - squared * (1 / 5040))));
  const across = radius * sine;
  const along = radius * Math.sqrt(1 - sine * sine);
  return wide ? vec2(along, across) : vec2(across, along);
}

/** Around +z, with density z / π. */
export function squareToCosineHemisphere(u: Vec2): Vec3 {
  const { x, y } = squareToDisc(u);
  return vec3(x, y, Math.sqrt(Math.max(1 - x * x - y * y, 0)));
}

/** Uniform on the part of the unit sphere above z = 1 - height, whose area is 2π height. */
export function squareToCap(u: Vec2, height: number): Vec3 {
  const { x, y } = squareToDisc(u);
  const drop = (x * x + y * y) * height;
  const stretch = Math.sqrt(Math.max(height * (2 - drop), 0));
  return vec3(x * stretch, y * stretch, 1 - drop);
}
