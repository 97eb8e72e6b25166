// Says in one line what Raystep has decided for the user, with a way to take it back.
import { describeDecisions } from '../../scene/opening/decisions.ts';
import type { Edit } from '../../scene/editing/edits.ts';
import { edit, endGesture, objects } from '../state/scene.ts';
import { dismiss, notify } from './toasts.ts';

const TOPIC = 'decided';

// Looking around leaves the line up, but after another change its button might undo the user's work.
objects.subscribe(() => dismiss(TOPIC));

export function tellDecisions(decisions: readonly string[], takeBack: Edit): void {
  if (decisions.length === 0) return;
  const run = (): void => {
    endGesture();
    edit('Take back', takeBack);
  };
  notify({ title: describeDecisions(decisions), topic: TOPIC, actions: [{ label: 'Take back', run }] });
}
