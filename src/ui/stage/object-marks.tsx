// What is drawn over the picture while editing: a mark for each light, and the selected object's box.
import type { VNode } from 'preact';
import { centerOf, contains, cornersOf, isEmpty, transformBounds, type Bounds } from '../../math/bounds.ts';
import { compose, invert, multiply, transformPoint, type Affine } from '../../math/matrix.ts';
import { addScaled, mix, normalize, ONE, scale, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { LightObject, SceneObject } from '../../scene/document.ts';
import { hasArea } from '../../scene/lighting/lamps.ts';
import { placementOf } from '../../scene/editing/placement.ts';
import { focusing } from '../camera/camera-actions.ts';
import { lazy } from '../controls/lazy.tsx';
import { sceneInfo } from '../state/renderer.ts';
import { objects, settings } from '../state/scene.ts';
import { select, selectedBounds, selectedObject } from '../state/selection.ts';
import { clickRequest } from './click-request.ts';
import { OutlinedPath } from './outlined-path.tsx';
import { pathOf } from './projection.ts';
import { projection } from './stage-view.ts';

const Handles = lazy(async () => (await import('./handles/handles.tsx')).Handles);

const PartMarks = lazy(async () => (await import('../parts/part-marks.tsx')).PartMarks);

/** The share of each edge that is drawn boldly at either end. */
const CORNER = 0.07;
const SECTION_SIZE = 1.15;
/** In CSS pixels. */
const BEAM_LENGTH = 130;

function Box({ bounds }: { readonly bounds: Bounds }): VNode {
  const corners = cornersOf(bounds);
  // Corners whose indices differ in one bit share an edge.
  const alongEdges = (share: number): string =>
    pathOf(
      projection.value,
      corners.flatMap((corner, index) =>
        [1, 2, 4].map((bit): [Vec3, Vec3] => [corner, mix(corner, corners[index ^ bit], share)]),
      ),
    );
  return (
    <>
      <path class="stroke box-edges" d={alongEdges(0.5)} />
      <OutlinedPath class="selected" d={alongEdges(CORNER)} />
    </>
  );
}

/** The rim of a flat thing, which fills the unit square in X and Y. */
function Rim({ placement, round }: { readonly placement: Affine; readonly round: boolean }): VNode {
  const [sides, radius] = round ? [32, 0.5] : [4, Math.SQRT1_2];
  const corner = (index: number): Vec3 => {
    const angle = (2 * Math.PI * (index + 0.5)) / sides;
    return transformPoint(placement, vec3(radius * Math.cos(angle), radius * Math.sin(angle), 0));
  };
  return (
    <OutlinedPath
      class="selected"
      d={pathOf(
        projection.value,
        Array.from({ length: sides }, (_, side) => [corner(side), corner(side + 1)]),
      )}
    />
  );
}

/** A plane has no end, so it is drawn a little larger than the scene that it cuts. */
function SectionMark({ transform: { position, rotation } }: Pick<SceneObject, 'transform'>): VNode | null {
  const plane = compose(position, rotation, ONE);
  const whole = sceneInfo.value?.bounds;
  if (!whole || isEmpty(whole)) return null;
  const box = transformBounds(invert(plane), whole);
  return (
    <Rim
      placement={multiply(plane, compose({ ...centerOf(box), z: 0 }, ZERO, scale(sub(box.max, box.min), SECTION_SIZE)))}
      round={false}
    />
  );
}

function SelectionMark({ object, bounds }: { readonly object: SceneObject; readonly bounds: Bounds }): VNode | null {
  if (object.kind === 'section') return <SectionMark transform={object.transform} />;
  if (object.kind !== 'light') return <Box bounds={bounds} />;
  return hasArea(object.light.type) ? (
    <Rim placement={placementOf(object)} round={object.light.type === 'disc'} />
  ) : null;
}

function LightMark({ object }: { readonly object: LightObject }): VNode | null {
  const view = projection.value;
  const { translation: position, z } = placementOf(object);
  const place = view.point(position);
  if (!place) return null;
  const ahead = addScaled(position, normalize(z), -BEAM_LENGTH * view.pixelSize(position));
  return (
    <>
      {object === selectedObject.value && (object.light.type !== 'point' || object.light.profile) && (
        <OutlinedPath class="selected dashed" d={pathOf(view, [[position, ahead]])} />
      )}
      <circle class="light-mark" cx={place.x} cy={place.y} r="6" onClick={() => select(object.id)}>
        <title>{object.name}</title>
      </circle>
    </>
  );
}

/** From inside a building, its handles would hang in mid-picture, where a drag to look around would move it all. */
function surroundsEye({ kind }: SceneObject, bounds: Bounds): boolean {
  const { eye } = settings.camera.value;
  return (kind === 'model' || kind === 'shape') && contains(bounds, { min: eye, max: eye });
}

function SelectionMarks({
  object,
  bounds,
  awaitsClick,
}: {
  object: SceneObject;
  bounds: Bounds;
  awaitsClick: boolean;
}): VNode {
  const box = <SelectionMark object={object} bounds={bounds} />;
  const handles =
    awaitsClick || surroundsEye(object, bounds) ? null : <Handles object={object} center={centerOf(bounds)} />;
  if (object.kind === 'model' || object.kind === 'shape')
    return <PartMarks object={object} box={box} handles={handles} />;
  return (
    <>
      {box}
      {handles}
    </>
  );
}

export function ObjectMarks(): VNode {
  const [object, bounds] = [selectedObject.value, selectedBounds.value];
  // Nothing may take a click that is meant for the picture.
  const awaitsClick = focusing.value || clickRequest.value !== undefined;
  return (
    <>
      {objects.value.map(
        (each) =>
          each.kind === 'light' &&
          each.visible &&
          (!awaitsClick || each === object) && <LightMark key={each.id} object={each} />,
      )}
      {object?.visible && bounds && (
        <SelectionMarks key={object.id} object={object} bounds={bounds} awaitsClick={awaitsClick} />
      )}
    </>
  );
}
