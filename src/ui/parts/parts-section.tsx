// A model's parts: the tree, ways to select more of them, and hiding, moving and exploding them.
import { Boxes, CopyCheck, Ellipsis, Eye, EyeOff, Focus, Move, Palette, RotateCcw, Shapes } from 'lucide-preact';
import type { VNode } from 'preact';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import { editParts, showInModel } from '../../scene/editing/dressing.ts';
import { changeModel } from '../../scene/editing/edits.ts';
import type { PartEntry, PartList } from '../../scene/parts/listing.ts';
import { Button } from '../controls/button.tsx';
import { Switch } from '../controls/fields.tsx';
import { Menu } from '../controls/menu.tsx';
import { Slider, VectorField } from '../controls/number-fields.tsx';
import { formatCount, nudgeFor } from '../controls/number-text.ts';
import { Section } from '../controls/section.tsx';
import { wardrobeOf } from '../materials/worn.ts';
import { viewHeight } from '../stage/projection.ts';
import { edit, settings } from '../state/scene.ts';
import { select } from '../state/selection.ts';
import {
  chosenParts,
  isWholeChosen,
  movesParts,
  selectParts,
  selectsSeveral,
  stepNamed,
  targetOf,
} from './chosen-parts.ts';
import { moveChosenTo, offsetOf } from './part-marks.tsx';
import { PartsTree } from './parts-tree.tsx';

interface PartsProps {
  readonly model: ModelObject;
  readonly info: ModelInfo;
  readonly list: PartList;
}

function PartsMenu({ model, info, list }: PartsProps): VNode {
  const { id } = model;
  function selectAlike(keyOf: (part: PartEntry) => unknown): void {
    const keys = new Set(chosenParts.value.map(keyOf));
    selectParts(
      id,
      list.parts.filter((part) => keys.has(keyOf(part))).map(({ path }) => path),
    );
  }
  function isolate(): void {
    const chosen = new Set(chosenParts.value);
    const hiddenParts = list.parts.filter((part) => !chosen.has(part)).map(({ path }) => path);
    stepNamed(
      'Isolate',
      id,
      changeModel(id, () => ({ hiddenParts })),
    );
  }
  const onSome = isWholeChosen.value
    ? []
    : [
        [
          {
            label: 'Select the same material',
            icon: Palette,
            run: () => selectAlike(wardrobeOf(model, info, list).keyOf),
          },
          { label: 'Select the same shape', icon: Shapes, run: () => selectAlike(({ shape }) => shape) },
          { label: 'Select the whole model', icon: Boxes, run: () => select(id) },
        ],
        [
          {
            label: 'Hide',
            icon: EyeOff,
            run: () => stepNamed('Hide', id, showInModel(targetOf(model), 'hiddenParts', false)),
          },
          { label: 'Isolate', icon: Focus, run: isolate },
        ],
      ];
  const onAll = [
    {
      label: 'Show all',
      icon: Eye,
      run: () =>
        stepNamed(
          'Show all',
          id,
          changeModel(id, () => ({ hiddenParts: [] })),
        ),
    },
    {
      label: 'Put back in place',
      icon: RotateCcw,
      run: () =>
        stepNamed(
          'Put back',
          id,
          editParts(targetOf(model), (each) => ({ ...each, offset: undefined })),
        ),
    },
  ];
  return <Menu label="Part actions" icon={Ellipsis} look="icon" groups={[...onSome, onAll]} />;
}

export function PartsSection(props: PartsProps): VNode {
  const { model, list } = props;
  const set = (label: string, change: Partial<ModelObject>): void =>
    edit(
      label,
      changeModel(model.id, () => change),
    );
  const toggle = (label: string, icon: typeof Move, on: typeof movesParts, disabled = false): VNode => (
    <Button
      label={label}
      icon={icon}
      look="icon"
      aria-pressed={on.value && !disabled}
      disabled={disabled}
      onClick={() => (on.value = !on.value)}
    />
  );
  const count = formatCount(list.parts.length, 'part');
  return (
    <Section
      title={isWholeChosen.value ? count : `${chosenParts.value.length.toLocaleString('en')} of ${count}`}
      actions={
        <>
          {toggle('Select several', CopyCheck, selectsSeveral)}
          {toggle('Move parts', Move, movesParts, isWholeChosen.value)}
          <PartsMenu {...props} />
        </>
      }
    >
      <PartsTree model={model} list={list} />
      {movesParts.value && !isWholeChosen.value && (
        <VectorField
          label="Offset"
          value={offsetOf(model)}
          step={nudgeFor(viewHeight(settings.camera.peek()))}
          onChange={(offset) => moveChosenTo(model, offset)}
        />
      )}
      <Slider
        label="Explode"
        value={model.explode ?? 0}
        range={[0, 2]}
        max={100}
        onChange={(explode) => set('Explode', { explode })}
      />
      {Boolean(model.explode) && (
        <Switch
          label="Open and close in videos"
          value={model.playsExplosion ?? false}
          onChange={(playsExplosion) => set('Explode in videos', { playsExplosion })}
        />
      )}
    </Section>
  );
}
