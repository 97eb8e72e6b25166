// Undo and redo.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HISTORY_LIMIT, record, redo, startHistory, statesOf, undo } from '../../../src/scene/editing/history.ts';

describe('history', () => {
  it('walks back through every state and forward again', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.integer({ min: 1 }), { maxLength: 30 }), (states) => {
        let history = states.reduce((all, state) => record(all, state, 'Change'), startHistory(0));
        for (const state of [0, ...states].toReversed()) {
          expect(history.present).toBe(state);
          history = undo(history);
        }
        for (const state of states) {
          history = redo(history);
          expect(history.present).toBe(state);
        }
        expect(history.future).toEqual([]);
      }),
      { seed: 1 },
    );
  });

  it('makes one step of a drag, and another of the next', () => {
    let history = record(startHistory(0), 1, 'Roughness');
    for (const value of [2, 3, 4]) history = record(history, value, 'Roughness', true);
    history = record(history, 5, 'Roughness');
    expect(statesOf(history)).toEqual([5, 0, 4]);
  });

  it('joins neither another kind of change nor one made after an undo', () => {
    const two = record(record(startHistory(0), 1, 'Roughness'), 2, 'Metal', true);
    expect(undo(two).present).toBe(1);
    expect(undo(record(undo(two), 3, 'Roughness', true)).present).toBe(1);
  });

  it("keeps a step's label through undo, and drops the future at a new change", () => {
    const undone = undo(record(startHistory(0), 1, 'Delete'));
    expect(undone.future).toEqual([{ label: 'Delete', state: 1 }]);
    expect(record(undone, 0, 'Nothing')).toBe(undone);
    expect(record(undone, 2, 'Add').future).toEqual([]);
  });

  it('forgets the oldest steps past its limit', () => {
    let history = startHistory(0);
    for (let state = 1; state <= HISTORY_LIMIT + 5; state++) history = record(history, state, 'Change');
    expect(history.past).toHaveLength(HISTORY_LIMIT);
    expect(history.past[0].state).toBe(5);
  });
});
