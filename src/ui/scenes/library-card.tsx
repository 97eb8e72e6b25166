// One saved scene, and what can be done with it.
import { Copy, Image, Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { StorageError, type LibraryEntry } from '../../storage/index.ts';
import { Button } from '../controls/button.tsx';
import { NameInput } from '../controls/text-input.tsx';
import { useBlobUrl } from '../controls/use-blob-url.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { closeDialog } from '../state/layout.ts';
import { storage } from '../state/storage.ts';
import { openSaved } from './keeping.ts';

export const WHEN = new Intl.DateTimeFormat(undefined, {
  day: 'numeric',
  month: 'short',
  hour: 'numeric',
  minute: '2-digit',
});

async function open({ id }: LibraryEntry): Promise<void> {
  await openSaved(id);
  closeDialog();
}

export const bringBack = (binId: string): void =>
  attempt('The scene could not be brought back', () => storage.library.bringBack(binId));

function offerToErase({ id, name }: LibraryEntry): void {
  notify({
    title: `The storage is too full to keep “${name}” in the bin`,
    tone: 'warning',
    actions: [
      {
        label: 'Delete for good',
        run: () => attempt('The scene could not be deleted', () => storage.library.erase(id)),
      },
    ],
  });
}

async function remove(entry: LibraryEntry): Promise<void> {
  const binId = await storage.library.remove(entry.id).catch((error: unknown) => {
    if (!(error instanceof StorageError) || error.reason !== 'full') throw error;
    offerToErase(entry);
  });
  if (binId)
    notify({
      title: `Deleted “${entry.name}”`,
      topic: binId,
      actions: [{ label: 'Undo', run: () => bringBack(binId) }],
    });
}

export function LibraryCard({ entry }: { readonly entry: LibraryEntry }): VNode {
  const { id, name, savedAt, recovered } = entry;
  const picture = useBlobUrl(entry.thumbnail);
  return (
    <li class="card">
      <button
        type="button"
        class="card-picture"
        aria-label={`Open ${name}`}
        onClick={() => attempt('The scene could not be opened', () => open(entry))}
      >
        {picture ? <img src={picture} alt="" /> : <Image size={24} aria-hidden="true" />}
        {recovered && <span class="badge">Recovered</span>}
      </button>
      <NameInput
        label={`Rename ${name}`}
        class="title-input"
        value={name}
        onChange={(next) => attempt('The scene could not be renamed', () => storage.library.rename(id, next))}
      />
      <div class="cluster card-foot">
        <span class="hint grow truncate">{WHEN.format(savedAt)}</span>
        <Button
          label={`Duplicate ${name}`}
          icon={Copy}
          look="icon"
          onClick={() => attempt('The scene could not be copied', () => storage.library.duplicate(id))}
        />
        <Button
          label={`Delete ${name}`}
          icon={Trash2}
          look="icon"
          onClick={() => attempt('The scene could not be deleted', () => remove(entry))}
        />
      </div>
    </li>
  );
}
