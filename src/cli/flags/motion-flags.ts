// The options that pose a model, and those that make a video of it.
import { DEFAULT_FPS, MOST_FPS, TURNTABLE_SECONDS } from '../../scene/motion/video-frames.ts';
import { number, SWITCH, text, type ValueKind, type Values } from './parse.ts';

/** Counted from 0, with both ends included. */
export interface FrameRange {
  readonly first: number;
  readonly last: number;
}

const FRAME_RANGE: ValueKind<FrameRange> = {
  placeholder: 'FIRST-LAST',
  expected: 'a frame or a range of them, such as 0-23',
  parse(value) {
    const [, first, last = first] = /^\s*(\d{1,9})(?:\s*(?:[-–:]|\.\.)\s*(\d{1,9}))?\s*$/.exec(value) ?? [];
    return Number(first) <= Number(last) ? { first: Number(first), last: Number(last) } : undefined;
  },
};

export const POSE_FLAGS = {
  clip: { kind: text('NAME|INDEX'), help: 'Pose the model by a clip, as "raystep info" lists them' },
  time: { kind: number(0, 1e9, 'SECONDS'), help: 'The moment in the clip, or where a video of it starts (0)' },
};

export const FPS_FLAG = { kind: number(0.1, MOST_FPS, 'RATE'), help: `A video's frames a second (${DEFAULT_FPS})` };

export const VIDEO_FLAGS = {
  turntable: { kind: SWITCH, help: 'Go once round the vertical through the target' },
  duration: { kind: number(0.001, 1e6, 'SECONDS'), help: `A video's length (its clip's, or ${TURNTABLE_SECONDS})` },
  fps: FPS_FLAG,
  frames: { kind: FRAME_RANGE, help: 'Only these, counted from 0, to share a video between machines' },
};

export type PoseValues = Values<typeof POSE_FLAGS>;
