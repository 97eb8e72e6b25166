// The one way in for the user's files, however they arrive. They are dealt with in the order they came, and a later
// choice of scene cancels all that is still under way.
import type { Vec2 } from '../../math/vector.ts';
import type { DroppedFile } from '../../render/live/page/live-view.ts';
import { attempt } from '../notices/toasts.ts';
import { sitting } from '../state/scene.ts';
import { pickFiles } from './gather.ts';
import type { Purpose } from './importing.ts';
import { askForMissingFiles } from './missing-files.ts';

let queue: Promise<unknown> = Promise.resolve();
let wanted = new AbortController();
let isOwnOpening = false;

function overtake(): void {
  wanted.abort();
  wanted = new AbortController();
}

/** Files that wait behind an opening are meant for the scene that it brings. */
function replaceScene(open: () => void): void {
  isOwnOpening = true;
  try {
    open();
  } finally {
    isOwnOpening = false;
  }
}

/** `entry` is the path of the model that they were chosen for, if any, and `at` where they were dropped. */
export function openFiles(
  files: Promise<readonly DroppedFile[]> | readonly DroppedFile[],
  purpose: Purpose = 'open',
  entry?: string,
  at?: Vec2,
): void {
  attempt('That could not be opened', async () => {
    const given = await files;
    if (given.length === 0) return;
    const { planFor } = await import('./routing.ts');
    const plan = await planFor(given, purpose, entry, at);
    if (plan.replacesScene) overtake();
    const turn = { signal: wanted.signal, replaceScene };
    const done = queue.then(() => plan.carryOut(turn));
    queue = done.catch(() => undefined);
    await done;
  });
}

export const chooseFiles = (purpose?: Purpose): void => openFiles(pickFiles(), purpose);
export const chooseFolder = (): void => openFiles(pickFiles('folder'));
export const chooseFilesFor = (entry: string, what?: 'folder'): void => openFiles(pickFiles(what), 'open', entry);

export function watchFiles(): void {
  sitting.subscribe(() => isOwnOpening || overtake());
  askForMissingFiles(({ entry }, what) => chooseFilesFor(entry.path, what));
}
