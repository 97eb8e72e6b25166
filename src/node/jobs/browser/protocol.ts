// What the command and its page in the browser send each other, each as a container.
import type { Backend } from '../../../render/device.ts';
import type { Still, StillOptions, StillProgress, StillSettings, StillState } from '../../../render/stills/types.ts';
import type { SceneDocument } from '../../../scene/document.ts';

export interface PageJob {
  readonly backend: Backend;
  readonly document: SceneDocument;
  readonly settings: StillSettings;
  readonly options: Pick<StillOptions, 'outputs' | 'resume' | 'checkpointMs' | 'sceneId'>;
  readonly checkpoints: boolean;
  /** `startedAt` in milliseconds since 1970, the one clock that both processes have. */
  readonly startTime: number;
}

export type PageEvent =
  | { readonly kind: 'warnings'; readonly warnings: readonly string[] }
  | { readonly kind: 'progress'; readonly progress: StillProgress }
  | { readonly kind: 'checkpoint'; readonly state: StillState }
  | { readonly kind: 'done'; readonly still: Still }
  | { readonly kind: 'failed'; readonly message: string };
