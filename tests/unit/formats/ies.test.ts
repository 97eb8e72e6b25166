// IES files: their symmetries, their spellings, and their faults.
import { expect, it } from 'vitest';
import { InputError } from '../../../src/formats/errors.ts';
import { readIes } from '../../../src/formats/ies/ies.ts';
import { iesText, steps } from '../../support/formats/ies.ts';

const read = (text: string) => readIes('lamp.ies', new TextEncoder().encode(text));

function candelasAt(text: string, polar: number, azimuth: number): number {
  const { rows, columns, shares, peakCandelas } = read(text);
  return (
    peakCandelas * shares[Math.floor((azimuth / 360) * columns + 1e-9) * rows + Math.round((polar / 180) * (rows - 1))]
  );
}

const DOWNLIGHT = iesText({ vertical: [0, 10, 45, 90], horizontal: [0], candelas: (angle) => 900 - 10 * angle });

it('interpolates between uneven angles, and is dark past the last', () => {
  expect([0, 30, 90, 120].map((polar) => Math.round(candelasAt(DOWNLIGHT, polar, 77)))).toEqual([900, 600, 0, 0]);
});

it.each([
  ['a quadrant', steps(0, 90, 30), [30, 30, 30, 30]],
  ['the half from 0', steps(0, 180, 30), [30, 150, 150, 30]],
  ['the half from 90', steps(90, 270, 30), [150, 150, 210, 210]],
  ['the whole', steps(0, 360, 30), [30, 150, 210, 330]],
  ['the whole without its last plane', steps(0, 300, 60), [30, 150, 210, 150]],
])('unfolds %s', (_, horizontal, expected) => {
  const text = iesText({ vertical: [0, 90], horizontal, candelas: (_angle, across) => across });
  expect([30, 150, 210, 330].map((azimuth) => Math.round(candelasAt(text, 45, azimuth)))).toEqual(expected);
});

it.each([2, 3])('reads a floodlight of type %i across and up from its beam', (type) => {
  const text = iesText({
    type,
    vertical: steps(-90, 90, 30),
    horizontal: steps(0, 90, 30),
    candelas: (rise, across) => 1000 + rise - 5 * across,
  });
  expect([0, 90, 180, 270].map((azimuth) => Math.round(candelasAt(text, 20, azimuth)))).toEqual([900, 1020, 900, 980]);
  expect(candelasAt(text, 120, 0)).toBe(0);
});

it.each<[string, (text: string) => string]>([
  ['Windows line ends and an end-of-file mark', (text) => `${text.replaceAll('\n', '\r\n')}\x1a`],
  ['old Macintosh line ends', (text) => text.replaceAll('\n', '\r')],
  ['a byte-order mark and no version', (text) => `\uFEFF${text.slice(text.indexOf('TILT'))}`],
  ['commas', (text) => text.replace(/(?<=\d) /g, ', ')],
  ['one number a line', (text) => text.replace(/(?<=\d) /g, '\n')],
  ['a tilt table', (text) => text.replace('TILT=NONE', 'TILT = INCLUDE\n1\n2\n0 90\n1 .9')],
  ['a trailer', (text) => `${text}END\n`],
])('reads a file with %s', (_, respell) => {
  expect(read(respell(DOWNLIGHT))).toEqual(read(DOWNLIGHT));
});

it('applies the multiplier and the ballast factor', () => {
  expect(read(DOWNLIGHT.replace('1 -1 1', '1 -1 4').replace('1 1 20', '0.5 1 20')).peakCandelas).toBe(1800);
});

it.each([
  [DOWNLIGHT.replace('800', '8OO'), 'line 8: expected a candela value, but found "8OO"'],
  [DOWNLIGHT.replace(' 450 0', ''), 'line 8: the file ends where a candela value should follow'],
  [DOWNLIGHT.replace('10 45', '45 10'), 'line 6: expected a vertical angle from 45 to 180, but found "10"'],
  [DOWNLIGHT.replace('-1 1 4', '-1 1 4e9'), 'line 4: expected the number of vertical angles, but found "4e9"'],
  [DOWNLIGHT.replace('900 800 450', '0 0 0'), 'it gives no light in any direction'],
  ['solid cube', 'it is not an IES file: no line starts with TILT='],
])('names what is wrong with broken file %#', (text, message) => {
  expect(() => read(text)).toThrow(new InputError(`lamp.ies: ${message}`));
});

it('reads decimal commas, and names them as the cause where points are mixed in', () => {
  const text = 'TILT=NONE\n1 -1 1,0 2 1 1 2 0,1 0,1 0\n1,0 1 10\n0,0 90,0\n0\n900,5 0\n';
  expect(read(text).peakCandelas).toBe(900.5);
  expect(() => read(text.replace('900,5', '900.5'))).toThrow(/decimal commas/);
  expect(read('TILT=NONE\n1,-1,1,2,1,1,2,0,0,0\n1,1,10\n0,90\n0\n900,0\n').peakCandelas).toBe(900);
});
