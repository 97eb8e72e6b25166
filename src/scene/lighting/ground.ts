// Stands a scene on its panorama's ground.
import type { Ground } from '../document.ts';
import type { Edit } from '../editing/edits.ts';

/** In heights of the panorama's camera: about 20 m, if that was at eye level. */
const USUAL_RADIUS = 12;

/** The ground is to be seen, and to take shadows. The panorama was photographed over the camera's target. */
export const standOnGround =
  (height: number, radius = USUAL_RADIUS * height): Edit =>
  (document) => {
    const ground: Ground = { center: document.camera.target, height, radius };
    return {
      ...document,
      environment: { ...document.environment, ground },
      background: { ...document.background, kind: 'environment' },
      floor: { ...document.floor, kind: 'shadow' },
    };
  };
