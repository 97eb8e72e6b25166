// Lays the options of a render over a scene document. What they leave unsaid stays as it is.
import type { Camera } from '../../camera/camera.ts';
import { shapeFor } from '../../camera/viewport.ts';
import { IDENTITY, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { CLEAR_AIR, type Display, type Floor, type SceneDocument } from '../../scene/document.ts';
import { UsageError } from '../errors.ts';
import type { CameraOptions, DisplayOptions, SceneOptions, SizeOptions } from '../options/options.ts';

/** `base`, with those of `changes` that are given. */
function overlay<T extends object>(base: T, changes: Partial<T>): T {
  return { ...base, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}

/** `fileToWorld` takes the coordinates that the options are given in to the document's. */
export function adjustCamera(camera: Camera, options: CameraOptions, fileToWorld: Affine = IDENTITY): Camera {
  const { eye, target, up, fov, projection, aperture, focusDistance, shift, level } = options;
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
    shift,
    level,
  });
}

export function adjustDisplay(display: Display, options: DisplayOptions): Display {
  const { exposure, toneMap, denoise, whiteBalance: kelvin, contrast, saturation, bloom, vignette } = options;
  const whiteBalance = kelvin === undefined ? undefined : { kelvin, tint: 0 };
  return overlay(display, {
    exposure: exposure === 'auto' ? undefined : exposure,
    toneMap,
    denoise,
    whiteBalance,
    contrast,
    saturation,
    bloom,
    vignette,
  });
}

function adjustFloor(floor: Floor, options: SceneOptions): Floor {
  const { shadowStrength: shadow, shadowFade: fade, reflection, reflectionBlur: blur } = options;
  const needsCatcher = fade === true || (shadow ?? reflection ?? blur) !== undefined;
  if (needsCatcher && (options.floor ?? 'shadow') !== 'shadow')
    throw new UsageError(`--floor ${options.floor} has no shadow or reflection to change: use --floor shadow.`);
  return overlay(floor, { kind: needsCatcher ? 'shadow' : options.floor, shadow, fade, reflection, blur });
}

/** All but the camera and the environment's source. */
export function adjustSettings(document: SceneDocument, options: SceneOptions): SceneDocument {
  const { samples, bounces, caustics, seed, noiseTarget, timeLimit, suppressFireflies } = options;
  const glassBounces = options.glassBounces ?? (bounces === undefined ? undefined : 0);
  const fog = overlay(document.fog ?? CLEAR_AIR, {
    density: options.fog,
    color: options.fogColor,
    anisotropy: options.fogAnisotropy,
    height: options.fogHeight,
  });
  if (
    fog.density === 0 &&
    options.fog === undefined &&
    (options.fogColor ?? options.fogAnisotropy ?? options.fogHeight) !== undefined
  ) {
    throw new UsageError('The scene has no fog to change. Give it some with --fog DENSITY.');
  }
  return {
    ...document,
    objects: document.objects.map((object) =>
      object.kind === 'model' ? overlay(object, { smooth: options.smooth }) : object,
    ),
    environment: overlay(document.environment, { rotation: options.envRotation, strength: options.envStrength }),
    background: { ...document.background, ...options.background },
    floor: adjustFloor(document.floor, options),
    ...((document.fog || fog.density > 0) && { fog }),
    display: adjustDisplay(document.display, options),
    sampling: overlay(document.sampling, {
      samples,
      bounces,
      glassBounces,
      caustics,
      seed,
      noiseTarget,
      timeLimit,
      suppressFireflies,
    }),
  };
}

/** What is not given suits the scene's frame, or else its camera. */
export function pictureSize({ width, height }: SizeOptions, scene?: SceneDocument): { width: number; height: number } {
  const { aspect: frame, longSide = 800 } = scene?.output ?? {};
  const own = scene && shapeFor(scene.camera);
  const aspect = (scene?.camera.projection === 'panorama' ? own : (frame ?? own)) ?? 4 / 3;
  const across =
    width ?? Math.max(Math.round(height === undefined ? longSide * Math.min(aspect, 1) : height * aspect), 1);
  if (across > LONGEST_SIDE) throw new UsageError(`A picture so high needs a --width too, of at most ${LONGEST_SIDE}.`);
  const down = height ?? Math.max(Math.round(across / aspect), 1);
  if (down > LONGEST_SIDE) throw new UsageError(`A picture so wide needs a --height too, of at most ${LONGEST_SIDE}.`);
  return { width: across, height: down };
}
