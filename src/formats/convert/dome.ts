// Makes an environment of a file's dome light. An environment is level and untinted, so any other dome is painted anew.
import { determinant, invert, transformVector } from '../../math/matrix.ts';
import { clamp, degrees, fract, lerp } from '../../math/scalar.ts';
import { mul, normalize, vec3, type Vec3 } from '../../math/vector.ts';
import { paintPanorama } from '../../scene/lighting/equirectangular.ts';
import type { Dome, Panorama } from '../../scene/model.ts';
import { hashOf } from '../../scene/persistence/asset-hashes.ts';
import { InputError, LimitError } from '../errors.ts';
import { stemOf } from '../files/file-set.ts';
import { encodeExr } from '../images/write-image.ts';
import { readPanorama } from '../panoramas/read-panorama.ts';
import type { Reading } from '../reading/reading.ts';
import type { SourceDome } from '../source/light.ts';

const TALLEST = 2048;

/** Bilinear. The middle of the panorama lies along +Z. */
function radianceToward({ width, height, data }: Panorama, direction: Vec3): Vec3 {
  const x = (1.5 - Math.atan2(direction.x, direction.z) / (2 * Math.PI)) * width - 0.5;
  const y = clamp((Math.acos(clamp(direction.y, -1, 1)) / Math.PI) * height - 0.5, 0, height - 1);
  const channel = (k: number): number => {
    const texel = (row: number, column: number): number => data[3 * (row * width + (column % width)) + k];
    const along = (row: number): number => lerp(texel(row, Math.floor(x)), texel(row, Math.ceil(x)), fract(x));
    return lerp(along(Math.floor(y)), along(Math.ceil(y)), fract(y));
  };
  return vec3(channel(0), channel(1), channel(2));
}

/** Undefined, with a warning, if its panorama cannot be read. */
export async function domeOf(
  { color, panorama: file, placement }: SourceDome,
  reading: Reading,
): Promise<Dome | undefined> {
  if (!file) return { color };
  let panorama: Panorama;
  try {
    panorama = await readPanorama(file.name, file.bytes);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    reading.warn(`Left out the dome light's panorama ${error.message}.`);
    return undefined;
  }
  const isLevel = normalize(placement.y).y > 1 - 1e-6 && determinant(placement) > 0;
  if (isLevel && color.x === color.y && color.y === color.z) {
    const rotation = 360 * fract(-degrees(Math.atan2(placement.z.z, placement.z.x)) / 360);
    return { ...file, hash: await hashOf(file.bytes), rotation: Number(rotation.toFixed(3)), strength: color.x };
  }
  const toDome = invert(placement);
  const bytes = await encodeExr(
    paintPanorama(clamp(panorama.height, 16, TALLEST), (direction) =>
      mul(color, radianceToward(panorama, normalize(transformVector(toDome, direction)))),
    ),
  );
  return { name: `${stemOf(file.name)}.exr`, bytes, hash: await hashOf(bytes), rotation: 0, strength: 1 };
}
