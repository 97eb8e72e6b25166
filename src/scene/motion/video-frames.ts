// A video as a run of documents, one a frame. Each depends only on its number, so frames can be made in any order and
// on any machine.
import type { Camera } from '../../camera/camera.ts';
import { compose, transformVector } from '../../math/matrix.ts';
import { lerp } from '../../math/scalar.ts';
import { add, ONE, sub, vec3, ZERO } from '../../math/vector.ts';
import type { ModelObject, SceneDocument } from '../document.ts';
import { changeModel } from '../editing/edits.ts';
import { daylightOf, sunlitBy } from '../lighting/sun.ts';
import { goToView } from '../views/views.ts';
import { alongViews } from './camera-path.ts';
import { changePose, type CameraRig } from './change-pose.ts';

export const MOST_FRAMES = 100_000;
export const MOST_FPS = 240;
export const DEFAULT_FPS = 24;
export const TURNTABLE_SECONDS = 4;
export const DAY_SECONDS = 8;
/** From one view to the next. */
export const LEG_SECONDS = 3;

export interface VideoPlan {
  readonly frames: number;
  readonly fps: number;
  /** The camera goes once round the vertical through its target. */
  readonly turntable: boolean;
  /** Each posed model plays its clip on from its pose, and starts again at the end. */
  readonly plays: boolean;
  /** The camera goes through the saved views, of which there must be two or more. */
  readonly cameraPath?: boolean;
  /** The sun goes from sunrise to sunset, if the sky has a place. */
  readonly day?: boolean;
}

export const frameCount = (seconds: number, fps: number): number => Math.max(Math.round(seconds * fps), 1);

/** A turntable of a clip takes whole plays of it, so that the video loops. `clipSeconds` is 0 if none plays. */
export function usualSeconds(clipSeconds: number, turntable: boolean): number {
  if (clipSeconds === 0) return TURNTABLE_SECONDS;
  return turntable ? Math.ceil(TURNTABLE_SECONDS / clipSeconds) * clipSeconds : clipSeconds;
}

/** The scene seems to turn counter-clockwise, seen from above. */
export function turnedCamera(camera: Camera, turns: number): Camera {
  const turn = compose(ZERO, vec3(0, -360 * turns, 0), ONE);
  return {
    ...camera,
    eye: add(camera.target, transformVector(turn, sub(camera.eye, camera.target))),
    up: transformVector(turn, camera.up),
  };
}

/**
 * The seed, the exposure and the number of samples are those of the first frame throughout. So what holds still gets
 * the same noise, and the denoiser does the same to it, in every frame. A time limit would break that, and is dropped.
 */
export function frameDocument(
  first: SceneDocument,
  plan: VideoPlan,
  frame: number,
  rigOf: (object: ModelObject) => CameraRig,
): SceneDocument {
  let document = { ...first, sampling: { ...first.sampling, timeLimit: 0 } };
  for (const object of plan.plays ? first.objects : []) {
    if (object.kind !== 'model' || !object.pose) continue;
    const rig = rigOf(object);
    const duration = rig.motion?.clips[object.pose.clip]?.duration;
    if (duration)
      document = changePose(
        object.id,
        { ...object.pose, time: (object.pose.time + frame / plan.fps) % duration },
        rig,
      )(document);
  }
  const opened = (1 - Math.cos((2 * Math.PI * frame) / plan.frames)) / 2;
  for (const object of first.objects)
    if (object.kind === 'model' && object.playsExplosion && object.explode)
      document = changeModel(object.id, ({ explode = 0 }) => ({ explode: opened * explode }))(document);
  const share = frame / Math.max(plan.frames - 1, 1);
  const { source } = first.environment;
  if (plan.day && source.kind === 'sky' && source.place)
    document = sunlitBy(source.place, lerp(...daylightOf(source.place), share))(document);
  if (plan.cameraPath && first.views)
    document = goToView(alongViews(first.views, share, first.display.exposure))(document);
  return plan.turntable && frame > 0
    ? { ...document, camera: turnedCamera(document.camera, frame / plan.frames) }
    : document;
}
