// The selected object's name, look and place.
import { Copy, Scan, Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { abs, maxComponent, scale, splat, type Vec3 } from '../../math/vector.ts';
import type { SceneObject, Transform } from '../../scene/document.ts';
import { changeTransform } from '../../scene/editing/edits.ts';
import { renameObject } from '../../scene/lighting/light-groups.ts';
import { frameSelection } from '../camera/camera-actions.ts';
import { Button } from '../controls/button.tsx';
import { Row, type FieldProps } from '../controls/fields.tsx';
import { lazy } from '../controls/lazy.tsx';
import { NumberInput, VectorField } from '../controls/number-fields.tsx';
import { nudgeFor } from '../controls/number-text.ts';
import { NameInput } from '../controls/text-input.tsx';
import { keepOnFloor } from '../parts/real-sizes.ts';
import { viewHeight } from '../stage/projection.ts';
import { sceneInfo } from '../state/renderer.ts';
import { edit, settings } from '../state/scene.ts';
import { deleteObject, duplicate } from './object-actions.ts';
import { UpAxisField } from './up-axis-field.tsx';
import { VariantField } from './variant-field.tsx';

const Dressing = lazy(async () => (await import('./dressing.tsx')).Dressing);
const LightEditor = lazy(async () => (await import('./light-editor.tsx')).LightEditor);
const SectionEditor = lazy(async () => (await import('./section-editor.tsx')).SectionEditor);

/** A scale of 0 has no inverse, and could not be scaled back up. */
const SMALLEST_SCALE = 1e-9;
const nonZero = ({ x, y, z }: Vec3): Vec3 => ({
  x: x || SMALLEST_SCALE,
  y: y || SMALLEST_SCALE,
  z: z || SMALLEST_SCALE,
});

function TransformFields({ object }: { readonly object: SceneObject }): VNode {
  const { id, kind, transform } = object;
  const field = (key: keyof Transform, label: string): FieldProps<Vec3> => ({
    label,
    value: transform[key],
    onChange(value) {
      edit(label, changeTransform(id, { [key]: key === 'scale' ? nonZero(value) : value }));
      if (key === 'rotation') keepOnFloor(label, object);
    },
  });
  const size = maxComponent(abs(transform.scale));
  const resize = (wanted: number): void =>
    field('scale', 'Size').onChange(size > 0 ? scale(transform.scale, wanted / size) : splat(wanted));
  return (
    <>
      <VectorField {...field('position', 'Position')} step={nudgeFor(viewHeight(settings.camera.peek()))} />
      <VectorField {...field('rotation', 'Rotation')} step={5} />
      {(kind === 'model' || kind === 'shape') && (
        <>
          <VectorField {...field('scale', 'Scale')} step={nudgeFor(3 * size)} />
          <Row label="Size" layout="vector">
            <NumberInput
              label="Size"
              value={size}
              min={SMALLEST_SCALE}
              step={nudgeFor(3 * size)}
              prefix="XYZ"
              onChange={resize}
            />
          </Row>
        </>
      )}
    </>
  );
}

export function ObjectEditor({ object }: { readonly object: SceneObject }): VNode {
  const info = sceneInfo.value?.models[object.id];
  const model = object.kind === 'model' && info ? { model: object, info } : undefined;
  return (
    <>
      <section class="section stack" aria-label="Selected object">
        <header class="cluster object-header">
          <NameInput
            label="Object name"
            class="title-input grow"
            value={object.name}
            onChange={(name) => edit('Rename', renameObject(object.id, name))}
          />
          <Button label="Frame" icon={Scan} look="icon" keys="F" onClick={frameSelection} />
          <Button label="Duplicate" icon={Copy} look="icon" keys="D" onClick={() => duplicate(object)} />
          <Button label="Delete" icon={Trash2} look="icon" keys="Delete" onClick={() => deleteObject(object)} />
        </header>
        <TransformFields object={object} />
        {model && <UpAxisField {...model} />}
        {model && <VariantField {...model} />}
      </section>
      {object.kind === 'light' && <LightEditor object={object} />}
      {object.kind === 'section' && <SectionEditor object={object} />}
      {(object.kind === 'model' || object.kind === 'shape') && <Dressing object={object} />}
    </>
  );
}
