// What all handles share: following a pointer, and the shape of an arm.
import type { ComponentChildren, TargetedPointerEvent, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { degrees } from '../../../math/scalar.ts';
import { addScaled, vec2, type Vec2, type Vec3 } from '../../../math/vector.ts';
import type { SceneObject, Transform } from '../../../scene/document.ts';
import { history } from '../../state/scene.ts';
import { snapping } from '../handle-mode.ts';
import type { Line } from '../projection.ts';
import { projection } from '../stage-view.ts';

export const AXES = ['x', 'y', 'z'] as const;
/** In CSS pixels. An arm that points too nearly at the eye to be dragged is left out. */
export const REACH = 68;
const SHORTEST_ARM = 22;

export interface Pointer {
  readonly place: Vec2;
  readonly sight: Line;
  /** Rounds to a multiple of `step` if snapping is on. */
  snap(value: number, step: number): number;
}

/** Where a drag has brought the object, and how to say so. */
export interface Dragged {
  readonly change: Partial<Transform>;
  readonly readout?: string;
}

/** Given where a drag starts, returns what follows it. Either gives undefined where the pointer means nothing. */
export type Grab = (start: Pointer) => ((now: Pointer) => Dragged | undefined) | undefined;

export interface HandlesProps {
  readonly object: SceneObject;
  readonly center: Vec3;
  /** Called with undefined when the drag ends. */
  readonly onDrag: (dragged: Dragged | undefined) => void;
}

type HandleEvent = TargetedPointerEvent<SVGGElement>;

function pointerOf({ currentTarget, clientX, clientY, shiftKey }: HandleEvent): Pointer {
  const { left, top } = (currentTarget.ownerSVGElement ?? currentTarget).getBoundingClientRect();
  const place = vec2(clientX - left, clientY - top);
  const snaps = snapping.value !== shiftKey;
  return {
    place,
    sight: projection.value.lineOfSight(place),
    snap: (value, step) => (snaps ? Number((Math.round(value / step) * step).toPrecision(12)) : value),
  };
}

interface HandleProps extends Pick<HandlesProps, 'onDrag'> {
  readonly class: string;
  readonly title: string;
  readonly grab: Grab;
  readonly children: ComponentChildren;
}

/** Gives the picture a finger that came down on a handle, as if it had come down there. */
function passToPicture({ pointerId, pointerType, clientX, clientY }: PointerEvent): void {
  document
    .querySelector('.picture')
    ?.dispatchEvent(new PointerEvent('pointerdown', { pointerId, pointerType, clientX, clientY }));
}

interface Drag {
  readonly pointerId: number;
  readonly follow: ReturnType<Grab>;
  readonly listening: AbortController;
  last: PointerEvent;
}

export function Handle({ class: kind, title, grab, onDrag, children }: HandleProps): VNode {
  const drag = useRef<Drag | undefined>(undefined);
  useEffect(() => () => drag.current?.listening.abort(), []);

  function end(): void {
    drag.current?.listening.abort();
    drag.current = undefined;
    onDrag(undefined);
  }

  function press(event: HandleEvent): void {
    // Two fingers move the camera, wherever they land.
    if (event.pointerType === 'touch' && !event.isPrimary) return passToPicture(event);
    if (event.button !== 0 || drag.current) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { pointerId } = event;
    const started: Drag = { pointerId, follow: grab(pointerOf(event)), listening: new AbortController(), last: event };
    const before = history.peek();
    const yieldToPinch = (other: PointerEvent): void => {
      if (other.pointerType !== 'touch' || started.last.pointerType !== 'touch' || other.pointerId === pointerId)
        return;
      end();
      history.value = before;
      passToPicture(started.last);
    };
    drag.current = started;
    addEventListener('pointerdown', yieldToPinch, { capture: true, signal: started.listening.signal });
  }

  function move(event: HandleEvent): void {
    if (event.pointerId !== drag.current?.pointerId) return;
    drag.current.last = event;
    const dragged = drag.current.follow?.(pointerOf(event));
    if (dragged) onDrag(dragged);
  }

  function release({ pointerId, target, currentTarget }: HandleEvent): void {
    // A finger is first captured by the very shape that it touches, which then loses it to the group.
    if (pointerId === drag.current?.pointerId && target === currentTarget) end();
  }

  return (
    <g class={`handle ${kind}`} onPointerDown={press} onPointerMove={move} onLostPointerCapture={release}>
      <title>{title}</title>
      {children}
    </g>
  );
}

const TIPS = { arrow: 'v-4l12 5.25l-12 5.25v-4', block: 'v-3.75h10v10h-10v-3.75' };

export function Arm({
  center,
  direction,
  tip,
}: {
  readonly center: Vec3;
  readonly direction: Vec3;
  readonly tip: keyof typeof TIPS;
}): VNode | null {
  const view = projection.value;
  const [from, to] = [view.point(center), view.point(addScaled(center, direction, REACH * view.pixelSize(center)))];
  if (!from || !to) return null;
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  if (length < SHORTEST_ARM || length > 3 * REACH) return null;
  return (
    <g transform={`translate(${from.x} ${from.y}) rotate(${degrees(Math.atan2(to.y - from.y, to.x - from.x))})`}>
      <path class="reach" d={`M16 0H${length}`} />
      <path d={`M14 -1.25H${length - 10}${TIPS[tip]}H14z`} />
    </g>
  );
}

export function Knob({ center, square }: { readonly center: Vec3; readonly square?: boolean }): VNode | null {
  const place = projection.value.point(center);
  if (!place) return null;
  return (
    <g transform={`translate(${place.x} ${place.y})`}>
      <circle class="reach" r="4" />
      <rect x="-8" y="-8" width="16" height="16" rx={square ? 3 : 8} />
    </g>
  );
}
