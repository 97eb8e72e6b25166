// How work on Node tells its caller what is happening.
import type { StillProgress } from '../render/stills/types.ts';
import type { VideoProgress } from '../render/stills/video-pace.ts';

export interface Listener {
  /** Something worth knowing, such as that earlier work was found. */
  readonly onNotice: (message: string) => void;
  readonly onWarning: (warning: string) => void;
  /** A step that has no measure of progress, such as "Reading". Empty once nothing is under way. */
  readonly onActivity: (activity: string) => void;
}

export interface RenderListener extends Listener {
  /** What was decided for a model that came without a scene. */
  readonly onDecisions: (decisions: readonly string[]) => void;
  /** From now on, aborting `stop` ends the render and keeps what there is. */
  readonly onStart: (stop: AbortController, hasNewSamples: () => boolean) => void;
  readonly onPictureProgress: (progress: StillProgress, targetSamples: number) => void;
  readonly onVideoProgress: (progress: VideoProgress) => void;
}

/** Passes each warning on once, and keeps them all in `heard`. */
export function warnOnce(heard: Set<string>, { onWarning }: Listener): (warnings: readonly string[]) => void {
  return (warnings) => {
    for (const warning of warnings) {
      if (!heard.has(warning)) onWarning(warning);
      heard.add(warning);
    }
  };
}
