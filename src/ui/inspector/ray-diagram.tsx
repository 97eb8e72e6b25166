// How the camera ray is made: from E, out to the bottom left pixel, along by q_x and up by q_y, and through the pixel.
import type { VNode } from 'preact';
import { degrees, lerp } from '../../math/scalar.ts';
import { vec2, type Vec2 } from '../../math/vector.ts';
import type { Inspected } from './inspection.ts';
import { MathLabel } from './symbols.tsx';

// An oblique view from the camera's right, in the drawing's units.
const EYE = vec2(16, 98);
const MIDDLE = vec2(186, 98);
const TARGET = vec2(294, 98);
const RIGHT = vec2(0.74, 0.13);
const ROOM = { width: 196, height: 152 };
/** The grid stands for the real one, with this many cells on its longer side. */
const CELLS = 5;

const between = (a: Vec2, b: Vec2, t: number): Vec2 => vec2(lerp(a.x, b.x, t), lerp(a.y, b.y, t));
const line = (...points: Vec2[]): string => `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}`;

function Arrow({ from, to }: { readonly from: Vec2; readonly to: Vec2 }): VNode {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  return (
    <g
      class="arrow"
      transform={`translate(${from.x} ${from.y}) rotate(${degrees(Math.atan2(to.y - from.y, to.x - from.x))})`}
    >
      <path d={`M0 0H${length - 5}`} />
      <path class="head" d={`M${length} 0l-7 -3v6z`} />
    </g>
  );
}

export function RayDiagram({ inspected: { pixel, width, height, path } }: { readonly inspected: Inspected }): VNode {
  const cellsOn = (pixels: number): number => Math.max(Math.round((CELLS * pixels) / Math.max(width, height)), 2);
  const [columns, rows] = [cellsOn(width), cellsOn(height)];
  const cell = Math.min(ROOM.width / columns, ROOM.height / rows);
  /** Cell centres are at whole numbers, from 0 at the bottom left. */
  const at = (column: number, row: number): Vec2 => {
    const [across, up] = [(column - (columns - 1) / 2) * cell, (row - (rows - 1) / 2) * cell];
    return vec2(MIDDLE.x + across * RIGHT.x, MIDDLE.y + across * RIGHT.y - up);
  };
  const box = (left: number, bottom: number, right: number, top: number): Vec2[] => [
    at(left, bottom),
    at(right, bottom),
    at(right, top),
    at(left, top),
  ];
  const frame = box(-0.5, -0.5, columns - 0.5, rows - 0.5);
  const grid = [
    ...Array.from({ length: columns - 1 }, (_, index) => line(at(index + 0.5, -0.5), at(index + 0.5, rows - 0.5))),
    ...Array.from({ length: rows - 1 }, (_, index) => line(at(-0.5, index + 0.5), at(columns - 0.5, index + 0.5))),
  ];

  const [i, j] = [Math.floor((pixel.x * columns) / width), Math.floor((pixel.y * rows) / height)];
  const [corner, along, above] = [at(0, 0), at(1, 0), at(0, 1)];
  const point = at(i + path.jitter.x, j + path.jitter.y);
  const unit = between(EYE, point, 0.45);

  return (
    <svg
      class="ray-diagram"
      viewBox="0 0 304 196"
      role="img"
      aria-label={`The ray from the eye E through pixel ${pixel.x + 1}, ${pixel.y + 1} of the viewport`}
    >
      <path class="guide dashed" d={line(MIDDLE, TARGET)} />
      <path class="ray faint" d={line(point, between(EYE, point, 1.18))} />
      <path class="plane" d={`${line(...frame)}z`} />
      <path class="grid" d={grid.join('')} />
      <path class="pixel" d={`${line(...box(i - 0.5, j - 0.5, i + 0.5, j + 0.5))}z`} />
      <path class="grid" d={line(frame[0], EYE, frame[3])} />
      <path class="guide dashed" d={line(EYE, MIDDLE)} />
      <path class="guide dotted" d={line(corner, at(i, 0), at(i, j))} />
      <g class="to-corner">
        <Arrow from={EYE} to={corner} />
        <MathLabel name="p_1m" x={between(EYE, corner, 0.6).x - 22} y={between(EYE, corner, 0.6).y + 24} />
      </g>
      <g class="along-x">
        <Arrow from={corner} to={along} />
        <MathLabel name="q_x" x={along.x - 18} y={along.y + 14} />
      </g>
      <g class="along-y">
        <Arrow from={corner} to={above} />
        <MathLabel name="q_y" x={above.x + 5} y={above.y + 14} />
      </g>
      <g class="through-pixel">
        <path class="ray" d={line(unit, point)} />
        <Arrow from={EYE} to={unit} />
        <circle cx={point.x} cy={point.y} r="2.5" />
        <MathLabel name="r_ij" x={unit.x - 14} y={unit.y - 12} />
        <MathLabel name="p_ij" x={point.x + 8} y={point.y - 12} />
      </g>
      <circle cx={EYE.x} cy={EYE.y} r="3.5" />
      <MathLabel name="E" x={EYE.x - 9} y={EYE.y - 10} />
      <circle cx={TARGET.x} cy={TARGET.y} r="3" />
      <MathLabel name="T" x={TARGET.x - 5} y={TARGET.y - 10} />
      <text
        class="caption"
        transform={`translate(${frame[2].x} ${frame[2].y - 6}) rotate(${degrees(Math.atan2(RIGHT.y, RIGHT.x))})`}
      >
        viewport, {width} × {height}
      </text>
    </svg>
  );
}
