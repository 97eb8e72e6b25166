// The handles that move the selected object: an arrow for each axis, and a disc that slides it over the ground.
import type { VNode } from 'preact';
import { IDENTITY } from '../../../math/matrix.ts';
import { addScaled, dot, normalize, sub, type Vec3 } from '../../../math/vector.ts';
import { placementOf } from '../../../scene/editing/placement.ts';
import { pointOnAxis, pointOnPlane } from '../drag-geometry.ts';
import type { Line } from '../projection.ts';
import { projection } from '../stage-view.ts';
import { Arm, AXES, Handle, Knob, type Grab, type HandlesProps } from './handle.tsx';

/** In CSS pixels. The grid that snapping keeps to is the power of ten that is nearest this on the screen. */
const GRID = 20;

export function MoveHandles({ object, center, onDrag }: HandlesProps): VNode {
  const { position } = object.transform;
  const grid = 10 ** Math.round(Math.log10(GRID * projection.value.pixelSize(center)));

  /** `axes` are the directions in which the object may go. */
  const slide =
    (axes: readonly Vec3[], constrain: (sight: Line) => Vec3 | undefined): Grab =>
    (start) => {
      const from = constrain(start.sight);
      return (
        from &&
        ((now) => {
          const to = constrain(now.sight);
          if (!to) return undefined;
          const along = (axis: Vec3): number => now.snap(dot(position, axis) + dot(sub(to, from), axis), grid);
          return {
            change: {
              position: axes.reduce(
                (moved, axis) => addScaled(addScaled(moved, axis, -dot(position, axis)), axis, along(axis)),
                position,
              ),
            },
          };
        })
      );
    };

  const arrow = (name: string, direction: Vec3, title: string): VNode => (
    <Handle
      key={name}
      class={`along-${name}`}
      title={title}
      grab={slide([direction], (sight) => pointOnAxis(sight, { origin: center, direction }))}
      onDrag={onDrag}
    >
      <Arm center={center} direction={direction} tip="arrow" />
    </Handle>
  );

  // Seen from nearly level, the ground gives no depth to drag in, so the object slides across the view instead.
  const overGround: Grab = (start) => {
    const { direction } = start.sight;
    const level = Math.abs(direction.y) <= 0.1;
    const axes = level ? [IDENTITY.x, IDENTITY.y, IDENTITY.z] : [IDENTITY.x, IDENTITY.z];
    return slide(axes, (sight) => pointOnPlane(sight, center, level ? { ...direction, y: 0 } : IDENTITY.y))(start);
  };

  return (
    <>
      {object.kind === 'section'
        ? arrow('normal', normalize(placementOf(object).z), 'Drag to cut more or less')
        : AXES.map((axis) => arrow(axis, IDENTITY[axis], `Move along ${axis.toUpperCase()}`))}
      <Handle class="along-ground" title="Drag to move" grab={overGround} onDrag={onDrag}>
        <Knob center={center} />
      </Handle>
    </>
  );
}
