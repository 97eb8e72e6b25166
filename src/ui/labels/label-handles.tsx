// A label's handles: its middle drags it over the surface, and its side sizes and turns it.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { meanScale, transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { rotate } from '../../math/rotation.ts';
import { degrees, radians } from '../../math/scalar.ts';
import { addScaled, cross, dot, length, normalize, sub, type Vec2 } from '../../math/vector.ts';
import { changeLabel } from '../../scene/editing/dressing.ts';
import { attempt } from '../notices/toasts.ts';
import type { Dressable } from '../parts/chosen-parts.ts';
import { pointOnPlane } from '../stage/drag-geometry.ts';
import { Handle, Knob, type Grab } from '../stage/handles/handle.tsx';
import '../stage/handles/handles.css';
import { OutlinedPath } from '../stage/outlined-path.tsx';
import { pickUnder } from '../stage/picking.ts';
import { pathOf } from '../stage/projection.ts';
import { projection } from '../stage/stage-view.ts';
import { liveView } from '../state/renderer.ts';
import { edit } from '../state/scene.ts';
import { moveLabel } from './label-actions.ts';

const TURN_STEP = 15;

export function LabelHandles({ object, index }: { readonly object: Dressable; readonly index: number }): VNode | null {
  const [frames, setFrames] = useState<readonly (Affine | undefined)[]>([]);
  // Finding the surface takes trips to the workers, so a drag goes on from wherever the pointer has got to.
  const drag = useRef<{ next?: Vec2; isBusy: boolean }>({ isBusy: false });
  useEffect(
    () =>
      void liveView()
        .dress('labelFrames', object.id)
        .then(setFrames, () => setFrames([])),
    [object],
  );
  const [label, frame] = [object.labels?.[index], frames[index]];
  if (!label || !frame) return null;

  const center = transformPoint(frame, label.position);
  const [normal, up] = [label.normal, label.up].map((direction) => normalize(transformVector(frame, direction)));
  const right = cross(up, normal);
  const side = addScaled(center, rotate(right, normal, radians(label.rotation)), (label.width * meanScale(frame)) / 2);

  async function follow(): Promise<void> {
    const { left, top } = liveView().canvas.getBoundingClientRect();
    for (let place = drag.current.next; place; place = drag.current.next) {
      drag.current = { isBusy: true };
      await moveLabel(object.id, index, await pickUnder(left + place.x, top + place.y));
    }
  }
  const slide: Grab =
    () =>
    ({ place }) => {
      drag.current.next = place;
      if (!drag.current.isBusy)
        attempt('The label could not be moved', () => follow().finally(() => (drag.current.isBusy = false)));
      return undefined;
    };
  const stretch: Grab = () => (now) => {
    const point = pointOnPlane(now.sight, center, normal);
    const arm = point && sub(point, center);
    if (!arm || length(arm) === 0) return undefined;
    const rotation = Math.round(now.snap(degrees(Math.atan2(dot(arm, up), dot(arm, right))), TURN_STEP));
    edit('Size label', changeLabel(object.id, index, { width: (2 * length(arm)) / meanScale(frame), rotation }));
    return undefined;
  };

  return (
    <>
      <OutlinedPath class="selected dashed" d={pathOf(projection.value, [[center, side]])} />
      <Handle class="along-ground label-middle" title="Drag the label" grab={slide} onDrag={() => undefined}>
        <Knob center={center} />
      </Handle>
      <Handle class="along-ground label-side" title="Drag to size and turn" grab={stretch} onDrag={() => undefined}>
        <Knob center={side} square />
      </Handle>
    </>
  );
}
