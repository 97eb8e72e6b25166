// What version 1's documents become.
import { expect, test } from 'vitest';
import { EMPTY_DOCUMENT } from '../../../src/scene/document.ts';
import { parseDocument } from '../../../src/scene/persistence/schema.ts';

const { glassBounces: _glass, caustics: _caustics, ...sampling } = EMPTY_DOCUMENT.sampling;
const version1 = (changes) => ({ ...EMPTY_DOCUMENT, version: 1, sampling, ...changes });

test('the default bounces let glass through, and a chosen limit keeps its meaning', () => {
  expect(parseDocument(version1({})).sampling).toEqual(EMPTY_DOCUMENT.sampling);
  expect(parseDocument(version1({ sampling: { ...sampling, bounces: 3 } })).sampling).toMatchObject({
    bounces: 3,
    glassBounces: 0,
  });
});

test.each([
  ['objects', 7],
  ['sampling', null],
  ['objects', [{ kind: 'shape', material: 'red' }]],
])('a damaged %s is still refused by name', (field, value) => {
  expect(() => parseDocument(version1({ [field]: value }))).toThrow(`not valid at ${field}`);
});
