// One saved scene, and what can be done with it.
import { Copy, Image, Trash2 } from 'lucide-preact';
import type { VNode } from 'preact';
import type { LibraryEntry } from '../../storage/index.ts';
import { Button } from '../controls/button.tsx';
import { NameInput } from '../controls/text-input.tsx';
import { useBlobUrl } from '../controls/use-blob-url.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { closeDialog } from '../state/layout.ts';
import { openScene, sitting } from '../state/scene.ts';
import { storage } from '../state/storage.ts';
import { renameScene } from './saving.ts';

const WHEN = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short', hour: 'numeric', minute: '2-digit' });

async function open({ id, recovered }: LibraryEntry): Promise<void> {
  const document = await storage.library.load(id);
  closeDialog();
  openScene(document, { id, document: recovered ? undefined : document });
}

async function rename({ id }: LibraryEntry, name: string): Promise<void> {
  await storage.library.rename(id, name);
  const kept = sitting.value;
  if (kept.value.id !== id) return;
  renameScene(name);
  kept.value = { id, document: kept.value.document && { ...kept.value.document, name } };
}

async function remove({ id, name }: LibraryEntry): Promise<void> {
  const removal = await storage.library.remove(id);
  const [kept, before] = [sitting.value, sitting.value.value];
  // If it is the open scene, that is now kept nowhere else.
  if (before.id === id) kept.value = { id };
  const undo = async (): Promise<void> => {
    await removal.undo();
    if (before.id === id) kept.value = before;
  };
  notify({
    title: `Deleted “${name}”`,
    topic: `deleted ${id}`,
    actions: [{ label: 'Undo', run: () => attempt('The scene could not be brought back', undo) }],
    // Should this fail, the next start frees the files.
    onIgnored: () => void removal.forget().catch(() => undefined),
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
        onChange={(next) => attempt('The scene could not be renamed', () => rename(entry, next))}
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
