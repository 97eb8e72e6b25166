// Keeps the open scene in step with storage: its draft follows every change, and whether it is saved follows the
// library, whichever tab changes that.
import { batch, effect } from '@preact/signals';
import type { SceneDocument } from '../../scene/document.ts';
import { rewrite, statesOf } from '../../scene/editing/history.ts';
import type { SaveResult } from '../../storage/index.ts';
import { history, openScene } from '../state/scene.ts';
import { differ, hasChanges, type Kept, type Sitting } from '../state/sitting.ts';
import { storage } from '../state/storage.ts';

let queue: Promise<unknown> = Promise.resolve();
const savesUnderWay: Sitting[] = [];

export const isBeingSaved = (sitting: Sitting): boolean => savesUnderWay.includes(sitting);

/** One at a time, so that each knows the revision that the last one wrote. */
function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = queue.then(work);
  queue = result.catch(() => undefined);
  return result;
}

/**
 * A name that the library gives is no step of undo. It replaces `former` throughout the sitting, or else every name.
 */
function keepAs(sitting: Sitting, kept: Kept, name: string, former?: string): void {
  const named = (document: SceneDocument): SceneDocument =>
    document.name !== name && document.name === (former ?? document.name) ? { ...document, name } : document;
  batch(() => {
    sitting.kept.value = { ...kept, document: kept.document && named(kept.document) };
    history.value = rewrite(history.peek(), (state) =>
      state.sitting === sitting ? { ...state, document: named(state.document) } : state,
    );
  });
}

/** Over the scene that it came from, if there is one; or, given a name, as a new scene. */
export function saveScene(newName?: string): Promise<SaveResult> {
  const { document: shown, sitting } = history.peek().present;
  const nameAtStart = (sitting.kept.peek().origin ?? shown).name;
  savesUnderWay.push(sitting);
  return inTurn(async () => {
    const from = newName === undefined ? sitting.kept.peek().origin : undefined;
    // The library may have given another name while this save waited its turn.
    const name = newName ?? (shown.name === nameAtStart ? from?.name : undefined) ?? shown.name;
    const document = { ...shown, name };
    const result = await storage.library.save(document, from);
    const { conflict: _, ...origin } = result;
    keepAs(sitting, { origin, document }, origin.name, origin.id === from?.id ? name : undefined);
    return result;
  }).finally(() => savesUnderWay.shift());
}

export async function openSaved(id: string): Promise<void> {
  const { document, ...source } = await storage.library.load(id);
  openScene(document, source);
  await consultLibrary();
}

async function consult(sitting: Sitting): Promise<void> {
  const kept = sitting.kept.peek();
  const { origin } = kept;
  if (!origin) return;
  const held = await storage.library.lookUp(origin.id);
  const lost = !held ? 'deleted' : held.revision === origin.revision ? undefined : 'changed';
  if (held && !lost && held.name !== origin.name)
    keepAs(sitting, { ...kept, origin: held, lost }, held.name, origin.name ?? kept.document?.name ?? held.name);
  else if (lost !== kept.lost) sitting.kept.value = { ...kept, lost };
}

/** Learns what has become of each scene that undo or redo can reach. */
export function consultLibrary(): Promise<void> {
  return inTurn(async () => {
    for (const sitting of new Set(statesOf(history.peek()).map((state) => state.sitting))) await consult(sitting);
  });
}

/** `skips` says when there is nothing to autosave. */
function autosave(skips: () => boolean): void {
  let holdsWork = false;
  effect(() => {
    const { document, sitting } = history.value.present;
    const kept = sitting.kept.value;
    if (sitting.draft !== storage.autosave.draft) storage.autosave.turnTo(sitting.draft, holdsWork);
    const unsaved = hasChanges(document, kept);
    // A file that was only looked at can be opened again.
    holdsWork = unsaved && differ(document, sitting.opened, 'camera');
    if (kept.origin || !skips()) storage.autosave.update({ document, origin: kept.origin, unsaved });
  });
}

export function startKeeping(skips: () => boolean): void {
  autosave(skips);
  // A failure to write is reported through the autosave's `onWrite`, and one to read would fail that too.
  const flush = (): void => void storage.autosave.flush().catch(() => undefined);
  const refresh = (): void => void consultLibrary().catch(() => undefined);
  storage.library.onChange(refresh);
  addEventListener('pagehide', flush);
  // A frozen tab hears nothing from the others.
  document.addEventListener('visibilitychange', () => (document.hidden ? flush() : refresh()));
  addEventListener('beforeunload', (event) => {
    if (!storage.autosave.secure() || savesUnderWay.length > 0) event.preventDefault();
  });
}
