// Asks for the name to save a new scene under.
import type { TargetedSubmitEvent, VNode } from 'preact';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { closeDialog } from '../state/layout.ts';
import { sceneName } from '../state/scene.ts';
import { saveToLibrary } from './saving.ts';

function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
  event.preventDefault();
  saveToLibrary(event.currentTarget.querySelector('input')?.value.trim() || sceneName.value);
  closeDialog();
}

export function SaveDialog(): VNode {
  return (
    <Dialog title="Save scene">
      <form class="stack loose" onSubmit={submit}>
        <label class="stack">
          <span class="muted">Name</span>
          <span class="field">
            <input
              type="text"
              defaultValue={sceneName.value}
              maxLength={120}
              autocomplete="off"
              autofocus
              onFocus={(event) => event.currentTarget.select()}
            />
          </span>
        </label>
        <div class="cluster">
          <p class="hint grow">It is kept in this browser, with its models.</p>
          <Button label="Save" look="primary" submits />
        </div>
      </form>
    </Dialog>
  );
}
