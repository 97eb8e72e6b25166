// Keeps the working scene. Each tab writes a draft of its own, so tabs never overwrite each other.
import { assetHashes } from '../scene/persistence/asset-hashes.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { AssetStore } from './asset-store.ts';
import { TabDraft } from './tab-draft.ts';
import { documentOf, recordOf, type DraftState } from './scene-record.ts';

/**
 * The least time from one write to the next, in milliseconds. A failed write may have been large, so it is not retried
 * soon.
 */
const PAUSE = 300;
const PAUSE_AFTER_FAILURE = 5000;

export interface WorkingScene {
  readonly document: SceneDocument;
  /** The library scene that it was loaded from or last saved as. */
  readonly id?: string;
  /** Whether it holds work that the library lacks. If its tab closes, such a scene is listed there as recovered. */
  readonly unsaved: boolean;
}

export class Autosave {
  /** Called after each write, with the error if it failed. */
  onWrite: (error: Error | undefined) => void = () => {};

  private readonly assets: AssetStore;
  private readonly seenRevisions: Map<string, string>;
  private readonly draft = new TabDraft();
  private waiting: WorkingScene | undefined;
  private writing: Promise<void> = Promise.resolve();
  private scheduled = false;

  constructor(assets: AssetStore, seenRevisions: Map<string, string>) {
    this.assets = assets;
    this.seenRevisions = seenRevisions;
  }

  /**
   * What this tab was working on or, in a new tab, what the last closed one was. Rejects if that scene is from a newer
   * version. A draft that was not restored, or that came after `signal` gave up on it, is never overwritten.
   */
  async restore(signal?: AbortSignal): Promise<WorkingScene | undefined> {
    const record = await this.draft.find();
    if (!record) return undefined;
    const document = await documentOf(record);
    await this.assets.use(record.assets);
    signal?.throwIfAborted();
    this.draft.continueFrom(record);
    if (record.origin) this.seenRevisions.set(record.origin.id, record.origin.revision);
    return { document, id: record.origin?.id, unsaved: record.unsaved };
  }

  /** Cheap enough to call on every change. */
  update(scene: WorkingScene): void {
    this.waiting = scene;
    if (!this.scheduled) void this.writeUntilIdle();
  }

  /**
   * Resolves once the latest update is stored, and rejects if it cannot be. Call it when the page is hidden: it
   * survives a reload even unawaited.
   */
  flush(): Promise<void> {
    const scene = this.waiting;
    if (scene && this.assets.areWritten(assetHashes(scene.document)))
      this.draft.leaveNote(scene.document, this.stateOf(scene));
    return this.enqueueWrite();
  }

  private stateOf({ id, unsaved }: WorkingScene): DraftState {
    return { unsaved, origin: id === undefined ? undefined : { id, revision: this.seenRevisions.get(id) ?? '' } };
  }

  private async writeUntilIdle(): Promise<void> {
    this.scheduled = true;
    for (let tried: WorkingScene | undefined; this.waiting && this.waiting !== tried;) {
      tried = this.waiting;
      const pause = await this.enqueueWrite().then(
        () => PAUSE,
        () => PAUSE_AFTER_FAILURE,
      );
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    this.scheduled = false;
  }

  private enqueueWrite(): Promise<void> {
    const write = (): Promise<void> => this.write();
    return (this.writing = this.writing.then(write, write));
  }

  private async write(): Promise<void> {
    const scene = this.waiting;
    if (!scene) return;
    try {
      await this.draft.write({ ...(await recordOf(scene.document)), ...this.stateOf(scene) }, this.assets);
    } catch (error) {
      this.onWrite(error as Error);
      throw error;
    }
    if (this.waiting === scene) this.waiting = undefined;
    this.onWrite(undefined);
  }
}
