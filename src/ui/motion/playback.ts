// Posing the timeline's model, by hand or as its clip plays.
import type { Pose } from '../../scene/document.ts';
import { changePose } from '../../scene/motion/change-pose.ts';
import { liveView } from '../state/renderer.ts';
import { edit, history } from '../state/scene.ts';
import { animated, playing } from './animated.ts';

export function stop(): void {
  playing.value = undefined;
}

export function setPose(pose: Pose | undefined): void {
  const now = animated.peek();
  if (now) edit('Pose', changePose(now.object.id, pose, now.info));
}

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);

/**
 * Keeps to the clock, and skips what the device has no time for. Anything else that changes the pose, such as an undo,
 * ends it.
 */
async function run(spell: object, start: Pose, duration: number): Promise<void> {
  const startedAt = performance.now();
  for (let pose = start; ;) {
    await liveView().ready();
    await nextFrame();
    const now = animated.peek();
    if (playing.peek() !== spell || now?.object.pose !== pose) return;
    pose = { clip: start.clip, time: (start.time + (performance.now() - startedAt) / 1000) % duration };
    // In place, or playing while the camera is moved would fill the history with steps.
    const { present } = history.peek();
    history.value = {
      ...history.peek(),
      present: { ...present, document: changePose(now.object.id, pose, now.info)(present.document) },
    };
  }
}

export function play(): void {
  const now = animated.peek();
  const start = { clip: 0, time: 0, ...now?.object.pose };
  const duration = now?.clips[start.clip]?.duration;
  if (!duration) return;
  const spell = (playing.value = {});
  setPose(start);
  // A scene that cannot be packed has its own notice.
  void run(spell, start, duration)
    .catch(() => undefined)
    .then(() => playing.peek() === spell && stop());
}
