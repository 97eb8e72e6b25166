// A feature that is off leaves nothing behind.
import { expect, test } from 'vitest';
import { walk, type Block, type Operator } from '../../../src/lowering/ir.ts';
import { lowered } from '../../../src/lowering/lowered.ts';
import { specialize, statementCount } from '../../../src/lowering/optimize.ts';
import { memory, optional } from '../../support/devices/kernels.ts';
import { TRACE } from '../../support/devices/trace.ts';

function uses(body: Block, operator: Operator): number {
  let count = 0;
  walk(body, (statement) => (count += Number(statement[0] === 'let' && statement[2] === operator)));
  return count;
}

test('its loop, its fetches and the values that the loop carried all go', () => {
  expect(specialize(lowered(optional), [])).toEqual([['result', 0, 1, 'x', 'y']]);
  expect(uses(specialize(lowered(optional), ['sheen']), 'sin')).toBe(1);
});

test('a slot is fetched once, however many of its fields are used', () => {
  // Three for the record, and two others.
  expect(uses(specialize(lowered(memory)), 'loadSlot')).toBe(5);
});

test('a plain scene compiles under half of the trace kernel', () => {
  expect(statementCount(specialize(TRACE, ['areaLights']))).toBeLessThan(statementCount(specialize(TRACE)) / 2);
});
