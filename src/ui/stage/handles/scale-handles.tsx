// The handles that size the selected object: a block on each of its own axes, and one in the middle for all three.
import type { VNode } from 'preact';
import { compose } from '../../../math/matrix.ts';
import { dot, mul, ONE, splat, sub, ZERO, type Vec3 } from '../../../math/vector.ts';
import { pointOnAxis } from '../drag-geometry.ts';
import { Arm, AXES, Handle, Knob, REACH, type Dragged, type Grab, type HandlesProps, type Pointer } from './handle.tsx';

const STEP = 0.1;
/** One drag shrinks a thing no further than this, so that it can be found again. */
const LEAST_FACTOR = 0.02;

export function ScaleHandles({ object, center, onDrag }: HandlesProps): VNode {
  const { rotation, scale } = object.transform;
  const own = compose(ZERO, rotation, ONE);

  function scaled(now: Pointer, wanted: number, spread: (factor: number) => Vec3): Dragged {
    const factor = now.snap(Math.max(wanted, LEAST_FACTOR), STEP) || STEP;
    return { change: { scale: mul(scale, spread(factor)) }, readout: `${Math.round(100 * factor)}%` };
  }

  const stretch =
    (axis: keyof Vec3): Grab =>
    (start) => {
      const reachOf = ({ sight }: Pointer): number | undefined => {
        const point = pointOnAxis(sight, { origin: center, direction: own[axis] });
        return point && dot(sub(point, center), own[axis]);
      };
      const from = reachOf(start);
      return (now) => {
        const to = reachOf(now);
        return from && to !== undefined ? scaled(now, to / from, (factor) => ({ ...ONE, [axis]: factor })) : undefined;
      };
    };

  const resize: Grab = (start) => (now) =>
    scaled(now, 2 ** ((now.place.x - start.place.x + start.place.y - now.place.y) / (2 * REACH)), splat);

  return (
    <>
      {AXES.filter((axis) => axis !== 'z' || object.kind !== 'light').map((axis) => (
        <Handle
          key={axis}
          class={`along-${axis}`}
          title={`Stretch along ${axis.toUpperCase()}`}
          grab={stretch(axis)}
          onDrag={onDrag}
        >
          <Arm center={center} direction={own[axis]} tip="block" />
        </Handle>
      ))}
      <Handle class="along-all" title="Drag right or up to enlarge" grab={resize} onDrag={onDrag}>
        <Knob center={center} square />
      </Handle>
    </>
  );
}
