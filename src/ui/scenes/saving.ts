// Saves the open scene: to the library, or as a file.
import { requestPersistence } from '../../storage/index.ts';
import { SCENE_FILE_EXTENSION, SCENE_FILE_TYPE } from '../../storage/scene-file-type.ts';
import { download, fileNameFor } from '../files/download.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { openDialog } from '../state/layout.ts';
import { liveView } from '../state/renderer.ts';
import { edit, scene, sitting } from '../state/scene.ts';
import { storage } from '../state/storage.ts';

const THUMBNAIL_SIZE = 400;
/** A renderer that is busy or broken must not hold up a save. */
const THUMBNAIL_WAIT_MS = 3000;

export function renameScene(name: string): void {
  edit('Rename scene', (document) => (document.name === name ? document : { ...document, name }));
}

async function thumbnail(): Promise<Uint8Array | undefined> {
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, THUMBNAIL_WAIT_MS));
  const picture = await Promise.race([
    liveView()
      .thumbnail(THUMBNAIL_SIZE)
      .catch(() => undefined),
    late,
  ]);
  return picture && new Uint8Array(await picture.arrayBuffer());
}

let lastSave: Promise<unknown> = Promise.resolve();

/** Over the library's copy, if there is one and `asNew` is not set. */
export function saveToLibrary(asNew = false): void {
  const [document, kept] = [scene.value, sitting.value];
  const picture = thumbnail();
  // One at a time, so that a second save knows the id that the first was given.
  const saving = lastSave.then(async () => {
    const { id, name, conflict } = await storage.library.save(document, {
      id: asNew ? undefined : kept.value.id,
      thumbnail: await picture,
    });
    if (conflict && sitting.value === kept) renameScene(name);
    kept.value = { id, document: { ...document, name } };
    const details = conflict ? ['Another tab had changed this scene, so yours was saved beside it.'] : [];
    notify({ title: `Saved “${name}”`, details, tone: conflict ? 'warning' : undefined, topic: 'saved' });
    void requestPersistence();
  });
  lastSave = saving.catch(() => undefined);
  attempt('The scene could not be saved', () => saving);
}

/** The first save asks for a name. */
export function save(): void {
  if (sitting.value.value.id === undefined) openDialog('save');
  else saveToLibrary();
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
