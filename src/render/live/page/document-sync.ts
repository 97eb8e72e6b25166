// Brings the workers up to date with the latest document. Its view goes straight to the renderer; only other changes
// are packed, one at a time.
import { needsMattes } from '../../../scene/passes.ts';
import { backplateOf } from '../../../scene/persistence/asset-hashes.ts';
import type { SceneDocument } from '../../../scene/document.ts';
import type { View } from '../../stills/types.ts';
import { sameJson } from '../same-json.ts';
import type { SceneInfo } from '../types.ts';

export interface SyncTarget {
  /** Shows `view` at the same moment as the scene, if it is given. */
  pack(document: SceneDocument, view: View | undefined): Promise<SceneInfo>;
  setView(view: View): void;
  onPacked(scene: SceneInfo): void;
  onFailed(error: unknown): void;
  onBusy(): void;
}

const viewOf = ({ camera, background, display, sampling }: SceneDocument): View => ({
  camera,
  background,
  display,
  sampling,
});

export const sameContents = (a: SceneDocument, b: SceneDocument): boolean =>
  sameJson(a.objects, b.objects) &&
  sameJson(a.environment, b.environment) &&
  sameJson(a.floor, b.floor) &&
  sameJson(backplateOf(a), backplateOf(b)) &&
  sameJson(a.fog, b.fog) &&
  sameJson(a.lightGroups, b.lightGroups) &&
  needsMattes(a) === needsMattes(b);

export class DocumentSync {
  /** The last one set, and the last one whose scene reached the renderer. */
  latest: SceneDocument | undefined;
  shown: SceneDocument | undefined;
  busy = false;
  private readonly target: SyncTarget;
  private stale = false;
  /**
   * Set when the view changed along with the contents, as when a scene is opened. That camera is not for the old scene.
   */
  private holdingView = false;
  private packed: Promise<SceneInfo> | undefined;

  constructor(target: SyncTarget) {
    this.target = target;
  }

  set(document: SceneDocument): void {
    const previous = this.latest;
    this.latest = document;
    const viewChanged = !previous || !sameJson(viewOf(previous), viewOf(document));
    if (!previous || !sameContents(previous, document)) this.repack(viewChanged);
    else if (viewChanged && !this.holdingView) this.target.setView(viewOf(document));
  }

  /** For a worker that has replaced one which crashed. */
  resend(): void {
    if (this.latest) this.repack(true);
  }

  ready(): Promise<SceneInfo> {
    return this.packed ?? Promise.reject(new Error('No document has been set.'));
  }

  private repack(withView: boolean): void {
    this.stale = true;
    this.holdingView ||= withView;
    if (this.busy) return;
    this.busy = true;
    this.packed = this.packUntilCurrent();
    this.packed.catch((error: unknown) => this.target.onFailed(error));
    this.target.onBusy();
  }

  private async packUntilCurrent(): Promise<SceneInfo> {
    for (;;) {
      const document = this.latest!;
      this.stale = false;
      try {
        const scene = await this.target.pack(document, this.holdingView ? viewOf(document) : undefined);
        this.shown = document;
        if (!this.stale) this.finish(true);
        const current = !this.stale;
        this.target.onPacked(scene);
        if (current) return scene;
      } catch (error) {
        // What went wrong with a document that has since been replaced no longer matters.
        if (this.stale) continue;
        this.finish(false);
        throw error;
      }
    }
  }

  private finish(succeeded: boolean): void {
    if (this.holdingView && succeeded) this.target.setView(viewOf(this.latest!));
    this.holdingView = false;
    this.busy = false;
    this.target.onBusy();
  }
}
