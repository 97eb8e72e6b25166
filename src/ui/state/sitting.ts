// One opening of a scene, and how it stands with the library. Every state in the undo history belongs to one sitting.
import { signal, type Signal } from '@preact/signals';
import type { SceneDocument } from '../../scene/document.ts';
import { Draft, type Origin, type WorkingScene } from '../../storage/index.ts';

/** Where the scene can be had again: from its `origin` in the library, or without one from the gallery. */
export interface Kept {
  readonly origin?: Origin;
  /** What is kept there, if that is known. */
  readonly document?: SceneDocument;
  /** Set when the library no longer holds the origin's revision. */
  readonly lost?: 'changed' | 'deleted';
}

export interface Sitting {
  /** As it was opened; undefined if it held unsaved work even then. */
  readonly opened: SceneDocument | undefined;
  readonly kept: Signal<Kept>;
  readonly draft: Draft;
}

/** A scene from the library, from a draft, or (with no origin, and not `unsaved`) from the gallery. */
export type Source = Omit<WorkingScene, 'document'> & { readonly draft?: Draft };

/** Without a `source`, the document comes from a file. */
export function startSitting(document: SceneDocument, source?: Source): Sitting {
  const isKept = source !== undefined && !source.unsaved;
  return {
    opened: source?.unsaved ? undefined : document,
    kept: signal({ origin: source?.origin, document: isKept ? document : undefined }),
    draft: source?.draft ?? new Draft(),
  };
}

/** Edits share all that they do not touch, so what differs is told by identity. */
export function differ(a: SceneDocument, b: SceneDocument | undefined, ...ignored: (keyof SceneDocument)[]): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof SceneDocument)[];
  return keys.some((key) => a[key] !== b?.[key] && !ignored.includes(key));
}

/** Whether the document holds work that was never saved. Looking round a gallery scene is not work. */
export function hasChanges(document: SceneDocument, { origin, document: kept }: Kept): boolean {
  return origin ? differ(document, kept) : differ(document, kept, 'camera');
}
