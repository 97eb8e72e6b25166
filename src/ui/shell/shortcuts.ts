// The keys that work anywhere in the page. The shortcuts sheet is drawn from the same table.
import type { SceneObject } from '../../scene/document.ts';
import { focusing, frameSelection, toggleFocusing } from '../camera/camera-actions.ts';
import { isWalking, stopWalking, toggleWalking } from '../camera/walk-mode.ts';
import { chooseFiles } from '../files/open-files.ts';
import { deleteObject, duplicate, toggleSelection } from '../objects/object-actions.ts';
import { save } from '../scenes/saving.ts';
import { clickRequest, withdrawClickRequest } from '../stage/click-request.ts';
import { setHandleMode } from '../stage/handle-mode.ts';
import { dialog, openDialog, toggleInspector, togglePanel } from '../state/layout.ts';
import { togglePause } from '../state/renderer.ts';
import { redo, undo } from '../state/scene.ts';
import { select, selectedObject } from '../state/selection.ts';

export const COMMAND_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

interface Shortcut {
  readonly label: string;
  /** The first is the one shown. */
  readonly keys: readonly string[];
  readonly run: () => void;
}

const onSelected = (action: (object: SceneObject) => void) => (): void =>
  selectedObject.value && action(selectedObject.value);
const letGo = (): void =>
  focusing.value
    ? toggleFocusing()
    : clickRequest.value
      ? withdrawClickRequest()
      : isWalking.value
        ? stopWalking()
        : select(undefined);

export const SHORTCUTS: Readonly<Record<string, readonly Shortcut[]>> = {
  'Selected object': [
    { label: 'Move', keys: ['1'], run: () => setHandleMode('move') },
    { label: 'Rotate', keys: ['2'], run: () => setHandleMode('rotate') },
    { label: 'Scale', keys: ['3'], run: () => setHandleMode('scale') },
    { label: 'Duplicate', keys: ['D', `${COMMAND_KEY}+D`], run: onSelected(duplicate) },
    { label: 'Hide or show', keys: ['H'], run: onSelected(toggleSelection) },
    { label: 'Delete', keys: ['Delete', 'Backspace'], run: onSelected(deleteObject) },
    { label: 'Deselect', keys: ['Escape'], run: letGo },
  ],
  Scene: [
    { label: 'Open files', keys: [`${COMMAND_KEY}+O`], run: () => chooseFiles() },
    { label: 'Save', keys: [`${COMMAND_KEY}+S`], run: save },
    { label: 'Export a picture', keys: [`${COMMAND_KEY}+E`], run: () => openDialog('export') },
    { label: 'Scenes and gallery', keys: ['G'], run: () => openDialog('scenes') },
    { label: 'Undo', keys: [`${COMMAND_KEY}+Z`], run: undo },
    { label: 'Redo', keys: [`${COMMAND_KEY}+Shift+Z`, `${COMMAND_KEY}+Y`], run: redo },
  ],
  View: [
    { label: 'Frame the selection, or all', keys: ['F'], run: frameSelection },
    { label: 'Walk', keys: ['W'], run: toggleWalking },
    { label: 'Click to focus', keys: ['C'], run: toggleFocusing },
    { label: 'Inspect rays', keys: ['I'], run: toggleInspector },
    { label: 'Pause or resume', keys: ['P'], run: togglePause },
    { label: 'Hide or show the panel', keys: ['\\'], run: togglePanel },
    { label: 'Shortcuts', keys: ['?'], run: () => openDialog('shortcuts') },
  ],
};

function chordOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key.length === 1 ? key.toUpperCase() : key;
  return ctrlKey || metaKey ? `${COMMAND_KEY}+${shiftKey ? 'Shift+' : ''}${name}` : name;
}

export function runShortcut(event: KeyboardEvent): void {
  if (dialog.value || event.defaultPrevented || event.altKey) return;
  const typing = event.target instanceof Element && event.target.matches('[type=text], select');
  if (typing && !event.ctrlKey && !event.metaKey) return;
  // In any other control, these keys are a slip of the hand that was meant for its value.
  if (['Backspace', 'Delete'].includes(event.key) && event.target instanceof HTMLInputElement) return;
  const shortcut = Object.values(SHORTCUTS)
    .flat()
    .find(({ keys }) => keys.includes(chordOf(event)));
  if (!shortcut) return;
  event.preventDefault();
  if (!event.repeat || shortcut.run === undo || shortcut.run === redo) shortcut.run();
}
