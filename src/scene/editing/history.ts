// Undo and redo over immutable states. States share what did not change, so a step costs little.

/** A state that can be returned to, and the name of the change that lies between it and the present. */
export interface Step<State> {
  readonly label: string;
  readonly state: State;
}

export interface History<State> {
  readonly present: State;
  /** In both lists the step nearest to the present comes last. */
  readonly past: readonly Step<State>[];
  readonly future: readonly Step<State>[];
}

export const HISTORY_LIMIT = 200;

export const startHistory = <State>(present: State): History<State> => ({ present, past: [], future: [] });

/** A change that `continues` the last one of the same label, as the moves of one drag do, joins its step. */
export function record<State>(history: History<State>, state: State, label: string, continues = false): History<State> {
  if (state === history.present) return history;
  const joins = continues && history.future.length === 0 && history.past.at(-1)?.label === label;
  const past = joins ? history.past : [...history.past, { label, state: history.present }].slice(-HISTORY_LIMIT);
  return { present: state, past, future: [] };
}

const reverse = <State>({ present, past, future }: History<State>): History<State> => ({
  present,
  past: future,
  future: past,
});

export function undo<State>(history: History<State>): History<State> {
  const step = history.past.at(-1);
  if (!step) return history;
  return {
    present: step.state,
    past: history.past.slice(0, -1),
    future: [...history.future, { label: step.label, state: history.present }],
  };
}

export const redo = <State>(history: History<State>): History<State> => reverse(undo(reverse(history)));

/** Every state that undo or redo can reach, the present included. */
export const statesOf = <State>({ present, past, future }: History<State>): State[] => [
  present,
  ...[...past, ...future].map((step) => step.state),
];

/** Changes every state alike. That is no step, and undo does not take it back. */
export function rewrite<State>(
  { present, past, future }: History<State>,
  change: (state: State) => State,
): History<State> {
  const changed = ({ label, state }: Step<State>): Step<State> => ({ label, state: change(state) });
  return { present: change(present), past: past.map(changed), future: future.map(changed) };
}
