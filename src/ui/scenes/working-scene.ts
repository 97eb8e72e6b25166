// Brings back the scene that was being worked on, and keeps it autosaved.
import { computed, effect } from '@preact/signals';
import { messageOf } from '../../formats/errors.ts';
import { silenceFor, within } from '../../render/timeouts.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { stillLife } from '../../scene/gallery/still-life.ts';
import { statesOf } from '../../scene/editing/history.ts';
import { suspendDatabase, tidyStorage, type WorkingScene } from '../../storage/index.ts';
import { attempt, dismiss, notify } from '../notices/toasts.ts';
import { openDialog } from '../state/layout.ts';
import { liveView, phase, status } from '../state/renderer.ts';
import { history, scene, sceneName, sitting, startScene } from '../state/scene.ts';
import { storage } from '../state/storage.ts';
import { fittedToStage } from './built-in.ts';
import { clearRisk, lastStartCrashed, markRisk } from './crash-guard.ts';
import { consultLibrary, openSaved, startKeeping } from './keeping.ts';
import { downloadScene } from './saving.ts';

const AUTOSAVE_TOPIC = 'autosave';
const NEWER_TOPIC = 'newer save';
const RELEASE_AFTER_MS = 5000;
const STORAGE_TIMEOUT = 20;

/**
 * The gallery's first scene, when there was nothing to bring back. Until it changes there is nothing to autosave or to
 * guard against.
 */
let opening: SceneDocument | undefined;

export const isFirstLook = computed(() => scene.value === opening && history.value.future.length === 0);

function reportCrash(): void {
  notify({
    title: 'Raystep stopped while showing your last scene',
    details: ['It was not opened again, in case it is the cause. Your work is under Scenes.'],
    tone: 'warning',
    stays: true,
    actions: [{ label: 'Show scenes', run: () => openDialog('scenes') }],
  });
}

function lastScene(): Promise<WorkingScene | undefined> {
  const waiting = new AbortController();
  const giveUp = (): never => {
    waiting.abort();
    throw new Error(
      `The browser’s storage is busy: ${silenceFor(STORAGE_TIMEOUT)}. What you stored is unharmed. Close other Raystep tabs, or restart the browser.`,
    );
  };
  return within(STORAGE_TIMEOUT, storage.autosave.restore(waiting.signal), giveUp).catch((error: unknown) => {
    notify({
      title: 'Your last scene could not be brought back',
      details: [messageOf(error)],
      tone: 'error',
      topic: AUTOSAVE_TOPIC,
    });
    return undefined;
  });
}

function suspendStorageWhileFrozen(): void {
  addEventListener('pagehide', ({ persisted }) => {
    if (persisted) suspendDatabase(new Promise((resolve) => addEventListener('pageshow', resolve, { once: true })));
  });
}

export async function restoreScene(): Promise<void> {
  suspendStorageWhileFrozen();
  const crashed = await lastStartCrashed();
  if (crashed) reportCrash();
  const last = crashed ? undefined : await lastScene();
  const { document, ...source }: WorkingScene = last ?? { document: fittedToStage(stillLife), unsaved: false };
  // After a crash the gallery's scene is autosaved like any other, so that the next start finds it and not the culprit.
  if (!last && !crashed) opening = document;
  startScene(document, { ...source, draft: storage.autosave.draft });
  // Storage that cannot be read has been reported already.
  await consultLibrary().catch(() => undefined);
}

/** A scene counts as a risk from its opening until its first whole sample is on screen. */
function guardAgainstCrashes(): void {
  let shown = false;
  sitting.subscribe((opened) => {
    shown = false;
    if (!isFirstLook.peek()) markRisk();
    liveView()
      .ready()
      .then(() => (shown = opened === sitting.peek()), clearRisk);
  });
  status.subscribe((now) => {
    if (!shown || !now || now.samples === 0) return;
    shown = false;
    clearRisk();
  });
  // Leaving in good order is no crash.
  addEventListener('pagehide', () => phase.value !== 'failed' && clearRisk());
}

/** Says so once when autosave starts to fail, and takes it back when it works again. */
function reportAutosave(): void {
  let failing = false;
  storage.autosave.onWrite = (error) => {
    const actions = [{ label: 'Download scene', run: downloadScene }];
    if (error && !failing)
      notify({
        title: 'Changes are not being kept',
        details: [error.message],
        tone: 'error',
        topic: AUTOSAVE_TOPIC,
        actions,
      });
    if (!error && failing) dismiss(AUTOSAVE_TOPIC);
    failing = error !== undefined;
  };
}

/** Lets go of the files that neither undo nor redo can bring back, once the edits pause. */
function releaseUnusedAssets(): void {
  effect(() => {
    const now = history.value;
    const timer = setTimeout(
      () => void storage.assets.keepOnly(statesOf(now).map((state) => state.document)),
      RELEASE_AFTER_MS,
    );
    return () => clearTimeout(timer);
  });
}

function offerNewerSave(): void {
  const overtaken = computed(() => {
    const { origin, lost } = sitting.value.kept.value;
    return lost === 'changed' ? origin?.id : undefined;
  });
  overtaken.subscribe((id) => {
    if (id === undefined) return dismiss(NEWER_TOPIC);
    notify({
      title: `The library has a newer “${sceneName.peek()}”`,
      details: ['Saving this one keeps both.'],
      topic: NEWER_TOPIC,
      actions: [{ label: 'Open it', run: () => attempt('The scene could not be opened', () => openSaved(id)) }],
    });
  });
}

export function keepScene(): void {
  reportAutosave();
  startKeeping(() => isFirstLook.value);
  offerNewerSave();
  guardAgainstCrashes();
  releaseUnusedAssets();
  void tidyStorage();
}
