// The cameras that are kept with the scene.
import { computed } from '@preact/signals';
import { BookmarkPlus, RefreshCw, Trash2, Video } from 'lucide-preact';
import type { VNode } from 'preact';
import { sameJson } from '../../render/live/same-json.ts';
import { addView, removeView, renameView, updateView } from '../../scene/views/views.ts';
import { Button } from '../controls/button.tsx';
import { Section } from '../controls/section.tsx';
import { NameInput } from '../controls/text-input.tsx';
import { edit, scene, settings } from '../state/scene.ts';

const views = computed(() => scene.value.views);

export function NamedViews(): VNode {
  return (
    <Section
      title="Saved views"
      actions={<Button label="Save this view" icon={BookmarkPlus} onClick={() => edit('Save view', addView)} />}
    >
      {views.value?.map(({ name, camera }, index) => (
        <div key={index} class="cluster">
          <Button
            label={`Go to ${name}`}
            icon={Video}
            look="icon"
            aria-pressed={sameJson(camera, settings.camera.value)}
            onClick={() => edit('Go to view', (document) => ({ ...document, camera }))}
          />
          <label class="field grow">
            <NameInput
              label={`Name of view ${index + 1}`}
              value={name}
              onChange={(next) => edit('Rename view', renameView(index, next))}
            />
          </label>
          <Button
            label={`Set ${name} to this view`}
            icon={RefreshCw}
            look="icon"
            onClick={() => edit('Update view', updateView(index))}
          />
          <Button
            label={`Delete ${name}`}
            icon={Trash2}
            look="icon"
            onClick={() => edit('Delete view', removeView(index))}
          />
        </div>
      ))}
    </Section>
  );
}
