// What is drawn over the picture for a model or a shape: its selected parts' outline, and the handles.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Camera } from '../../camera/camera.ts';
import { centerOf, isEmpty, type Bounds } from '../../math/bounds.ts';
import { invert, transformVector } from '../../math/matrix.ts';
import { add, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { NO_TRANSFORM, type ModelObject } from '../../scene/document.ts';
import { editParts } from '../../scene/editing/dressing.ts';
import { placementOf } from '../../scene/editing/placement.ts';
import { chosenLabel } from '../labels/label-actions.ts';
import { LabelHandles } from '../labels/label-handles.tsx';
import { MoveHandles } from '../stage/handles/move-handles.tsx';
import { OutlinedPath } from '../stage/outlined-path.tsx';
import { stageSize } from '../stage/stage-view.ts';
import { liveView } from '../state/renderer.ts';
import { settings } from '../state/scene.ts';
import { chosenParts, editNamed, isWholeChosen, movesParts, targetOf, type Dressable } from './chosen-parts.ts';

const SETTLE_MS = 60;

/** Of the first of the chosen parts, in the world's axes. */
export const offsetOf = (model: ModelObject): Vec3 =>
  transformVector(placementOf(model), model.parts?.[chosenParts.value[0]?.path]?.offset ?? ZERO);

/** The first of the chosen parts gets this offset, and the others move with it. */
export function moveChosenTo(model: ModelObject, wanted: Vec3): void {
  const step = transformVector(invert(placementOf(model)), sub(wanted, offsetOf(model)));
  editNamed(
    'Move parts',
    model.id,
    editParts(targetOf(model), (edit) => ({ ...edit, offset: add(edit.offset ?? ZERO, step) })),
  );
}

interface Marks {
  readonly bounds: Bounds;
  readonly outline: string | undefined;
  /** What they were found for. */
  readonly camera: Camera;
  readonly offset: Vec3;
}

interface MarksProps {
  readonly object: Dressable;
  /** What is drawn for the object as a whole. */
  readonly box: VNode | null;
  readonly handles: VNode | null;
}

function ChosenMarks({ object: model, box, handles }: MarksProps & { readonly object: ModelObject }): VNode {
  const [marks, setMarks] = useState<Marks>();
  const [parts, camera, size, offset] = [chosenParts.value, settings.camera.value, stageSize.value, offsetOf(model)];
  useEffect(() => {
    let isWanted = true;
    const find = (): Promise<unknown> =>
      liveView()
        .dress('marks', targetOf(model, parts), camera, size)
        .then(
          (found) => isWanted && setMarks({ ...found, camera, offset }),
          () => setMarks(undefined),
        );
    const timer = setTimeout(find, SETTLE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [model, parts, camera, size]);

  const isFresh = marks?.camera === camera && JSON.stringify(marks.offset) === JSON.stringify(offset);
  const center = marks && !isEmpty(marks.bounds) && add(centerOf(marks.bounds), sub(offset, marks.offset));
  return (
    <>
      {isFresh &&
        (marks.outline === undefined ? box : <OutlinedPath class="selected part-outline" d={marks.outline} />)}
      {!movesParts.value && handles}
      {movesParts.value && handles && center && (
        <MoveHandles
          object={{ ...model, transform: { ...NO_TRANSFORM, position: offset } }}
          center={center}
          onDrag={(dragged) => dragged?.change.position && moveChosenTo(model, dragged.change.position)}
        />
      )}
    </>
  );
}

export function PartMarks({ object, box, handles }: MarksProps): VNode {
  const label = chosenLabel.value;
  if (label !== undefined && object.labels?.[label]) return <LabelHandles object={object} index={label} />;
  if (object.kind === 'model' && !isWholeChosen.value)
    return <ChosenMarks object={object} box={box} handles={handles} />;
  return (
    <>
      {box}
      {handles}
    </>
  );
}
