// Back closes an open dialog, as people expect of a phone, and otherwise leaves the app.
import { closeDialog, dialog } from '../state/layout.ts';

const MARK = 'dialog';

/**
 * The first dialog adds an entry to the history, which later ones use again. Taking it away at each closing would be a
 * navigation, and could cut across one of the user's.
 */
export function closeDialogsOnBack(): void {
  dialog.subscribe((name) => name && history.state !== MARK && history.pushState(MARK, ''));
  addEventListener('popstate', ({ state }) => {
    if (state === MARK) return;
    if (dialog.peek()) closeDialog();
    else history.back();
  });
}
