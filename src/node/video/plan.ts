// Decides what a video shows: what moves, for how long, and from where.
import { isEmpty, union, type Bounds } from '../../math/bounds.ts';
import { addScaled, distance, max, min, normalize, sub } from '../../math/vector.ts';
import type { SceneAssets } from '../../scene/persistence/assets.ts';
import type { ModelObject, SceneDocument } from '../../scene/document.ts';
import { frameCamera } from '../../scene/views/framing.ts';
import { sweptBounds } from '../../scene/motion/posed-objects.ts';
import {
  DAY_SECONDS,
  DEFAULT_FPS,
  frameCount,
  LEG_SECONDS,
  MOST_FRAMES,
  turnedCamera,
  usualSeconds,
  type VideoPlan,
} from '../../scene/motion/video-frames.ts';
import { objectBounds } from '../../scene/opening/staging.ts';
import { UsageError } from '../errors.ts';
import { clipsOf, poseScene } from '../opening/choose-pose.ts';
import type { FrameRange, VideoOptions } from '../options/options.ts';

/** The directions from which a turntable is checked to hold the whole model. */
const BEARINGS = 24;

export interface PlannedVideo {
  /** Of frame 0. */
  readonly document: SceneDocument;
  readonly plan: VideoPlan;
  readonly range: FrameRange;
}

const modelsOf = ({ objects }: SceneDocument): ModelObject[] => objects.filter((object) => object.kind === 'model');

/**
 * A turntable holds the pose, unless it is given a clip and no time. Any other video plays the clips, from their start
 * unless it is given a time. With no clip to play, it is a turntable.
 */
export function planVideo(opened: SceneDocument, assets: SceneAssets, options: VideoOptions): PlannedVideo {
  const { clip, time, fps = DEFAULT_FPS, cameraPath, day } = options;
  const {
    views = [],
    environment: { source: sky },
  } = opened;
  if (cameraPath && options.turntable) throw new UsageError('Give --camera-path or --turntable, not both.');
  if (cameraPath && views.length < 2) throw new UsageError('--camera-path needs a scene with two or more saved views.');
  if (day && !(sky.kind === 'sky' && sky.place))
    throw new UsageError('--day needs a place and a date: give --sun LAT,LON,TIME.');
  const ownSeconds = cameraPath ? LEG_SECONDS * (views.length - 1) : day ? DAY_SECONDS : undefined;
  const hasClips = modelsOf(opened).some(({ source }) => clipsOf(assets.model(source)).length > 0);
  const wantsPlay = options.turntable || ownSeconds ? clip !== undefined && time === undefined : hasClips;
  const document =
    wantsPlay && clip === undefined && time === undefined ? poseScene(opened, assets, { time: 0 }) : opened;

  const lengths = modelsOf(document).map(({ source, pose }) => {
    const duration = (pose && clipsOf(assets.model(source))[pose.clip]?.duration) ?? 0;
    return duration > 0 ? duration - ((pose?.time ?? 0) % duration) : 0;
  });
  const playing = wantsPlay ? Math.max(0, ...lengths) : 0;
  const turntable = options.turntable ?? (playing === 0 && !ownSeconds);
  const frames = frameCount(options.duration ?? ownSeconds ?? usualSeconds(playing, turntable), fps);
  if (frames > MOST_FRAMES)
    throw new UsageError(
      `That would be ${frames.toLocaleString('en')} frames, and a video has at most ${MOST_FRAMES.toLocaleString('en')}.`,
    );
  const { first = 0, last = frames } = options.frames ?? {};
  if (first >= frames)
    throw new UsageError(`--frames starts at ${first}, but the video's frames are 0 to ${frames - 1}.`);
  return {
    document,
    plan: { frames, fps, plays: playing > 0, turntable, cameraPath, day },
    range: { first, last: Math.min(last, frames - 1) },
  };
}

const holds = (bounds: Bounds, { eye }: SceneDocument['camera']): boolean =>
  distance(eye, min(max(eye, bounds.min), bounds.max)) === 0;

/**
 * Backs a camera that nobody placed away from the model, until every frame holds all of it. A camera inside the model
 * stays there.
 */
export function framedThroughout({ document, plan }: PlannedVideo, assets: SceneAssets, aspect: number): SceneDocument {
  const [object] = modelsOf(document);
  const still = objectBounds(object, assets);
  const bounds = plan.plays ? union(still, sweptBounds(object, assets.model(object.source))) : still;
  if (isEmpty(bounds) || holds(still, document.camera)) return document;
  const bearings = Array.from({ length: plan.turntable ? BEARINGS : 1 }, (_, step) =>
    frameCamera(turnedCamera(document.camera, step / BEARINGS), bounds, aspect),
  );
  const range = Math.max(...bearings.map(({ eye, target }) => distance(eye, target)));
  const [{ eye, target }] = bearings;
  return {
    ...document,
    camera: { ...document.camera, target, eye: addScaled(target, normalize(sub(eye, target)), range) },
  };
}
