// Walking by the keyboard: the camera moves for as long as keys are held.
import type { Camera } from '../../camera/camera.ts';
import { lookAround } from '../../camera/walk.ts';
import { add4, normalize, scale, vec4, xyz, type Vec3, type Vec4 } from '../../math/vector.ts';
import { dialog } from '../state/layout.ts';
import { navigate, settings } from '../state/scene.ts';

/**
 * To the right, upwards, ahead, and turning to the right. Letters go by their place on the keyboard, whatever its
 * layout.
 */
const EFFORTS: Readonly<Partial<Record<string, Vec4>>> = {
  KeyW: vec4(0, 0, 1, 0),
  KeyS: vec4(0, 0, -1, 0),
  KeyA: vec4(-1, 0, 0, 0),
  KeyD: vec4(1, 0, 0, 0),
  KeyE: vec4(0, 1, 0, 0),
  KeyQ: vec4(0, -1, 0, 0),
  ArrowUp: vec4(0, 0, 1, 0),
  ArrowDown: vec4(0, 0, -1, 0),
  ArrowLeft: vec4(0, 0, 0, -1),
  ArrowRight: vec4(0, 0, 0, 1),
  PageUp: vec4(0, 1, 0, 0),
  PageDown: vec4(0, -1, 0, 0),
};

/** In eye heights, and in radians, a second. */
const PACE = { walk: 1, run: 3, turn: 1.4 };
/**
 * A key moves the camera as it goes down, so that the briefest press counts. A frame that was held up makes no leap.
 */
const SECONDS = { press: 0.05, longestFrame: 0.1 };

/** Letters are a field's while it has the focus, and arrows are any control's. */
function isForWalking({ code, target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (!EFFORTS[code] || ctrlKey || metaKey || altKey || dialog.peek() || !(target instanceof Element)) return false;
  return code.startsWith('Key')
    ? !target.matches('[type=text], select, textarea')
    : target.matches('body, .picture, .tools *');
}

/** Returns the function that stops listening. */
export function listenForWalkKeys(eyeHeight: number, stride: (camera: Camera, by: Vec3) => Camera): () => void {
  const held = new Set<string>();
  let running = false;
  let frame = 0;

  function move(codes: Iterable<string>, seconds: number): void {
    const effort = [...codes].flatMap((code) => EFFORTS[code] ?? []).reduce(add4);
    const turned = lookAround(settings.camera.peek(), effort.w * PACE.turn * seconds, 0);
    navigate(stride(turned, scale(normalize(xyz(effort)), eyeHeight * (running ? PACE.run : PACE.walk) * seconds)));
  }

  function keepMoving(since: number): void {
    frame = requestAnimationFrame(() => {
      const now = performance.now();
      if (held.size === 0) return;
      move(held, Math.min((now - since) / 1000, SECONDS.longestFrame));
      keepMoving(now);
    });
  }

  function press(event: KeyboardEvent): void {
    running = event.shiftKey;
    // While ⌘ is down, a Mac does not say when other keys go up.
    if (event.metaKey) held.clear();
    if (!isForWalking(event)) return;
    event.preventDefault();
    event.stopPropagation();
    if (held.has(event.code)) return;
    held.add(event.code);
    move([event.code], SECONDS.press);
    cancelAnimationFrame(frame);
    keepMoving(performance.now());
  }

  function release({ code, shiftKey }: KeyboardEvent): void {
    running = shiftKey;
    held.delete(code);
  }

  const listening = new AbortController();
  const { signal } = listening;
  addEventListener('keydown', press, { signal, capture: true });
  addEventListener('keyup', release, { signal, capture: true });
  addEventListener('blur', () => held.clear(), { signal });
  return () => {
    listening.abort();
    held.clear();
  };
}
