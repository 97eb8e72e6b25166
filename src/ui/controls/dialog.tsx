// A modal dialog. The browser traps the focus in it, closes it on Escape, and gives the focus back.
import { X } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ToastList } from '../notices/toast-list.tsx';
import { toasts } from '../notices/toasts.ts';
import { closeDialog } from '../state/layout.ts';
import { Button } from './button.tsx';

interface DialogProps {
  readonly title: string;
  readonly wide?: boolean;
  readonly children: ComponentChildren;
}

export function Dialog({ title, wide, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [olderNotices] = useState(toasts.peek());

  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);

  // A press on the backdrop has the dialog itself as its target.
  function onMouseDown(event: MouseEvent): void {
    if (event.target === dialog.current) closeDialog();
  }

  return (
    <dialog
      ref={dialog}
      class={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={titleId}
      onCancel={closeDialog}
      onMouseDown={onMouseDown}
    >
      <header class="cluster">
        <h2 id={titleId} class="grow">
          {title}
        </h2>
        <Button label="Close" icon={X} look="icon" onClick={closeDialog} />
      </header>
      <div class="dialog-body stack loose" tabIndex={0} role="group" aria-labelledby={titleId}>
        {children}
      </div>
      {/* All outside a modal dialog is inert, so new notices come up inside it. Older ones wait until it closes. */}
      <ToastList except={olderNotices} />
    </dialog>
  );
}
