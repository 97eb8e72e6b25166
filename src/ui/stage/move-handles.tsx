// The handles that move the selected object: an arrow for each axis, and a disc that slides it over the ground.
import type { TargetedPointerEvent, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { degrees } from '../../math/scalar.ts';
import { add, addScaled, sub, vec2, vec3, type Vec3 } from '../../math/vector.ts';
import type { SceneObject } from '../../scene/document.ts';
import { changeTransform } from '../../scene/edits.ts';
import { edit } from '../state/scene.ts';
import { pointOnAxis, pointOnPlane } from './drag-geometry.ts';
import type { Line } from './projection.ts';
import { projection } from './stage-view.ts';

const AXES = { x: vec3(1, 0, 0), y: vec3(0, 1, 0), z: vec3(0, 0, 1) };
/** In CSS pixels. An arrow that points too nearly at the eye to be dragged is left out. */
const ARROW_LENGTH = 68;
const SHORTEST_ARROW = 22;

type Constraint = (sight: Line) => Vec3 | undefined;
type HandleEvent = TargetedPointerEvent<SVGGElement>;

function sightOf(event: HandleEvent): Line {
  const { left, top } = (event.currentTarget.ownerSVGElement ?? event.currentTarget).getBoundingClientRect();
  return projection.value.lineOfSight(vec2(event.clientX - left, event.clientY - top));
}

/** Seen from nearly level, the ground gives no depth to drag in, so the object slides across the view instead. */
function groundThrough(center: Vec3, { direction }: Line): Constraint {
  const normal = Math.abs(direction.y) > 0.1 ? AXES.y : { ...direction, y: 0 };
  return (sight) => pointOnPlane(sight, center, normal);
}

export function MoveHandles({ object, center }: { readonly object: SceneObject; readonly center: Vec3 }): VNode | null {
  const drag = useRef<((sight: Line) => void) | undefined>(undefined);
  const view = projection.value;
  const place = view.point(center);
  if (!place) return null;

  function grab(event: HandleEvent, constrain: Constraint): void {
    const start = constrain(sightOf(event));
    if (!start || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = (sight) => {
      const now = constrain(sight);
      if (now) edit('Move', changeTransform(object.id, { position: add(object.transform.position, sub(now, start)) }));
    };
  }

  const arrows = Object.entries(AXES).map(([name, direction]) => {
    const tip = view.point(addScaled(center, direction, ARROW_LENGTH * view.pixelSize(center))) ?? place;
    const length = Math.hypot(tip.x - place.x, tip.y - place.y);
    return (
      <g
        key={name}
        class={`handle along-${name}`}
        visibility={length < SHORTEST_ARROW ? 'hidden' : undefined}
        transform={`rotate(${degrees(Math.atan2(tip.y - place.y, tip.x - place.x))})`}
        onPointerDown={(event) => grab(event, (sight) => pointOnAxis(sight, { origin: center, direction }))}
      >
        <path class="reach" d={`M16 0H${length}`} />
        <path d={`M14 -1.25H${length - 10}v-4l12 5.25l-12 5.25v-4H14z`} />
      </g>
    );
  });

  return (
    <g
      transform={`translate(${place.x} ${place.y})`}
      onPointerMove={(event) => drag.current?.(sightOf(event))}
      onLostPointerCapture={() => (drag.current = undefined)}
    >
      {arrows}
      <g class="handle along-ground" onPointerDown={(event) => grab(event, groundThrough(center, sightOf(event)))}>
        <title>Drag to move</title>
        <circle class="reach" r="4" />
        <circle r="8" />
      </g>
    </g>
  );
}
