// What is drawn over the picture while editing: a mark for each light, and the selected object's box.
import type { VNode } from 'preact';
import { centerOf, cornersOf, type Bounds } from '../../math/bounds.ts';
import { addScaled, mix, normalize, type Vec3 } from '../../math/vector.ts';
import type { LightObject } from '../../scene/document.ts';
import { placementOf } from '../../scene/placement.ts';
import { objects } from '../state/scene.ts';
import { select, selectedBounds, selectedObject } from '../state/selection.ts';
import { MoveHandles } from './move-handles.tsx';
import { pathOf } from './projection.ts';
import { projection } from './stage-view.ts';

/** The share of each edge that is drawn boldly at either end. */
const CORNER = 0.07;
/** In CSS pixels. */
const BEAM_LENGTH = 130;

export function OutlinedPath({ d, class: kind }: { readonly d: string; readonly class: string }): VNode {
  return (
    <>
      <path class="halo" d={d} />
      <path class={`stroke ${kind}`} d={d} />
    </>
  );
}

function Box({ bounds }: { readonly bounds: Bounds }): VNode {
  const corners = cornersOf(bounds);
  // Corners whose indices differ in one bit share an edge.
  const alongEdges = (share: number): string =>
    pathOf(
      projection.value,
      corners.flatMap((corner, index) => [1, 2, 4].map((bit): [Vec3, Vec3] => [corner, mix(corner, corners[index ^ bit], share)])),
    );
  return (
    <>
      <path class="stroke box-edges" d={alongEdges(0.5)} />
      <OutlinedPath class="selected" d={alongEdges(CORNER)} />
    </>
  );
}

function LightMark({ object }: { readonly object: LightObject }): VNode | null {
  const view = projection.value;
  const { translation: position, z } = placementOf(object);
  const place = view.point(position);
  if (!place) return null;
  const ahead = addScaled(position, normalize(z), -BEAM_LENGTH * view.pixelSize(position));
  return (
    <>
      {object === selectedObject.value && object.light.type !== 'point' && (
        <OutlinedPath class="selected dashed" d={pathOf(view, [[position, ahead]])} />
      )}
      <circle class="light-mark" cx={place.x} cy={place.y} r="6" onClick={() => select(object.id)}>
        <title>{object.name}</title>
      </circle>
    </>
  );
}

export function ObjectMarks(): VNode {
  const [object, bounds] = [selectedObject.value, selectedBounds.value];
  return (
    <>
      {objects.value.map((each) => each.kind === 'light' && each.visible && <LightMark key={each.id} object={each} />)}
      {object?.visible && bounds && (
        <>
          {object.kind !== 'light' && <Box bounds={bounds} />}
          <MoveHandles object={object} center={centerOf(bounds)} />
        </>
      )}
    </>
  );
}
