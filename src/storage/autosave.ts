// Keeps the working scene. Each scene in each tab has a draft of its own, so none ever overwrites another.
import type { SceneDocument } from '../scene/document.ts';
import { assetHashes } from '../scene/persistence/asset-hashes.ts';
import type { AssetStore } from './asset-store.ts';
import { Draft, findDraft } from './draft.ts';
import { documentOf, originOf, recordOf, uncheckedRecordOf, type DraftState } from './scene-record.ts';

/**
 * The least time from one write to the next, in milliseconds. A failed write may have been large, so it is not retried
 * soon.
 */
const PAUSE = 300;
const PAUSE_AFTER_FAILURE = 5000;

export interface WorkingScene extends DraftState {
  readonly document: SceneDocument;
}

export class Autosave {
  /** Called after each write, with the error if it failed. */
  onWrite: (error: Error | undefined) => void = () => {};
  /** The one that updates go to. */
  draft = new Draft();

  private readonly assets: AssetStore;
  private readonly waiting = new Map<Draft, WorkingScene>();
  private writing: Promise<void> = Promise.resolve();
  private scheduled = false;

  constructor(assets: AssetStore) {
    this.assets = assets;
  }

  /**
   * What this tab was working on or, in a new tab, what the last closed one was. Rejects if that scene is from a newer
   * version. A draft that was not restored, or that came after `signal` gave up on it, is never overwritten.
   */
  async restore(signal?: AbortSignal): Promise<WorkingScene | undefined> {
    const found = await findDraft();
    if (!found) return undefined;
    const { draft, record } = found;
    try {
      const document = await documentOf(record);
      await this.assets.use(record.assets);
      signal?.throwIfAborted();
      this.draft = draft;
      draft.show();
      return { document, origin: originOf(record), unsaved: record.unsaved };
    } catch (error) {
      await draft.letGo();
      throw error;
    }
  }

  /** Cheap enough to call on every change. */
  update(scene: WorkingScene): void {
    this.waiting.set(this.draft, scene);
    if (!this.scheduled) void this.writeUntilIdle();
  }

  /** For when another scene is shown. The last one's draft is left for the library to list, or else deleted. */
  turnTo(draft: Draft, keepsLast: boolean): void {
    const last = this.draft;
    this.draft = draft;
    if (!keepsLast) this.waiting.delete(last);
    // A failed write has been reported, and the scene is still one undo away.
    this.enqueue(async () => {
      await this.write(last).catch(() => undefined);
      if (this.draft === last) return;
      this.waiting.delete(last);
      await (keepsLast ? last.letGo() : last.discard());
    }).catch(() => undefined);
  }

  /** Does at once what can be done for a page that may be about to go. Returns whether all unsaved work is safe. */
  secure(): boolean {
    let isSafe = true;
    for (const [draft, { document, ...state }] of this.waiting) {
      const isNoted =
        this.assets.areWritten(assetHashes(document)) && draft.leaveNote({ ...uncheckedRecordOf(document), ...state });
      if (isNoted && draft === this.draft) draft.show();
      isSafe &&= isNoted || !state.unsaved;
    }
    return isSafe;
  }

  /** Resolves once the latest update is stored, and rejects if it cannot be. It need not be awaited. */
  flush(): Promise<void> {
    this.secure();
    return this.enqueue(() => this.write(this.draft));
  }

  private async writeUntilIdle(): Promise<void> {
    this.scheduled = true;
    for (let tried: WorkingScene | undefined; (this.waiting.get(this.draft) ?? tried) !== tried;) {
      tried = this.waiting.get(this.draft);
      const pause = await this.enqueue(() => this.write(this.draft)).then(
        () => PAUSE,
        () => PAUSE_AFTER_FAILURE,
      );
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    this.scheduled = false;
  }

  private enqueue(work: () => Promise<void>): Promise<void> {
    return (this.writing = this.writing.then(work, work));
  }

  private async write(draft: Draft): Promise<void> {
    const scene = this.waiting.get(draft);
    if (!scene) return;
    const { document, ...state } = scene;
    try {
      await draft.write({ ...(await recordOf(document)), ...state }, this.assets);
    } catch (error) {
      this.onWrite(error as Error);
      throw error;
    }
    if (this.waiting.get(draft) === scene) {
      this.waiting.delete(draft);
      draft.dropNote();
    } else if (draft.hasNote) this.secure();
    if (draft === this.draft) draft.show();
    this.onWrite(undefined);
  }
}
