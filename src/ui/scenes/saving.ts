// Saves the open scene: to the library, or as a file.
import { requestPersistence } from '../../storage/index.ts';
import { SCENE_FILE_EXTENSION, SCENE_FILE_TYPE } from '../../storage/scene-file-type.ts';
import { download, fileNameFor } from '../files/download.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { openDialog } from '../state/layout.ts';
import { liveView } from '../state/renderer.ts';
import { edit, scene, sitting } from '../state/scene.ts';
import { storage } from '../state/storage.ts';
import { isBeingSaved, saveScene } from './keeping.ts';

const THUMBNAIL_SIZE = 400;

export function renameScene(name: string): void {
  edit('Rename scene', (document) => (document.name === name ? document : { ...document, name }));
}

async function thumbnail(): Promise<Uint8Array | undefined> {
  const picture = await liveView()
    .thumbnail(THUMBNAIL_SIZE)
    .catch(() => undefined);
  return picture && new Uint8Array(await picture.arrayBuffer());
}

/** Over the library's copy, if there is one; or, given a name, as a new scene. */
export function saveToLibrary(newName?: string): void {
  const picture = thumbnail();
  attempt('The scene could not be saved', async () => {
    const saved = await saveScene(newName);
    const { name, conflict } = saved;
    const details = conflict ? ['This scene had been changed since you opened it, so yours was saved beside it.'] : [];
    notify({ title: `Saved “${name}”`, details, tone: conflict ? 'warning' : undefined, topic: 'saved' });
    void requestPersistence();
    // The scene is saved, with its picture or without.
    await picture.then((bytes) => bytes && storage.library.setThumbnail(saved, bytes)).catch(() => undefined);
  });
}

/** The first save asks for a name. */
export function save(): void {
  if (sitting.value.kept.value.origin || isBeingSaved(sitting.value)) saveToLibrary();
  else openDialog('save');
}

export function downloadScene(): void {
  const document = scene.value;
  attempt('The scene file could not be written', async () => {
    const { writeSceneFile } = await import('../../storage/scene-file.ts');
    const bytes = await writeSceneFile(document, storage.assets.read);
    download(
      new Blob([bytes as BlobPart], { type: SCENE_FILE_TYPE }),
      fileNameFor(document.name, SCENE_FILE_EXTENSION),
    );
  });
}
