// A button that opens a list of actions.
import type { LucideIcon } from 'lucide-preact';
import type { VNode } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { clamp } from '../../math/scalar.ts';
import { Button, type ButtonProps } from './button.tsx';
import { moveFocus } from './move-focus.ts';

export interface MenuItem {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly keys?: string;
  readonly run: () => void;
}

interface MenuProps extends Pick<ButtonProps, 'label' | 'icon' | 'look'> {
  /** Lines are drawn between the groups. */
  readonly groups: readonly (readonly MenuItem[])[];
}

const MARGIN = 8;

/** Under its button, right edges aligned, and wholly inside the window. */
function place(menu: HTMLElement, button: Element): void {
  const { right, bottom } = button.getBoundingClientRect();
  menu.style.left = `${clamp(right - menu.offsetWidth, MARGIN, innerWidth - menu.offsetWidth - MARGIN)}px`;
  menu.style.top = `${clamp(bottom + 4, MARGIN, innerHeight - menu.offsetHeight - MARGIN)}px`;
}

export function Menu({ groups, ...button }: MenuProps): VNode {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);

  function toggle(event: Event & { currentTarget: HTMLButtonElement }): void {
    // Opened here rather than by the browser, so that it is placed before it is first drawn.
    event.preventDefault();
    if (!menu.current?.togglePopover()) return;
    place(menu.current, event.currentTarget);
    menu.current.querySelector('button')?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    event.stopPropagation();
    if (event.key === 'Tab') menu.current?.hidePopover();
    else moveFocus(event, 'ArrowUp', 'ArrowDown');
  }

  function choose(item: MenuItem): void {
    menu.current?.hidePopover();
    item.run();
  }

  return (
    <>
      <Button {...button} popovertarget={id} aria-haspopup="menu" aria-expanded={open} onClick={toggle} />
      <div
        ref={menu}
        id={id}
        class="menu"
        popover="auto"
        role="menu"
        aria-label={button.label}
        onKeyDown={onKeyDown}
        onToggle={(event) => setOpen(event.newState === 'open')}
      >
        {groups
          .filter((items) => items.length > 0)
          .map((items, index) => (
            <>
              {index > 0 && <hr />}
              {items.map((item) => (
                <button key={item.label} type="button" role="menuitem" tabIndex={-1} onClick={() => choose(item)}>
                  <item.icon size={16} aria-hidden="true" />
                  {item.label}
                  {item.keys && (
                    <span class="hint" aria-hidden="true">
                      {item.keys}
                    </span>
                  )}
                </button>
              ))}
            </>
          ))}
      </div>
    </>
  );
}
