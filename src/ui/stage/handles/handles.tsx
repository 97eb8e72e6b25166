// The selected object's handles, and the bar that chooses what they do.
import { Magnet, Move, Rotate3d, Scaling } from 'lucide-preact';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Vec3 } from '../../../math/vector.ts';
import type { SceneObject } from '../../../scene/document.ts';
import { changeTransform } from '../../../scene/editing/edits.ts';
import { Button } from '../../controls/button.tsx';
import { keepOnFloor } from '../../parts/real-sizes.ts';
import { edit } from '../../state/scene.ts';
import { handleMode, hasSize, setHandleMode, snapping, type HandleMode } from '../handle-mode.ts';
import { projection } from '../stage-view.ts';
import { REACH, type Dragged } from './handle.tsx';
import './handles.css';
import { MoveHandles } from './move-handles.tsx';
import { RotateHandles } from './rotate-handles.tsx';
import { ScaleHandles } from './scale-handles.tsx';

const MODES = {
  move: { label: 'Move', icon: Move, keys: '1', handles: MoveHandles },
  rotate: { label: 'Rotate', icon: Rotate3d, keys: '2', handles: RotateHandles },
  scale: { label: 'Scale', icon: Scaling, keys: '3', handles: ScaleHandles },
};

export function Handles({ object, center }: { readonly object: SceneObject; readonly center: Vec3 }): VNode | null {
  // While the object turns or grows its middle wanders, and the handles must not.
  const [held, setHeld] = useState<{ readonly center: Vec3; readonly readout: string }>();
  const before = useRef<SceneObject | undefined>(undefined);
  const { label, handles: Chosen } = MODES[handleMode.value];
  const shownAt = held?.center ?? center;
  const place = projection.value.point(shownAt);
  if (!place) return null;

  function onDrag(dragged: Dragged | undefined): void {
    if (dragged) edit(label, changeTransform(object.id, dragged.change));
    else if (before.current && handleMode.value === 'rotate') keepOnFloor(label, before.current);
    before.current = dragged && (before.current ?? object);
    setHeld(dragged?.readout === undefined ? undefined : { center: shownAt, readout: dragged.readout });
  }

  return (
    <>
      <Chosen object={object} center={shownAt} onDrag={onDrag} />
      {held && (
        <text class="readout figures" x={place.x} y={place.y - REACH - 14}>
          {held.readout}
        </text>
      )}
    </>
  );
}

export function HandleBar({ object }: { readonly object: SceneObject }): VNode {
  const modes = (Object.keys(MODES) as HandleMode[]).filter((mode) => mode !== 'scale' || hasSize(object));
  return (
    <div class="tools handle-bar floating" role="group" aria-label="Handles">
      {modes.map((mode) => {
        const { handles: _, ...button } = MODES[mode];
        return (
          <Button
            key={mode}
            {...button}
            look="icon"
            aria-pressed={mode === handleMode.value}
            onClick={() => setHandleMode(mode)}
          />
        );
      })}
      <Button
        label="Snap"
        icon={Magnet}
        look="icon"
        keys="or hold Shift"
        aria-pressed={snapping.value}
        onClick={() => (snapping.value = !snapping.value)}
      />
    </div>
  );
}
