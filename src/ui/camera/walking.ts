// A walk: where it starts, and what the pointer does during it.
import { effect } from '@preact/signals';
import type { Camera } from '../../camera/camera.ts';
import { lastOpen, walkAmong } from '../../camera/obstacles.ts';
import { destination, moveBy, step } from '../../camera/walk.ts';
import { mix, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { describeLamps } from '../../scene/opening/decisions.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { addObject } from '../../scene/editing/edits.ts';
import type { WalkGround } from '../../scene/views/walk-ground.ts';
import { tellDecisions } from '../notices/decided.ts';
import { dismiss, notify } from '../notices/toasts.ts';
import type { Moves } from '../orbit-controls.ts';
import { stageAspect } from '../stage/stage-view.ts';
import { liveView } from '../state/renderer.ts';
import { edit, endGesture, navigate, objects, settings, sitting } from '../state/scene.ts';
import { select } from '../state/selection.ts';
import { LOOKING } from './looking.ts';
import { listenForWalkKeys } from './walk-keys.ts';

export interface Walk {
  /** What drags, pinches and the wheel do meanwhile. */
  readonly moves: Moves;
  goTo(point: Vec3): void;
}

const HINT_TOPIC = 'walking';
const GLIDE_MS = 450;
/** The obstacles are found again once edits have paused for this long. */
const SETTLE_MS = 500;

/** What `stepIn` found, for the walk that it starts. */
let prepared: WalkGround | undefined;

/** From outside a building it goes in, and lights it if it is dark. */
export async function stepIn(): Promise<void> {
  const [scene, before] = [sitting.peek(), objects.peek()];
  const ground = await liveView().walkGround(stageAspect.peek());
  if (scene !== sitting.peek() || settings.camera.peek().walking) return;
  const { lamps } = ground;
  const camera = { ...ground.camera, walking: true };
  prepared = objects.peek() === before ? ground : undefined;
  const unlit = objects.peek();
  endGesture();
  edit('Walk', (document) => lamps.reduce<SceneDocument>((lit, lamp) => addObject(lamp)(lit), { ...document, camera }));
  if (lamps.length > 0) tellDecisions([describeLamps(lamps.length)], (document) => ({ ...document, objects: unlit }));
}

/** Any other move of the eye ends it, as does the walk's end. */
function glideTo(end: Vec3): void {
  const start = settings.camera.peek();
  const startedAt = performance.now();
  const duration = matchMedia('(prefers-reduced-motion: reduce)').matches ? 1 : GLIDE_MS;
  let last = start.eye;
  const frame = (): void => {
    const camera = settings.camera.peek();
    if (camera.eye !== last || !camera.walking) return;
    const time = Math.min((performance.now() - startedAt) / duration, 1);
    const moved = moveBy(camera, sub(mix(start.eye, end, time * (2 - time)), last));
    last = moved.eye;
    navigate(moved);
    if (time < 1) requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
}

function explain(): void {
  const byTouch = matchMedia('(pointer: coarse)').matches;
  notify({
    title: byTouch
      ? 'Drag to look around, and tap where to go.'
      : 'Drag to look around. Walk with W A S D, or click where to go.',
    topic: HINT_TOPIC,
  });
}

/** For a camera that is walking already. It lasts until `over` aborts. */
export async function beginWalk(over: AbortSignal): Promise<Walk> {
  const found = prepared;
  prepared = undefined;
  const survey = (): Promise<WalkGround> => liveView().walkGround(stageAspect.peek());
  let ground = found ?? (await survey());
  over.throwIfAborted();
  const { eyeHeight } = ground;

  function stride(camera: Camera, by: Vec3): Camera {
    const { eye } = camera;
    const wanted = sub(step(camera, by, ground.fence).eye, eye);
    return moveBy(camera, sub(walkAmong(ground.obstacles, eye, wanted, eyeHeight), eye));
  }

  let surveyed = objects.peek();
  const stopWatching = effect(() => {
    if (objects.value === surveyed) return undefined;
    surveyed = objects.value;
    // Should that fail, the last obstacles serve.
    const timer = setTimeout(
      () =>
        survey().then(
          (fresh) => (ground = fresh),
          () => undefined,
        ),
      SETTLE_MS,
    );
    return () => clearTimeout(timer);
  });
  const stopListening = listenForWalkKeys(eyeHeight, stride);
  over.addEventListener('abort', () => {
    stopWatching();
    stopListening();
    dismiss(HINT_TOPIC);
  });
  select(undefined);
  explain();

  return {
    moves: {
      turn: LOOKING.turn,
      slide: (camera, right, down) => stride(camera, vec3(-2 * eyeHeight * right, 0, 2 * eyeHeight * down)),
      zoom: (camera, factor) => stride(camera, vec3(0, 0, -2 * eyeHeight * Math.log(factor))),
    },
    goTo(point) {
      const { eye } = settings.camera.peek();
      glideTo(lastOpen(ground.obstacles, eye, destination(eye, point, eyeHeight)));
    },
  };
}
