// The user's saved scenes, and the gallery.
import { FolderOpen, Plus } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../formats/errors.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../../scene/document.ts';
import { GALLERY } from '../../scene/gallery/gallery.ts';
import { requestPersistence, storageUsage, type LibraryEntry, type Usage } from '../../storage/index.ts';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { formatBytes } from '../controls/number-text.ts';
import { chooseFiles } from '../files/open-files.ts';
import { notify } from '../notices/toasts.ts';
import { closeDialog } from '../state/layout.ts';
import { openScene } from '../state/scene.ts';
import { storage } from '../state/storage.ts';
import { Bin } from './bin.tsx';
import { fittedToStage } from './built-in.ts';
import { LibraryCard } from './library-card.tsx';
import './scenes.css';

const BLANK: SceneDocument = {
  ...EMPTY_DOCUMENT,
  background: { ...EMPTY_DOCUMENT.background, kind: 'color' },
  floor: { ...EMPTY_DOCUMENT.floor, kind: 'shadow' },
};

function openBuiltIn(original: SceneDocument): void {
  const document = fittedToStage(original);
  closeDialog();
  openScene(document, { unsaved: false });
}

function openFile(): void {
  closeDialog();
  chooseFiles();
}

function StorageUse({ entries }: { readonly entries: readonly LibraryEntry[] }): VNode | null {
  const [usage, setUsage] = useState<Usage>();
  useEffect(() => void storageUsage().then(setUsage), [entries]);
  if (!usage) return null;

  async function protect(): Promise<void> {
    if (!(await requestPersistence()))
      notify({
        title: 'The browser declined',
        details: ['It usually agrees once Raystep is installed.'],
        tone: 'warning',
      });
    setUsage(await storageUsage());
  }

  return (
    <div class="cluster">
      <p class="hint grow">
        {formatBytes(usage.used)} of {formatBytes(usage.quota)} used.{' '}
        {usage.persistent ? 'The browser has promised to keep it.' : 'The browser may clear it if the disk fills up.'}
      </p>
      {!usage.persistent && <Button label="Ask to keep it" look="quiet" onClick={() => void protect()} />}
    </div>
  );
}

function Library(): VNode {
  /** The entries, or why they cannot be listed. */
  const [listing, setListing] = useState<readonly LibraryEntry[] | string>();
  useEffect(() => {
    const refresh = (): void => void storage.library.list().catch(messageOf).then(setListing);
    // A scene that undo has just brought back would be listed as recovered, until a write takes its draft back.
    void storage.autosave.flush().then(refresh, refresh);
    return storage.library.onChange(refresh);
  }, []);

  if (typeof listing !== 'object') return <p class="nothing-saved">{listing ?? 'Looking…'}</p>;
  return (
    <>
      {listing.length === 0 && (
        <p class="nothing-saved">Nothing saved yet. Scenes that you save are kept in this browser and listed here.</p>
      )}
      {listing.length > 0 && (
        <ul class="cards" aria-label="Your scenes">
          {listing.map((entry) => (
            <LibraryCard key={entry.id} entry={entry} />
          ))}
        </ul>
      )}
      <Bin />
      <StorageUse entries={listing} />
    </>
  );
}

export function ScenesDialog(): VNode {
  return (
    <Dialog title="Scenes" wide>
      <section class="stack">
        <header class="cluster">
          <h3 class="grow">Your scenes</h3>
          <Button label="New" icon={Plus} onClick={() => openBuiltIn(BLANK)} />
          <Button label="Open a file…" icon={FolderOpen} onClick={openFile} />
        </header>
        <Library />
      </section>
      <section class="stack">
        <h3>Gallery</h3>
        <ul class="cards" aria-label="Gallery">
          {GALLERY.map(({ id, description, document }) => (
            <li key={id}>
              <button type="button" class="card" onClick={() => openBuiltIn(document)}>
                <span class="card-picture">
                  <img src={`./gallery/${id}.jpg`} alt="" />
                </span>
                <strong>{document.name}</strong>
                <span class="hint">{description}</span>
              </button>
            </li>
          ))}
        </ul>
      </section>
    </Dialog>
  );
}
