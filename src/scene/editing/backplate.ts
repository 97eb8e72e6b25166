// Sets a scene on a photograph.
import { fovFor } from '../../camera/lens.ts';
import { zoom } from '../../camera/orbit.ts';
import { radians } from '../../math/scalar.ts';
import { LINEAR_OF_BYTE } from '../../math/srgb.ts';
import { addScaled, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Bitmap } from '../material.ts';
import type { ImageFile } from '../materials/scene-material.ts';
import type { Edit } from './edits.ts';

/** What a document takes from a photograph, besides the file. */
export interface PhotoFacts {
  readonly aspect: number;
  readonly mean: Vec3;
  readonly focalLength?: number;
}

const TEXELS_SAMPLED = 4096;

export function factsOf({ width, height, data, focalLength }: Bitmap & Pick<PhotoFacts, 'focalLength'>): PhotoFacts {
  let mean = ZERO;
  for (let index = 0; index < TEXELS_SAMPLED; index++) {
    const at = 4 * Math.floor(((index * Math.SQRT2) % 1) * width * height);
    const [red, green, blue] = [0, 1, 2].map((channel) => LINEAR_OF_BYTE[data[at + channel]]);
    mean = addScaled(mean, vec3(red, green, blue), 1 / TEXELS_SAMPLED);
  }
  return { aspect: width / height, mean, focalLength };
}

/** The frame takes its shape. With its lens, the camera moves in or out so that the subject keeps its size. */
export const onPhotograph =
  (photo: ImageFile, { aspect, mean, focalLength }: PhotoFacts): Edit =>
  (document) => {
    const { camera, floor } = document;
    const fov = focalLength ? fovFor(camera, aspect, focalLength) : camera.fov;
    const spread = (degrees: number): number => Math.tan(radians(degrees) / 2);
    return {
      ...document,
      camera: focalLength ? { ...zoom(camera, spread(camera.fov) / spread(fov)), fov } : camera,
      background: { ...document.background, kind: 'photo', photo, color: mean },
      // A solid floor would hide the photograph.
      floor: floor.kind === 'solid' ? { ...floor, kind: 'shadow' } : floor,
      output: { ...document.output, aspect },
    };
  };
