// The list of objects, and the editor of the selected one.
import { Eye, EyeOff, Package, Plus } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { LAMP_TYPES, SHAPES, type SceneObject } from '../../scene/document.ts';
import { Button } from '../controls/button.tsx';
import { lazy } from '../controls/lazy.tsx';
import { Menu, type MenuItem } from '../controls/menu.tsx';
import { Section } from '../controls/section.tsx';
import { chooseFiles } from '../files/open-files.ts';
import { attempt } from '../notices/toasts.ts';
import { colorways, objects } from '../state/scene.ts';
import { select, selectedObject } from '../state/selection.ts';
import { addLight, addSection, addShape } from './adding.ts';
import { iconOf, KINDS } from './kinds.ts';
import { toggleVisible } from './object-actions.ts';
import { ObjectEditor } from './object-editor.tsx';
import './objects.css';

const ColorwaysSection = lazy(async () => (await import('../materials/colorways-section.tsx')).ColorwaysSection);

const ADDITIONS: readonly (readonly MenuItem[])[] = [
  [{ label: 'Model from a file…', icon: Package, run: () => chooseFiles('add') }],
  SHAPES.map((shape) => ({
    ...KINDS[shape],
    run: () => attempt('The shape could not be added', () => addShape(shape)),
  })),
  LAMP_TYPES.map((type) => ({ ...KINDS[type], run: () => addLight(type) })),
  [{ ...KINDS.section, run: () => attempt('The section could not be added', addSection) }],
];

function ObjectRow({ object, selected }: { readonly object: SceneObject; readonly selected: boolean }): VNode {
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (selected) row.current?.scrollIntoView({ block: 'nearest' });
  }, [selected]);

  const Icon = iconOf(object);
  return (
    <li ref={row} class="object-row" data-hidden={!object.visible}>
      <button
        type="button"
        class="cluster grow"
        aria-pressed={selected}
        onClick={() => select(selected ? undefined : object.id)}
      >
        <Icon size={15} aria-hidden="true" />
        <span class="truncate">{object.name}</span>
      </button>
      <Button
        label={`${object.visible ? 'Hide' : 'Show'} ${object.name}`}
        icon={object.visible ? Eye : EyeOff}
        look="icon"
        onClick={() => toggleVisible(object)}
      />
    </li>
  );
}

export function ObjectsPanel(): VNode {
  const selected = selectedObject.value;
  const hint =
    objects.value.length > 0
      ? 'Click an object, here or in the picture, to move it or change its material.'
      : 'Nothing here yet. Add a shape, a light or a model.';
  return (
    <>
      <Section title="In this scene" actions={<Menu label="Add" icon={Plus} groups={ADDITIONS} />}>
        <ul class="object-list" aria-label="Objects">
          {objects.value.map((object) => (
            <ObjectRow key={object.id} object={object} selected={object === selected} />
          ))}
        </ul>
        {!selected && <p class="hint">{hint}</p>}
      </Section>
      {selected && <ObjectEditor key={selected.id} object={selected} />}
      {(selected?.kind === 'model' || selected?.kind === 'shape' || Boolean(colorways.value?.length)) && (
        <ColorwaysSection />
      )}
    </>
  );
}
