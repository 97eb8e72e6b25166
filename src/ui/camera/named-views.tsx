// The cameras that are kept with the scene.
import { computed } from '@preact/signals';
import { BookmarkPlus, RefreshCw, Trash2, Video } from 'lucide-preact';
import type { VNode } from 'preact';
import { sameJson } from '../../render/live/same-json.ts';
import type { Edit } from '../../scene/editing/edits.ts';
import { addView, goToView, removeView, renameView, updateView } from '../../scene/views/views.ts';
import { Button } from '../controls/button.tsx';
import { Section } from '../controls/section.tsx';
import { NameInput } from '../controls/text-input.tsx';
import { edit, scene, settings } from '../state/scene.ts';
import './named-views.css';
import { addThumbnail } from './view-thumbnail.ts';

const views = computed(() => scene.value.views);

function keep(label: string, change: Edit, index: number): void {
  edit(label, change);
  void addThumbnail(views.value!.at(index)!);
}

export function NamedViews(): VNode {
  return (
    <Section
      title="Saved views"
      actions={<Button label="Save this view" icon={BookmarkPlus} onClick={() => keep('Save view', addView, -1)} />}
    >
      {views.value?.map(({ name, camera, thumbnail }, index) => (
        <div key={index} class="cluster">
          <button
            type="button"
            class="view-picture"
            aria-label={`Go to ${name}`}
            title={`Go to ${name}`}
            aria-pressed={sameJson(camera, settings.camera.value)}
            onClick={() => edit('Go to view', goToView(views.value![index]))}
          >
            {thumbnail ? <img src={thumbnail} alt="" /> : <Video size={16} aria-hidden="true" />}
          </button>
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
            onClick={() => keep('Update view', updateView(index), index)}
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
