// Decides what files are for, by what they are and by what the scene's models lack.
import { messageOf, MissingFileError } from '../../formats/errors.ts';
import type { Vec2 } from '../../math/vector.ts';
import type { DroppedFile } from '../../render/live/page/live-view.ts';
import { isSceneFile, SIGNATURE_END } from '../../storage/scene-file-type.ts';
import { isCancel } from '../notices/toasts.ts';
import { liveView } from '../state/renderer.ts';
import { keepDroppedSet } from './dropped-set.ts';
import { baseName, importFiles, type Purpose } from './importing.ts';
import { awaitFiles, claimants, stopAwaiting, type Claimant } from './missing-files.ts';
import { answerFor, isModel, listFiles, type Answer, type Listed } from './side-files.ts';
import { completeModel, takeImported, takeSceneFile, type Turn } from './taking-in.ts';

interface Plan {
  readonly replacesScene: boolean;
  readonly carryOut: (turn: Turn) => Promise<void>;
}

/** A file goes to one model only: the chosen one first, and to one that lacks it before one that has its like. */
async function answersIn(given: readonly Listed[], purpose: Purpose, chosen?: string): Promise<[Claimant, Answer][]> {
  if (purpose === 'light') return [];
  const isChosen = ({ entry }: Claimant): number => Number(entry.path === chosen);
  const answers: [Claimant, Answer][] = [];
  for (const replacesSound of [false, true]) {
    for (const claimant of claimants.peek().toSorted((a, b) => isChosen(b) - isChosen(a))) {
      const answer = await answerFor(claimant, given, {
        replacesSound,
        takesEntry: purpose === 'open' && !replacesSound,
      });
      const isTaken = (file: Listed): boolean => answers.some(([, { used }]) => used.includes(file));
      if (answer && !answer.used.some(isTaken)) answers.push([claimant, answer]);
    }
    if (answers.length > 0) break;
  }
  return answers;
}

/** A model that cannot be read keeps its files, so that one more, or a sound copy of one, can complete it. */
async function read(files: readonly DroppedFile[], purpose: Purpose, turn: Turn, earlier?: Claimant): Promise<void> {
  let imported;
  try {
    imported = await importFiles(files, turn.signal);
  } catch (error) {
    if (isCancel(error)) throw error;
    const listed = await listFiles(files);
    const entry =
      listed.find((file) => isModel(file) && messageOf(error).startsWith(`${baseName(file.path)}:`)) ??
      listed.find(isModel);
    const missing = error instanceof MissingFileError ? error.missingFiles : undefined;
    if (entry && (missing || listed.length > 1)) awaitFiles(entry, listed, missing ?? earlier?.missing ?? [], purpose);
    if (entry && missing) return;
    throw error;
  }
  if (earlier) stopAwaiting(earlier);
  await takeImported(imported, purpose, turn);
  if (purpose === 'open' && imported.kind === 'model' && imported.otherModels.length > 0)
    keepDroppedSet({ files, entries: [imported.addition.object.source.entry, ...imported.otherModels] });
}

export async function planFor(
  files: readonly DroppedFile[],
  purpose: Purpose,
  chosen?: string,
  at?: Vec2,
): Promise<Plan> {
  const [{ path, file }] = files;
  if (files.length === 1 && isSceneFile(path, new Uint8Array(await file.slice(0, SIGNATURE_END).arrayBuffer())))
    return { replacesScene: purpose === 'open', carryOut: (turn) => takeSceneFile(files[0], purpose, turn) };
  if (files.length === 1 && /\.ies$/i.test(path)) {
    const { applyProfile } = await import('../objects/light-actions.ts');
    return {
      replacesScene: false,
      carryOut: async ({ signal }) => (signal.aborted ? undefined : applyProfile(files[0])),
    };
  }

  if (files.length === 1 && /\.cube$/i.test(path)) {
    const { applyLut } = await import('../finishing/finishing-actions.ts');
    return { replacesScene: false, carryOut: async ({ signal }) => (signal.aborted ? undefined : applyLut(files[0])) };
  }

  const listed = await listFiles(files);
  if (listed.some(isModel) && (await answersIn(listed, purpose, chosen)).length === 0)
    return { replacesScene: purpose === 'open', carryOut: (turn) => read(files, purpose, turn) };

  async function carryOut(turn: Turn): Promise<void> {
    // What the models lack is known once they are shown. If they cannot be, that has its own notice.
    await liveView()
      .ready()
      .catch(() => undefined);
    turn.signal.throwIfAborted();
    const answers = await answersIn(listed, purpose, chosen);
    if (answers.length === 0 && chosen !== undefined)
      throw new Error(
        `${baseName(chosen)} does not need ${files.length === 1 ? baseName(path) : 'any of these files'}.`,
      );
    if (answers.length === 0) {
      const mayDress = purpose !== 'light' && !listed.some(isModel);
      if (mayDress && (await (await import('./dressing-drops.ts')).takeDressing(files, listed, at, turn.signal)))
        return;
      return read(files, purpose, turn);
    }
    for (const [claimant, answer] of answers) {
      if (claimant.object) await completeModel(claimant.object, await answer.files(), turn);
      else await read(await answer.files(), claimant.purpose, turn, claimant);
    }
  }
  return { replacesScene: false, carryOut };
}
