// An object's labels, and the size, turn and finish of the chosen one.
import { Crosshair, Plus, Sticker, Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Label } from '../../scene/document.ts';
import { changeLabel, removeLabel } from '../../scene/editing/dressing.ts';
import { Button } from '../controls/button.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { nudgeFor } from '../controls/number-text.ts';
import { Section } from '../controls/section.tsx';
import { pickFiles } from '../files/gather.ts';
import { attempt } from '../notices/toasts.ts';
import type { Dressable } from '../parts/chosen-parts.ts';
import { measuresOf } from '../parts/size-section.tsx';
import { askForClick, withdrawClickRequest } from '../stage/click-request.ts';
import { edit } from '../state/scene.ts';
import { chosenLabel, moveLabel, putLabel, readLabelImage } from './label-actions.ts';

const FAILURE = 'The label could not be added';

function chooseLabel(): void {
  const picked = pickFiles();
  attempt(FAILURE, async () => {
    const [given] = await picked;
    if (!given) return;
    const image = await readLabelImage(given);
    askForClick(`Click where ${image.file.name} goes`, (place) => {
      withdrawClickRequest();
      attempt(FAILURE, () => putLabel(image, place));
    });
  });
}

function LabelFields({
  object,
  index,
  label,
}: {
  readonly object: Dressable;
  readonly index: number;
  readonly label: Label;
}): VNode {
  const set = (name: string, change: Partial<Label>): void => edit(name, changeLabel(object.id, index, change));
  const { x, y, z } = object.transform.scale;
  const millimeters = 1000 * measuresOf(object).unit * (object.kind === 'shape' ? Math.cbrt(Math.abs(x * y * z)) : 1);
  const width = label.width * millimeters;
  return (
    <>
      <NumberField
        label="Label width"
        value={width}
        min={0.001}
        step={nudgeFor(3 * width)}
        unit="mm"
        onChange={(mm) => set('Size label', { width: mm / millimeters })}
      />
      <Slider
        label="Label turn"
        value={label.rotation}
        range={[-180, 180]}
        step={1}
        unit="°"
        onChange={(rotation) => set('Turn label', { rotation })}
      />
      <Slider label="Matte" value={label.roughness} onChange={(roughness) => set('Label finish', { roughness })} />
      <Slider label="Foil" value={label.metallic} onChange={(metallic) => set('Label finish', { metallic })} />
    </>
  );
}

export function LabelsSection({ object }: { readonly object: Dressable }): VNode {
  const { id, labels = [] } = object;
  const chosen = chosenLabel.value ?? -1;
  function remove(index: number): void {
    chosenLabel.value = undefined;
    edit('Delete label', removeLabel(id, index));
  }
  const askForPlace = (): void =>
    askForClick('Click where the label goes', (picked) => {
      withdrawClickRequest();
      attempt('The label could not be moved', () => moveLabel(id, chosen, picked));
    });
  return (
    <Section title="Labels" actions={<Button label="Add a label" icon={Plus} look="icon" onClick={chooseLabel} />}>
      {labels.length > 0 && (
        <ul class="label-list" aria-label="Labels">
          {labels.map(({ image: { name } }, index) => (
            <li key={index} class="object-row">
              <button
                type="button"
                class="cluster grow"
                aria-pressed={index === chosen}
                onClick={() => (chosenLabel.value = index === chosen ? undefined : index)}
              >
                <Sticker size={15} aria-hidden="true" />
                <span class="truncate">{name}</span>
              </button>
              {index === chosen && (
                <Button label="Place it elsewhere" icon={Crosshair} look="icon" onClick={askForPlace} />
              )}
              <Button label={`Delete ${name}`} icon={Trash2} look="icon" onClick={() => remove(index)} />
            </li>
          ))}
        </ul>
      )}
      {labels[chosen] && <LabelFields object={object} index={chosen} label={labels[chosen]} />}
    </Section>
  );
}
