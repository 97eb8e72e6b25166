// Light kept apart by where it came from. A kernel fills four images at most: the picture, and a bank of four groups.
import { loadPixel, type Pixels } from '../../math/records.ts';
import { add, addScaled, mul, vec3, vec4, ZERO, type Vec3, type Vec4 } from '../../math/vector.ts';

/** A colour for each of four light groups. Their numbers go with it as a `Vec4`. */
export interface Bank {
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
  readonly w: Vec3;
}

export const DARK_BANK: Bank = { x: ZERO, y: ZERO, z: ZERO, w: ZERO };

export const addBanks = (a: Bank, b: Bank): Bank => ({
  x: add(a.x, b.x),
  y: add(a.y, b.y),
  z: add(a.z, b.z),
  w: add(a.w, b.w),
});

export const tinted = ({ x, y, z, w }: Bank, tint: Vec3): Bank => ({
  x: mul(x, tint),
  y: mul(y, tint),
  z: mul(z, tint),
  w: mul(w, tint),
});

/** Adds the light to its group, if that is one of the bank's. */
export const credited = (bank: Bank, groups: Vec4, group: number, light: Vec3): Bank => ({
  x: addScaled(bank.x, light, group === groups.x ? 1 : 0),
  y: addScaled(bank.y, light, group === groups.y ? 1 : 0),
  z: addScaled(bank.z, light, group === groups.z ? 1 : 0),
  w: addScaled(bank.w, light, group === groups.w ? 1 : 0),
});

/** One image for each colour channel, with a group in each of its four places. */
export interface BankPixels {
  readonly red: Vec4;
  readonly green: Vec4;
  readonly blue: Vec4;
}

export interface BankImages {
  readonly red: Pixels;
  readonly green: Pixels;
  readonly blue: Pixels;
}

export const bankPixels = ({ x, y, z, w }: Bank): BankPixels => ({
  red: vec4(x.x, y.x, z.x, w.x),
  green: vec4(x.y, y.y, z.y, w.y),
  blue: vec4(x.z, y.z, z.z, w.z),
});

export function bankAt(images: BankImages, x: number, y: number): Bank {
  const red = loadPixel(images.red, x, y);
  const green = loadPixel(images.green, x, y);
  const blue = loadPixel(images.blue, x, y);
  return {
    x: vec3(red.x, green.x, blue.x),
    y: vec3(red.y, green.y, blue.y),
    z: vec3(red.z, green.z, blue.z),
    w: vec3(red.w, green.w, blue.w),
  };
}
