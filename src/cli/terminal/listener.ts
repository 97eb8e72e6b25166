// Shows on the terminal what work on Node reports, and lets Ctrl-C stop it.
import type { RenderListener } from '../../node/listener.ts';
import { describeDecisions } from '../../scene/opening/decisions.ts';
import { abortOnSignals } from './interruption.ts';
import { say } from './messages.ts';
import { progressBar, showStatus, videoProgressBar } from './progress-bar.ts';

/** `file` is named in warnings, where there are several. */
export function terminalListener(file?: string): RenderListener {
  return {
    onNotice: say,
    onWarning: (warning) => say(`Warning: ${file === undefined ? '' : `${file}: `}${warning}`),
    onActivity: showStatus,
    onDecisions(decisions) {
      if (decisions.length > 0) say(`${describeDecisions(decisions)} --as-is leaves the model as it is.`);
    },
    onStart: abortOnSignals,
    onPictureProgress: progressBar(),
    onVideoProgress: videoProgressBar(),
  };
}
