// The sheet of gestures and keys.
import type { VNode } from 'preact';
import { Dialog } from '../controls/dialog.tsx';
import { SHORTCUTS } from './shortcuts.ts';

type Rows = readonly (readonly [label: string, keys: readonly string[]])[];

const IN_THE_PICTURE: Rows = [
  ['Orbit', ['Drag', 'Arrows']],
  ['Pan', ['Right drag', 'Two fingers', 'Shift+Arrows']],
  ['Zoom', ['Wheel', 'Pinch', '+', '−']],
  ['Select', ['Click', 'Enter']],
];

const WHILE_WALKING: Rows = [
  ['Look around', ['Drag']],
  ['Walk', ['W A S D', 'Arrows', 'Wheel']],
  ['Down, up', ['Q', 'E']],
  ['Go there', ['Click']],
  ['Stop', ['Escape']],
];

function Group({ title, rows }: { readonly title: string; readonly rows: Rows }): VNode {
  return (
    <section class="stack">
      <h3>{title}</h3>
      <dl class="stack">
        {rows.map(([label, keys]) => (
          <div key={label} class="cluster">
            <dt class="grow muted">{label}</dt>
            <dd class="cluster">
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function ShortcutsDialog(): VNode {
  return (
    <Dialog title="Shortcuts" wide>
      <div class="shortcut-groups">
        <Group title="In the picture" rows={IN_THE_PICTURE} />
        {Object.entries(SHORTCUTS).map(([title, list]) => (
          <Group key={title} title={title} rows={list.map(({ label, keys }) => [label, keys.slice(0, 1)])} />
        ))}
        <Group title="While walking" rows={WHILE_WALKING} />
      </div>
    </Dialog>
  );
}
