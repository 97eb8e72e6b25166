// Brings colours from the primaries and white that an OpenEXR file declares, such as ACES's, to Rec. 709.
import { invert, multiply, transformVector, type Affine } from '../../math/matrix.ts';
import { scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { viewOf } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';
import type { Attributes } from './header.ts';

/** CIE x and y of red, green, blue and white. */
const REC_709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];
const CIE_XYZ = [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3];

const columns = (x: Vec3, y: Vec3, z: Vec3): Affine => ({ x, y, z, translation: ZERO });
const scaled = (m: Affine, by: Vec3): Affine => columns(scale(m.x, by.x), scale(m.y, by.y), scale(m.z, by.z));

/** From XYZ to the cone responses in which the eye adapts to a white (Bradford's). */
const CONES = columns(vec3(0.8951, -0.7502, 0.0389), vec3(0.2664, 1.7135, -0.0685), vec3(-0.1614, 0.0367, 1.0296));

const whiteOf = ([x, y]: readonly number[]): Vec3 => vec3(x / y, 1, (1 - x - y) / y);
const isNear = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((value, i) => Math.abs(value - b[i]) < 1e-3);

function toXyz(space: readonly number[]): Affine {
  const [red, green, blue] = [0, 2, 4].map((at) => vec3(space[at], space[at + 1], 1 - space[at] - space[at + 1]));
  const primaries = columns(red, green, blue);
  return scaled(primaries, transformVector(invert(primaries), whiteOf(space.slice(6))));
}

function adaptation(from: readonly number[], to: readonly number[]): Affine {
  const [a, b] = [from, to].map((white) => transformVector(CONES, whiteOf(white)));
  return multiply(scaled(invert(CONES), vec3(b.x / a.x, b.y / a.y, b.z / a.z)), CONES);
}

/** Undefined if the colours are Rec. 709's already. What is neutral in the file stays neutral. */
export function toRec709(attributes: Attributes): Affine | undefined {
  const floats = (name: string, count: number): number[] | undefined => {
    const bytes = attributes.get(name)?.value;
    return bytes && Array.from({ length: count }, (_, i) => viewOf(bytes).getFloat32(4 * i, true));
  };
  const space = floats('chromaticities', 8);
  // Some writers leave the attribute in with nothing but zeros.
  if (!space?.some(Boolean) || isNear(space, REC_709)) return undefined;
  // XYZ is absolute: its white of equal parts is only a way to write the axes.
  const neutral = floats('adoptedNeutral', 2) ?? (isNear(space, CIE_XYZ) ? REC_709 : space).slice(6);
  const matrix = multiply(invert(toXyz(REC_709)), multiply(adaptation(neutral, REC_709.slice(6)), toXyz(space)));
  const { x, y, z } = transformVector(matrix, vec3(1, 1, 1));
  if (!Number.isFinite(x + y + z) || !(y > 0)) throw new InputError('its chromaticities describe no colour space');
  return matrix;
}
