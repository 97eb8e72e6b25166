// The options that pose a model, and those that make a video of it.
import { OPTION_KINDS as KINDS } from '../../node/options/option-kinds.ts';
import { DEFAULT_FPS, TURNTABLE_SECONDS } from '../../scene/motion/video-frames.ts';
import { SWITCH } from './parse.ts';

export const POSE_FLAGS = {
  clip: { kind: KINDS.clip, help: 'Pose the model by a clip, as "raystep info" lists them' },
  time: { kind: KINDS.time, help: 'The moment in the clip, or where a video of it starts (0)' },
};

export const FPS_FLAG = { kind: KINDS.fps, help: `A video's frames a second (${DEFAULT_FPS})` };

export const VIDEO_FLAGS = {
  turntable: { kind: SWITCH, help: 'Go once round the vertical through the target' },
  cameraPath: { kind: SWITCH, help: "Go through a scene's saved views" },
  day: { kind: SWITCH, help: 'Run the sun of --sun from sunrise to sunset' },
  duration: { kind: KINDS.duration, help: `A video's length (its clip's, or ${TURNTABLE_SECONDS})` },
  fps: FPS_FLAG,
  frames: { kind: KINDS.frames, help: 'Only these, counted from 0, to share a video between machines' },
};
