// The tabs of settings: a column beside the picture, or on a phone a sheet beneath it.
import { Route, Shapes, SlidersHorizontal, Sun, Video, type LucideIcon } from 'lucide-preact';
import type { FunctionComponent, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { CameraPanel } from '../camera/camera-panel.tsx';
import { lazy } from '../controls/lazy.tsx';
import { moveFocus } from '../controls/move-focus.ts';
import { LightingPanel } from '../lighting/lighting-panel.tsx';
import { ObjectsPanel } from '../objects/objects-panel.tsx';
import { RenderingPanel } from '../rendering/rendering-panel.tsx';
import { panelOpen, phone, showTab, tab, togglePanel, type Tab } from '../state/layout.ts';

const TABS: Readonly<
  Record<Tab, { readonly label: string; readonly icon: LucideIcon; readonly content: FunctionComponent }>
> = {
  objects: { label: 'Objects', icon: Shapes, content: ObjectsPanel },
  lighting: { label: 'Lighting', icon: Sun, content: LightingPanel },
  camera: { label: 'Camera', icon: Video, content: CameraPanel },
  rendering: { label: 'Render', icon: SlidersHorizontal, content: RenderingPanel },
  rays: {
    label: 'Rays',
    icon: Route,
    content: lazy(async () => (await import('../inspector/index.ts')).InspectorPanel),
  },
};

/** CSS pixels of travel that raise or lower the sheet. */
const SWIPE = 24;

function TabList(): VNode {
  // On a phone, a second tap on the open tab lowers the sheet.
  const choose = (name: Tab): void => (name === tab.value && phone.value ? togglePanel() : showTab(name));
  return (
    <div
      class="tabs"
      role="tablist"
      aria-label="Settings"
      onKeyDown={(event) => moveFocus(event, 'ArrowLeft', 'ArrowRight')?.click()}
    >
      {(Object.keys(TABS) as Tab[]).map((name) => {
        const { label, icon: Icon } = TABS[name];
        const selected = name === tab.value;
        return (
          <button
            key={name}
            id={`tab-${name}`}
            type="button"
            role="tab"
            aria-selected={selected}
            aria-controls="tab-panel"
            tabIndex={selected ? 0 : -1}
            onClick={() => choose(name)}
          >
            <Icon size={17} aria-hidden="true" />
            {label}
          </button>
        );
      })}
    </div>
  );
}

export function Panel(): VNode {
  const pressedAt = useRef(0);
  const Content = TABS[tab.value].content;

  function swipe({ clientY, pointerType }: PointerEvent): void {
    if (pointerType === 'touch' && phone.value && Math.abs(clientY - pressedAt.current) > SWIPE)
      panelOpen.value = clientY < pressedAt.current;
  }

  return (
    <aside class="panel" aria-label="Settings" data-open={panelOpen.value}>
      <div class="panel-head" onPointerDown={(event) => (pressedAt.current = event.clientY)} onPointerMove={swipe}>
        <button
          type="button"
          class="grip"
          aria-label="Settings sheet"
          aria-expanded={panelOpen.value}
          onClick={togglePanel}
        />
        <TabList />
      </div>
      <div
        key={tab.value}
        id="tab-panel"
        class="panel-body"
        role="tabpanel"
        aria-labelledby={`tab-${tab.value}`}
        hidden={!panelOpen.value}
      >
        <Content />
      </div>
    </aside>
  );
}
