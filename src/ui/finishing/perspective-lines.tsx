// Two pairs of lines to lay along a photograph's level edges. The camera follows them.
import type { TargetedPointerEvent, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { matchedCamera, type Pair } from '../../camera/vanishing-points.ts';
import { clamp } from '../../math/scalar.ts';
import { add, scale, vec2, vec3, type Vec2 } from '../../math/vector.ts';
import '../stage/handles/handles.css';
import { viewHeight } from '../stage/projection.ts';
import { projection, stageAspect, stageSize } from '../stage/stage-view.ts';
import { edit, settings } from '../state/scene.ts';

/** In CSS pixels: how near the picture's edge an end may go. */
const INSET = 6;
/** The ends of a level square's sides, stopping short of its corners: two along X, then two along Z. */
const SQUARE = [-1, 1]
  .flatMap((z) => [-0.7, 0.7].map((x) => vec3(x, 0, z)))
  .concat([-1, 1].flatMap((x) => [-0.7, 0.7].map((z) => vec3(x, 0, z))));

function fromStage({ x, y }: Vec2): Vec2 {
  const { width, height } = stageSize.value;
  return vec2((clamp(x, INSET, width - INSET) - width / 2) / height, 0.5 - clamp(y, INSET, height - INSET) / height);
}

function toStage({ x, y }: Vec2): Vec2 {
  const { width, height } = stageSize.value;
  return vec2(width / 2 + x * height, (0.5 - y) * height);
}

/** They agree with the camera as it is, so nothing jumps at the first drag. */
function startingEnds(): Vec2[] {
  const camera = settings.camera.value;
  const half = 0.25 * viewHeight(camera) * Math.min(stageAspect.value, 1);
  const under = add(camera.target, vec3(0, -0.6 * half, 0));
  return SQUARE.map((end) => fromStage(projection.value.point(add(under, scale(end, half))) ?? vec2(0, 0)));
}

const pairAt = (ends: readonly Vec2[], first: number): Pair => [
  [ends[first], ends[first + 1]],
  [ends[first + 2], ends[first + 3]],
];

export function PerspectiveLines(): VNode {
  const [ends, setEnds] = useState(startingEnds);

  function drag(
    { currentTarget, pointerId, clientX, clientY }: TargetedPointerEvent<SVGCircleElement>,
    index: number,
  ): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { left, top } = currentTarget.ownerSVGElement!.getBoundingClientRect();
    const moved = ends.with(index, fromStage(vec2(clientX - left, clientY - top)));
    setEnds(moved);
    const camera = matchedCamera(settings.camera.value, stageAspect.value, pairAt(moved, 0), pairAt(moved, 4));
    if (camera) edit('Match perspective', (document) => ({ ...document, camera }));
  }

  return (
    <>
      {[0, 2, 4, 6].map((first) => {
        const [from, to] = [toStage(ends[first]), toStage(ends[first + 1])];
        return (
          <g key={first} class={`handle ring-handle perspective-line along-${first < 4 ? 'x' : 'z'}`}>
            <path class="stroke" pointer-events="none" d={`M${from.x} ${from.y}L${to.x} ${to.y}`} />
            {[from, to].map(({ x, y }, end) => (
              <circle
                key={end}
                cx={x}
                cy={y}
                r="9"
                fill-opacity="0.35"
                onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
                onPointerMove={(event) => drag(event, first + end)}
              />
            ))}
          </g>
        );
      })}
    </>
  );
}
