// Vectors as immutable records. Kernels use these too, so this file keeps to the kernel subset.

export interface Vec2 {
  readonly x: number;
  readonly y: number;
}

/** A point, a direction, or a linear Rec. 709 colour (x, y, z for red, green, blue). */
export interface Vec3 {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Vec4 {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;
}

export const vec2 = (x: number, y: number): Vec2 => ({ x, y });
export const vec3 = (x: number, y: number, z: number): Vec3 => ({ x, y, z });
export const vec4 = (x: number, y: number, z: number, w: number): Vec4 => ({ x, y, z, w });
export const splat = (value: number): Vec3 => vec3(value, value, value);
export const xyz = (v: Vec4): Vec3 => vec3(v.x, v.y, v.z);
export const withW = (v: Vec3, w: number): Vec4 => vec4(v.x, v.y, v.z, w);

export const ZERO = splat(0);
export const ONE = splat(1);

export const add = (a: Vec3, b: Vec3): Vec3 => vec3(a.x + b.x, a.y + b.y, a.z + b.z);
export const sub = (a: Vec3, b: Vec3): Vec3 => vec3(a.x - b.x, a.y - b.y, a.z - b.z);
export const mul = (a: Vec3, b: Vec3): Vec3 => vec3(a.x * b.x, a.y * b.y, a.z * b.z);
export const scale = (v: Vec3, s: number): Vec3 => vec3(v.x * s, v.y * s, v.z * s);
export const negate = (v: Vec3): Vec3 => vec3(-v.x, -v.y, -v.z);
export const abs = (v: Vec3): Vec3 => vec3(Math.abs(v.x), Math.abs(v.y), Math.abs(v.z));
export const min = (a: Vec3, b: Vec3): Vec3 => vec3(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.min(a.z, b.z));
export const max = (a: Vec3, b: Vec3): Vec3 => vec3(Math.max(a.x, b.x), Math.max(a.y, b.y), Math.max(a.z, b.z));

/** a + b s */
export const addScaled = (a: Vec3, b: Vec3, s: number): Vec3 => vec3(a.x + b.x * s, a.y + b.y * s, a.z + b.z * s);
export const mix = (a: Vec3, b: Vec3, t: number): Vec3 => addScaled(a, sub(b, a), t);

/** The sum of three vectors, weighted by the components of `weights`. */
export const combine = (a: Vec3, b: Vec3, c: Vec3, weights: Vec3): Vec3 =>
  addScaled(addScaled(scale(a, weights.x), b, weights.y), c, weights.z);

export const dot = (a: Vec3, b: Vec3): number => a.x * b.x + a.y * b.y + a.z * b.z;
export const cross = (a: Vec3, b: Vec3): Vec3 =>
  vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
export const length = (v: Vec3): number => Math.sqrt(dot(v, v));
export const distance = (a: Vec3, b: Vec3): number => length(sub(a, b));

/** The zero vector stays zero. */
export const normalize = (v: Vec3): Vec3 => scale(v, 1 / Math.max(length(v), 1e-30));

export const maxComponent = (v: Vec3): number => Math.max(v.x, Math.max(v.y, v.z));
export const luminance = (color: Vec3): number => 0.2126 * color.x + 0.7152 * color.y + 0.0722 * color.z;

export const add4 = (a: Vec4, b: Vec4): Vec4 => vec4(a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w);
export const scale4 = (v: Vec4, s: number): Vec4 => vec4(v.x * s, v.y * s, v.z * s, v.w * s);
export const mix4 = (a: Vec4, b: Vec4, t: number): Vec4 => add4(scale4(a, 1 - t), scale4(b, t));

export const min4 = (a: Vec4, b: Vec4): Vec4 =>
  vec4(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.min(a.z, b.z), Math.min(a.w, b.w));
export const max4 = (a: Vec4, b: Vec4): Vec4 =>
  vec4(Math.max(a.x, b.x), Math.max(a.y, b.y), Math.max(a.z, b.z), Math.max(a.w, b.w));
