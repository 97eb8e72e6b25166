// What shows behind the objects: the environment, a colour, a photograph, or nothing.
import { ImagePlus, Ruler } from 'lucide-preact';
import type { VNode } from 'preact';
import { Button } from '../controls/button.tsx';
import { ColorField, Segmented } from '../controls/fields.tsx';
import { settingField, settings } from '../state/scene.ts';
import { choosePhoto } from './finishing-actions.ts';
import { matching } from './matching.ts';

function PhotoFields({ name }: { readonly name: string }): VNode {
  return (
    <>
      <p class="truncate">{name}</p>
      <div class="cluster wrap">
        <Button label="Another photo…" icon={ImagePlus} onClick={choosePhoto} />
        <Button
          label="Match perspective"
          icon={Ruler}
          aria-pressed={matching.value}
          onClick={() => (matching.value = !matching.value)}
        />
      </div>
      {matching.value && (
        <p class="hint">
          Lay the red lines along two level edges that are parallel, and the blue along two that are square to those.
          Then drag and zoom the model into place.
        </p>
      )}
    </>
  );
}

export function BackgroundFields(): VNode {
  const { kind, photo } = settings.background.value;
  const field = settingField('background', 'kind', 'Background');
  return (
    <>
      <Segmented
        {...field}
        options={{ environment: 'Environment', color: 'Colour', photo: 'Photo', transparent: 'Transparent' }}
        onChange={(next) => (next === 'photo' && !photo ? choosePhoto() : field.onChange(next))}
      />
      {kind === 'color' && <ColorField {...settingField('background', 'color', 'Backdrop')} />}
      {kind === 'photo' && photo && <PhotoFields name={photo.name} />}
    </>
  );
}
