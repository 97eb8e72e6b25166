// Lays the options of a render over a scene document. What they leave unsaid stays as it is.
import type { Camera } from '../../camera/camera.ts';
import { IDENTITY, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { CLEAR_AIR, type Display, type SceneDocument } from '../../scene/document.ts';
import { UsageError } from '../../cli/flags/parse.ts';
import type { RenderValues } from '../../cli/flags/render-flags.ts';

/** `base`, with those of `changes` that are given. */
function overlay<T extends object>(base: T, changes: Partial<T>): T {
  return { ...base, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}

/** `fileToWorld` takes the coordinates that the options are given in to the document's. */
export function adjustCamera(camera: Camera, values: RenderValues, fileToWorld: Affine = IDENTITY): Camera {
  const { eye, target, up, fov, projection, aperture, focusDistance } = values;
  // A near plane belongs to the place that the camera had, and a shape to its angle.
  const { near, aspect, ...lens } = camera;
  return overlay<Camera>(lens, {
    near: eye ? undefined : near,
    aspect: fov === undefined ? aspect : undefined,
    eye: eye && transformPoint(fileToWorld, eye),
    target: target && transformPoint(fileToWorld, target),
    up: up && transformVector(fileToWorld, up),
    fov,
    projection,
    aperture,
    focusDistance,
  });
}

export function adjustDisplay(display: Display, { exposure, toneMap, denoise, noDenoise }: RenderValues): Display {
  return overlay(display, { exposure: exposure === 'auto' ? undefined : exposure, toneMap, denoise: noDenoise ? false : denoise });
}

/** All but the camera and the environment's source. */
export function adjustSettings(document: SceneDocument, values: RenderValues): SceneDocument {
  const { samples, bounces, seed, noiseTarget, timeLimit, suppressFireflies } = values;
  const glassBounces = values.glassBounces ?? (bounces === undefined ? undefined : 0);
  const caustics = values.noCaustics ? false : values.caustics;
  const fog = overlay(document.fog ?? CLEAR_AIR, { density: values.fog, color: values.fogColor, anisotropy: values.fogAnisotropy, height: values.fogHeight });
  if (fog.density === 0 && values.fog === undefined && (values.fogColor ?? values.fogAnisotropy ?? values.fogHeight) !== undefined) {
    throw new UsageError('The scene has no fog to change. Give it some with --fog DENSITY.');
  }
  return {
    ...document,
    objects: document.objects.map((object) => (object.kind === 'model' ? overlay(object, { smooth: values.smooth }) : object)),
    environment: overlay(document.environment, { rotation: values.envRotation, strength: values.envStrength }),
    background: { ...document.background, ...values.background },
    floor: overlay(document.floor, { kind: values.floor }),
    ...((document.fog || fog.density > 0) && { fog }),
    display: adjustDisplay(document.display, values),
    sampling: overlay(document.sampling, { samples, bounces, glassBounces, caustics, seed, noiseTarget, timeLimit, suppressFireflies }),
  };
}

/** `aspect` is the camera's, if it was composed for one. */
export function pictureSize({ width, height }: RenderValues, aspect = 4 / 3): { width: number; height: number } {
  const across = width ?? (height === undefined ? Math.round(800 * Math.min(aspect, 1)) : Math.max(Math.round(height * aspect), 1));
  if (across > LONGEST_SIDE) throw new UsageError(`A picture so high needs a --width too, of at most ${LONGEST_SIDE}.`);
  const down = height ?? Math.max(Math.round(across / aspect), 1);
  if (down > LONGEST_SIDE) throw new UsageError(`A picture so wide needs a --height too, of at most ${LONGEST_SIDE}.`);
  return { width: across, height: down };
}
