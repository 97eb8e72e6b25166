// What `intersect` asks of a back end that searches the trees in a way of its own, and what it gets back. Truth is 1 or
// 0.
import { layout } from '../../math/records.ts';

export const SEARCH = layout({
  origin: 'vec3',
  direction: 'vec3',
  tMin: 'float',
  tMax: 'float',
  anyOpaque: 'float',
  fromCamera: 'float',
  afterDepth: 'float',
  afterInstance: 'float',
});

export const FOUND = layout({
  t: 'float',
  depth: 'float',
  instance: 'float',
  triangle: 'float',
  weights: 'vec3',
  front: 'float',
  cost: 'float',
});
