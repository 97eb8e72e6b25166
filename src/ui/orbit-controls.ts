// Orbit, pan and zoom by mouse, touch and keyboard. It needs no framework, so that any page can use it.
import type { Camera } from '../camera/camera.ts';
import { orbit, pan, zoom } from '../camera/orbit.ts';

/**
 * What a drag, a drag with two fingers or another button, and a pinch or the wheel do. The units are those of `orbit`,
 * `pan` and `zoom`.
 */
export interface Moves {
  readonly turn: typeof orbit;
  readonly slide: typeof pan;
  readonly zoom: typeof zoom;
}

export interface OrbitOptions {
  readonly getCamera: () => Camera;
  readonly setCamera: (camera: Camera) => void;
  /** Other moves, for as long as it returns any. */
  readonly getMoves?: () => Moves | undefined;
  /** Called for a press that ends where it began. */
  readonly onTap?: (clientX: number, clientY: number, withShift: boolean) => void;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

type Move = (camera: Camera, moves: Moves) => Camera;

const ORBITING: Moves = { turn: orbit, slide: pan, zoom };

/** CSS pixels that a press may wander and still be a tap. Fingers are less steady than mice. */
const TAP_SLOP = { mouse: 3, touch: 9 };
/** The turn for a drag across the element's shorter side. */
export const RADIANS_PER_SIDE = 1.2 * Math.PI;
const KEY_TURN = Math.PI / 36;
const KEY_PAN = 0.04;
const KEY_ZOOM = 1.12;
/** Pixels in each of a wheel event's units: pixel, line and page. */
const WHEEL_UNITS = [1, 32, 400];
const ARROWS: Readonly<Partial<Record<string, Point>>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const pointOf = (event: PointerEvent): Point => ({ x: event.clientX, y: event.clientY });
const gap = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

function keyMove({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): Move | undefined {
  if (ctrlKey || metaKey || altKey) return undefined;
  const arrow = ARROWS[key];
  if (arrow && shiftKey) return (camera, moves) => moves.slide(camera, arrow.x * KEY_PAN, arrow.y * KEY_PAN);
  if (arrow) return (camera, moves) => moves.turn(camera, arrow.x * KEY_TURN, arrow.y * KEY_TURN);
  if (key === '+' || key === '=') return (camera, moves) => moves.zoom(camera, 1 / KEY_ZOOM);
  if (key === '-' || key === '_') return (camera, moves) => moves.zoom(camera, KEY_ZOOM);
  return undefined;
}

function wheelMove({ deltaY, deltaMode, ctrlKey }: WheelEvent): Move {
  // A pinch on a trackpad arrives as small wheel steps with Ctrl held.
  const exponent = deltaY * WHEEL_UNITS[deltaMode] * (ctrlKey ? 0.01 : 0.0012);
  return (camera, moves) => moves.zoom(camera, Math.exp(Math.max(-0.5, Math.min(exponent, 0.5))));
}

/** `other` is a second finger, if one is down. */
function dragMove(event: PointerEvent, from: Point, other: Point | undefined, { width, height }: DOMRect): Move {
  const to = pointOf(event);
  const [right, down] = [to.x - from.x, to.y - from.y];
  if (other) {
    const pinch = Math.max(gap(from, other), 1) / Math.max(gap(to, other), 1);
    return (camera, moves) => moves.zoom(moves.slide(camera, right / 2 / height, down / 2 / height), pinch);
  }
  if (event.buttons > 1 || event.shiftKey) return (camera, moves) => moves.slide(camera, right / height, down / height);
  const rate = RADIANS_PER_SIDE / Math.min(width, height);
  return (camera, moves) => moves.turn(camera, right * rate, down * rate);
}

/** Makes `element` focusable and listens on it. Returns the function that stops listening. */
export function attachOrbitControls(
  element: HTMLElement,
  { getCamera, setCamera, getMoves, onTap }: OrbitOptions,
): () => void {
  const pointers = new Map<number, Point>();
  const listening = new AbortController();
  let dragging = false;

  function on<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void {
    element.addEventListener(type, listener, { signal: listening.signal, passive: false });
  }

  function apply(event: Event, move: Move | undefined): void {
    if (!move) return;
    event.preventDefault();
    setCamera(move(getCamera(), getMoves?.() ?? ORBITING));
  }

  on('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event));
    dragging = pointers.size > 1;
  });
  on('pointermove', (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    dragging ||= gap(from, pointOf(event)) > TAP_SLOP[event.pointerType === 'mouse' ? 'mouse' : 'touch'];
    if (!dragging) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, pointOf(event));
    apply(event, dragMove(event, from, other, element.getBoundingClientRect()));
  });
  on('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && !dragging && event.button === 0)
      onTap?.(event.clientX, event.clientY, event.shiftKey);
  });
  on('pointercancel', (event) => pointers.delete(event.pointerId));
  on('contextmenu', (event) => event.preventDefault());
  on('wheel', (event) => apply(event, wheelMove(event)));
  on('keydown', (event) => apply(event, keyMove(event)));

  element.style.touchAction = 'none';
  if (element.tabIndex < 0) element.tabIndex = 0;
  return () => listening.abort();
}
