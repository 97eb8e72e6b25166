// Named sets of materials, to switch between and to export together.
import { Check, Plus, RefreshCw, Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Colorway } from '../../scene/document.ts';
import { changeColorways, isWorn, saveColorway, wearColorway } from '../../scene/editing/colorways.ts';
import { unusedName } from '../../scene/editing/edits.ts';
import { Button } from '../controls/button.tsx';
import { Section } from '../controls/section.tsx';
import { NameInput } from '../controls/text-input.tsx';
import { colorways, edit, objects, offerUndo } from '../state/scene.ts';

const names = (): string[] => (colorways.value ?? []).map(({ name }) => name);

function ColorwayRow({ colorway }: { readonly colorway: Colorway }): VNode {
  const { name } = colorway;
  const worn = isWorn(colorway, { objects: objects.value });
  function rename(wanted: string): void {
    const unique = unusedName(
      wanted,
      names().filter((other) => other !== name),
    );
    edit(
      'Rename',
      changeColorways((all) => all.map((each) => (each === colorway ? { ...each, name: unique } : each))),
    );
  }
  function remove(): void {
    edit(
      'Delete colourway',
      changeColorways((all) => all.filter((each) => each !== colorway)),
    );
    offerUndo(`Deleted “${name}”`);
  }
  return (
    <li class="cluster">
      <Button
        label={`Wear ${name}`}
        icon={Check}
        look="icon"
        aria-pressed={worn}
        onClick={() => worn || edit(name, wearColorway(colorway))}
      />
      <label class="field grow">
        <NameInput label={`Name of ${name}`} value={name} onChange={rename} />
      </label>
      <Button
        label={`Update ${name} to what is worn now`}
        icon={RefreshCw}
        look="icon"
        disabled={worn}
        onClick={() => edit('Update colourway', saveColorway(name))}
      />
      <Button label={`Delete ${name}`} icon={Trash2} look="icon" onClick={remove} />
    </li>
  );
}

export function ColorwaysSection(): VNode {
  const all = colorways.value ?? [];
  const add = (): void => edit('Add colourway', saveColorway(unusedName(`Colourway ${all.length + 1}`, names())));
  return (
    <Section
      title="Colourways"
      actions={<Button label="Keep these materials as a colourway" icon={Plus} look="icon" onClick={add} />}
    >
      {all.length > 0 && (
        <ul class="stack" aria-label="Colourways">
          {all.map((colorway, index) => (
            <ColorwayRow key={index} colorway={colorway} />
          ))}
        </ul>
      )}
    </Section>
  );
}
