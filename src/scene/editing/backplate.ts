// Sets a scene on a photograph.
import { fovFor } from '../../camera/lens.ts';
import { zoom } from '../../camera/orbit.ts';
import { radians } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import type { ImageFile } from '../materials/scene-material.ts';
import type { Edit } from './edits.ts';

/** What a document takes from a photograph, besides the file. */
export interface PhotoFacts {
  readonly aspect: number;
  readonly focalLength?: number;
}

export const factsOf = ({ width, height, focalLength }: Size & Pick<PhotoFacts, 'focalLength'>): PhotoFacts => ({
  aspect: width / height,
  focalLength,
});

/** The frame takes its shape. With its lens, the camera moves in or out so that the subject keeps its size. */
export const onPhotograph =
  (photo: ImageFile, { aspect, focalLength }: PhotoFacts): Edit =>
  (document) => {
    const { camera, floor } = document;
    const fov = focalLength ? fovFor(camera, aspect, focalLength) : camera.fov;
    const spread = (degrees: number): number => Math.tan(radians(degrees) / 2);
    return {
      ...document,
      camera: focalLength ? { ...zoom(camera, spread(camera.fov) / spread(fov)), fov } : camera,
      background: { ...document.background, kind: 'photo', photo },
      // A solid floor would hide the photograph.
      floor: floor.kind === 'solid' ? { ...floor, kind: 'shadow' } : floor,
      output: { ...document.output, aspect },
    };
  };
