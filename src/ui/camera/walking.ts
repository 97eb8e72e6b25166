// A walk: where it starts, and what the pointer does during it.
import type { Camera } from '../../camera/camera.ts';
import { destination, lookAround, moveBy, step } from '../../camera/walk.ts';
import { mix, sub, vec3, type Vec3 } from '../../math/vector.ts';
import { describeLamps } from '../../scene/opening/decisions.ts';
import type { LightObject, SceneDocument } from '../../scene/document.ts';
import { addObject } from '../../scene/editing/edits.ts';
import type { WalkStart } from '../../scene/views/scene-views.ts';
import { tellDecisions } from '../notices/decided.ts';
import { dismiss, notify } from '../notices/toasts.ts';
import type { Moves } from '../orbit-controls.ts';
import { stageAspect } from '../stage/stage-view.ts';
import { liveView } from '../state/renderer.ts';
import { edit, endGesture, navigate, objects, settings, sitting } from '../state/scene.ts';
import { select } from '../state/selection.ts';
import { listenForWalkKeys } from './walk-keys.ts';
import type { Walk } from './walk-mode.ts';

const HINT_TOPIC = 'walking';
const GLIDE_MS = 450;
/** The scene turns with a drag about as fast as the pointer moves, which is slower than an orbit. */
const LOOK_RATE = 0.3;

function movesAt({ eyeHeight, fence }: WalkStart): Moves {
  return {
    turn: (camera, right, down) => lookAround(camera, -LOOK_RATE * right, -LOOK_RATE * down),
    slide: (camera, right, down) => step(camera, vec3(-2 * eyeHeight * right, 0, 2 * eyeHeight * down), fence),
    zoom: (camera, factor) => step(camera, vec3(0, 0, -2 * eyeHeight * Math.log(factor)), fence),
  };
}

function enter(camera: Camera, lamps: readonly LightObject[]): void {
  const before = objects.value;
  endGesture();
  edit('Walk', (document) => lamps.reduce<SceneDocument>((lit, lamp) => addObject(lamp)(lit), { ...document, camera }));
  if (lamps.length > 0) tellDecisions([describeLamps(lamps.length)], (document) => ({ ...document, objects: before }));
}

/** Any other move of the camera ends it. */
function glideTo(end: Vec3): void {
  const start = settings.camera.peek();
  const startedAt = performance.now();
  const duration = matchMedia('(prefers-reduced-motion: reduce)').matches ? 1 : GLIDE_MS;
  let last = start.eye;
  const frame = (): void => {
    if (settings.camera.peek().eye !== last) return;
    const time = Math.min((performance.now() - startedAt) / duration, 1);
    const moved = moveBy(start, sub(mix(start.eye, end, time * (2 - time)), start.eye));
    last = moved.eye;
    navigate(moved);
    if (time < 1) requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
}

/** Resolves with the function that starts the walk, unless another scene has been opened meanwhile. */
export async function beginWalk(): Promise<(() => Walk) | undefined> {
  const scene = sitting.peek();
  const start = await liveView().startOfWalk(stageAspect.peek());
  const { camera, eyeHeight, lamps } = start;
  if (scene !== sitting.peek()) return undefined;
  return () => {
    select(undefined);
    if (lamps.length > 0 || JSON.stringify(camera) !== JSON.stringify(settings.camera.peek())) enter(camera, lamps);
    const byTouch = matchMedia('(pointer: coarse)').matches;
    notify({
      title: byTouch
        ? 'Drag to look around, and tap where to go.'
        : 'Drag to look around. Walk with W A S D, or click where to go.',
      topic: HINT_TOPIC,
    });
    const stopListening = listenForWalkKeys(start);
    return {
      moves: movesAt(start),
      goTo: (point) => glideTo(destination(settings.camera.peek().eye, point, eyeHeight)),
      end() {
        stopListening();
        dismiss(HINT_TOPIC);
      },
    };
  };
}
