import { expect, test } from 'vitest';
import { rewrite } from '../../../src/render/devices/rewrite.ts';

test('a rewrite of generated code that matches nothing fails, and names its pattern', () => {
  expect(rewrite('var a; var b;', /var/g, 'let')).toBe('let a; let b;');
  expect(() => rewrite('const a;', /var/g, 'let')).toThrow('has no /var/g');
});
