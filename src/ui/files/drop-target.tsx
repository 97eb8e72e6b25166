// Makes the whole window a place to drop files, and shows what dropping will do.
import { FolderOpen, Plus } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { closeDialog } from '../state/layout.ts';
import './files.css';
import { droppedFiles } from './gather.ts';
import type { Purpose } from './importing.ts';
import { openFiles } from './open-files.ts';

const purposeAt = ({ target }: DragEvent): Purpose =>
  target instanceof Element && target.closest('.drop-add') ? 'add' : 'open';

export function DropTarget(): VNode | null {
  const [purpose, setPurpose] = useState<Purpose>();

  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
      listener: (event: DragEvent, transfer: DataTransfer) => void,
    ): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          listener(event, event.dataTransfer);
        },
        listening,
      );

    function hover(event: DragEvent): void {
      closeDialog();
      setPurpose(purposeAt(event));
    }

    on('dragenter', hover);
    on('dragover', hover);
    on('dragleave', (event) => event.relatedTarget === null && setPurpose(undefined));
    on('drop', (event, transfer) => {
      setPurpose(undefined);
      openFiles(droppedFiles(transfer), purposeAt(event), undefined, { x: event.clientX, y: event.clientY });
    });
    return () => listening.abort();
  }, []);

  if (!purpose) return null;
  // There are no pointer events during a drag, so one means that the drag ended unannounced.
  return (
    <div class="drop-target" onPointerMove={() => setPurpose(undefined)}>
      <div class="empty" data-over={purpose === 'open'}>
        <FolderOpen size={30} aria-hidden="true" />
        <h2>Drop to open</h2>
        <p>
          A model with its side files, a folder, a ZIP, a Raystep scene, or a panorama to light the scene with. On a
          part, an image becomes a label, and a set of maps its material.
        </p>
      </div>
      <div class="empty drop-add" data-over={purpose === 'add'}>
        <Plus size={30} aria-hidden="true" />
        <h2>Add to this scene</h2>
      </div>
    </div>
  );
}
