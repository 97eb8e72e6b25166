// Speaks up when a wait goes on, whatever it is waiting for, so that "Loading…" is never all that there is to see.
import { everySecond } from '../../render/timeouts.ts';
import { dismiss, notify } from '../notices/toasts.ts';
import { openDialog } from '../state/layout.ts';
import { phase } from '../state/renderer.ts';

const TITLE = 'This is taking longer than usual';
const SECONDS = 30;

const CAUSES: Partial<Record<typeof phase.value, string>> = {
  starting: 'The renderer has not started yet. Raystep will try again by itself.',
  loading: 'A large scene can take minutes to load. If this one is small, reload the page.',
  compiling: 'The graphics driver is still compiling. If it does not finish, Raystep will do without it.',
};

export function watchForLongWaits(): void {
  let stop: (() => void) | undefined;
  phase.subscribe((now) => {
    stop?.();
    dismiss(TITLE);
    const cause = CAUSES[now];
    const actions = [{ label: 'Diagnostic report', run: () => openDialog('report') }];
    stop = cause
      ? everySecond(
          (waited) =>
            waited === SECONDS && notify({ title: TITLE, details: [cause], tone: 'warning', stays: true, actions }),
        )
      : undefined;
  });
}
