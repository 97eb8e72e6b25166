// The whole page.
import type { FunctionComponent, VNode } from 'preact';
import { lazy } from '../controls/lazy.tsx';
import { DropTarget } from '../files/drop-target.tsx';
import { Stage } from '../stage/stage.tsx';
import { closeDialog, dialog, type DialogName } from '../state/layout.ts';
import { Panel } from './panel.tsx';
import './shell.css';
import { TopBar } from './top-bar.tsx';

const DIALOGS: Readonly<Record<DialogName, FunctionComponent>> = {
  scenes: lazy(async () => (await import('../scenes/scenes-dialog.tsx')).ScenesDialog, closeDialog),
  save: lazy(async () => (await import('../scenes/save-dialog.tsx')).SaveDialog, closeDialog),
  export: lazy(async () => (await import('../export/export-dialog.tsx')).ExportDialog, closeDialog),
  report: lazy(async () => (await import('../report/report-dialog.tsx')).ReportDialog, closeDialog),
  shortcuts: lazy(async () => (await import('./shortcuts-dialog.tsx')).ShortcutsDialog, closeDialog),
};

function OpenDialog(): VNode | null {
  const Shown = dialog.value && DIALOGS[dialog.value];
  return Shown ? <Shown /> : null;
}

export function App(): VNode {
  return (
    <div class="app">
      <TopBar />
      <Stage />
      <Panel />
      <OpenDialog />
      <DropTarget />
    </div>
  );
}
