// Reading and writing what is in number and colour fields.
import { describe, expect, it } from 'vitest';
import { formatColor, parseColor } from '../../../src/ui/controls/color-text.ts';
import { formatBytes, formatDuration, formatNumber } from '../../../src/ui/controls/number-text.ts';
import { readNumber } from '../../../src/ui/controls/read-number.ts';

describe('numbers', () => {
  it.each([
    ['1.5', 1.5],
    ['1,5', 1.5],
    ['0,125', 0.125],
    ['.5', 0.5],
    ['5.', 5],
    [' −2 ', -2],
    ['1e-3', 0.001],
    ['1/4', 0.25],
    ['45°', 45],
    ['1 920 px', 1920],
  ])('reads %j', (text, value) => expect(readNumber(text)).toBe(value));

  it.each([
    ['3200K', {}, 3200],
    ['3,200 K', { min: 1000 }, 3200],
    ['1,920', { whole: true, unit: 'wide' }, 1920],
    ['1.920', { whole: true }, 1920],
    ['1.920', {}, 1.92],
    ['1,500', { max: 3 }, 1.5],
    ['1,234.5', {}, 1234.5],
    ['1.234,5', {}, 1234.5],
    ['10 mm', { unit: 'm' }, 0.01],
    ['0.4 µm', { unit: 'nm' }, 400],
    ['2 min', { unit: 's' }, 120],
    ['50%', {}, 0.5],
    ['5%', { unit: '%' }, 5],
  ])('reads %j in a field of %j', (text, kind, value) => expect(readNumber(text, kind)).toBe(value));

  it('says why a unit does not suit the field', () => {
    expect(readNumber('10 mm')).toContain('the scene’s own units');
    expect(readNumber('10 mm', { unit: '°' })).toBe('This field is in °.');
    expect(readNumber('3 apples')).toBe('“apples” is not a unit.');
  });

  it.each(['', '-', 'abc', '1.2.3', '1/0', '1/2/3', '0x10', 'Infinity', '1e999'])('refuses %j', (text) =>
    expect(readNumber(text)).toBeTypeOf('string'),
  );

  it('writes few digits without changing the size', () => {
    expect([0.1 + 0.2, -1e-17, 1234567.8, 0.000123456, -2.5].map((value) => formatNumber(value))).toEqual([
      '0.3',
      '0',
      '1234568',
      '0.0001235',
      '-2.5',
    ]);
    expect([0, 999, 1_540_000].map(formatBytes)).toEqual(['0 bytes', '999 bytes', '1.5 MB']);
    expect([0.2, 59.7, 3599, 5400].map(formatDuration)).toEqual(['1 s', '1 min', '1 h 0 min', '1 h 30 min']);
  });
});

describe('colours', () => {
  it('decodes sRGB, and returns every code unchanged', () => {
    expect(parseColor('808080')?.x).toBeCloseTo(0.21586, 5);
    expect(parseColor('#F00')).toEqual({ x: 1, y: 0, z: 0 });
    expect(parseColor('#12345')).toBeUndefined();
    for (let code = 0; code < 256; code++) {
      const text = `#00${code.toString(16).padStart(2, '0')}ff`;
      expect(formatColor(parseColor(text)!)).toBe(text);
    }
  });
});
