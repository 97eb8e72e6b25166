// The scene's name, and the actions on the scene as a whole.
import {
  CopyPlus,
  Download,
  Ellipsis,
  FileDown,
  FolderOpen,
  FolderTree,
  Keyboard,
  LayoutGrid,
  MonitorDown,
  Moon,
  Redo2,
  Save,
  Stethoscope,
  Sun,
  Undo2,
} from 'lucide-preact';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { Button } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { NameInput } from '../controls/text-input.tsx';
import { chooseFiles, chooseFolder } from '../files/open-files.ts';
import { attempt } from '../notices/toasts.ts';
import { canInstall, install } from '../pwa/index.ts';
import { downloadScene, renameScene, save } from '../scenes/saving.ts';
import { openDialog, phone } from '../state/layout.ts';
import { history, redo, saveState, sceneName, undo } from '../state/scene.ts';
import { COMMAND_KEY } from './shortcuts.ts';
import { dark, toggleTheme } from './theme.ts';

const installApp = (): void => attempt('Raystep could not be installed', install);

function UndoButtons(): VNode {
  const last = useComputed(() => history.value.past.at(-1)?.label).value;
  const next = useComputed(() => history.value.future.at(-1)?.label).value;
  return (
    <>
      <Button
        label="Undo"
        icon={Undo2}
        look="icon"
        title={last && `Undo: ${last} (${COMMAND_KEY}+Z)`}
        disabled={!last}
        onClick={undo}
      />
      <Button
        label="Redo"
        icon={Redo2}
        look="icon"
        class="wide-only"
        title={next && `Redo: ${next} (${COMMAND_KEY}+Shift+Z)`}
        disabled={!next}
        onClick={redo}
      />
    </>
  );
}

function MoreMenu(): VNode {
  const groups = [
    // A phone's bar has no room for these two.
    phone.value
      ? [
          { label: 'Save', icon: Save, run: save },
          { label: 'Redo', icon: Redo2, run: redo },
        ]
      : [],
    [
      { label: 'Open a folder…', icon: FolderTree, run: chooseFolder },
      { label: 'Save as a new scene…', icon: CopyPlus, run: () => openDialog('save') },
      { label: 'Download .raystep file', icon: FileDown, run: downloadScene },
    ],
    [
      { label: dark.value ? 'Light theme' : 'Dark theme', icon: dark.value ? Sun : Moon, run: toggleTheme },
      { label: 'Shortcuts', icon: Keyboard, keys: '?', run: () => openDialog('shortcuts') },
      { label: 'Diagnostic report…', icon: Stethoscope, run: () => openDialog('report') },
      ...(canInstall.value ? [{ label: 'Install Raystep', icon: MonitorDown, run: installApp }] : []),
    ],
  ];
  return <Menu label="More" icon={Ellipsis} look="icon" groups={groups} />;
}

export function TopBar(): VNode {
  return (
    <header class="top-bar">
      <h1 class="cluster brand">
        <img src="./icon.svg" alt="" width="24" height="24" />
        <span>Raystep</span>
      </h1>
      <Button
        label="Scenes"
        icon={LayoutGrid}
        look="quiet"
        class="shrinks"
        keys="G"
        onClick={() => openDialog('scenes')}
      />
      <Button
        label="Open"
        icon={FolderOpen}
        look="quiet"
        class="shrinks"
        keys={`${COMMAND_KEY}+O`}
        onClick={() => chooseFiles()}
      />
      <div class="cluster grow scene-title">
        <NameInput label="Scene name" class="title-input" value={sceneName.value} onChange={renameScene} />
        <span class="hint wide-only">{saveState.value}</span>
      </div>
      {canInstall.value && (
        <Button label="Install" icon={MonitorDown} look="quiet" class="wide-only shrinks" onClick={installApp} />
      )}
      <UndoButtons />
      <MoreMenu />
      <Button label="Save" class="wide-only" keys={`${COMMAND_KEY}+S`} onClick={save} />
      <Button
        label="Export"
        icon={Download}
        look="primary"
        class="shrinks"
        keys={`${COMMAND_KEY}+E`}
        onClick={() => openDialog('export')}
      />
    </header>
  );
}
