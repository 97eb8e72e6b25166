// Reads numbers, names, vectors and colours as people write them.
import { linearOf } from '../../math/srgb.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';

export interface ValueKind<T> {
  /** Stands for the value in a description, and decides which units a number may have. */
  readonly placeholder: string;
  /** Completes "width takes ...". */
  readonly expected: string;
  /** Whether it may be given again. Each value is then a list, and the lists are joined. */
  readonly repeats?: boolean;
  /** Undefined if the text is no such value. */
  parse(text: string): T | undefined;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Text that was copied from a page may have a typographer's minus. */
const tidy = (text: string): string => text.trim().replace(/^[−–]/, '-');
const decimal = (text: string): number => (DECIMAL.test(tidy(text)) ? Number(tidy(text)) : NaN);

/** The units that may follow a number, by its placeholder, and what each multiplies it by. */
const UNITS: Readonly<Partial<Record<string, Readonly<Record<string, number>>>>> = {
  DEGREES: { '°': 1, deg: 1, degrees: 1 },
  SECONDS: { ms: 0.001, s: 1, sec: 1, seconds: 1, m: 60, min: 60, minutes: 60, h: 3600, hours: 3600 },
  STOPS: { ev: 1, stop: 1, stops: 1 },
  KELVIN: { k: 1 },
  N: { px: 1 },
  X: { '%': 0.01 },
};

/**
 * A lone comma is a decimal point, except in the likes of 1,000: that is a thousand as a whole number, and otherwise
 * could be either.
 */
function measure(text: string, placeholder: string): number {
  const [, digits, unit] = /^(.*?)\s*([a-z°%]*)$/s.exec(tidy(text).toLowerCase())!;
  const factor = unit ? Number(UNITS[placeholder]?.[unit]) : 1;
  if (!/^[-+]?[1-9]\d{0,2}([,_]\d{3})+$/.test(digits)) return factor * decimal(digits.replace(',', '.'));
  return placeholder === 'N' ? factor * decimal(digits.replace(/[,_]/g, '')) : NaN;
}

export const text = (placeholder: string): ValueKind<string> => ({
  placeholder,
  expected: 'a value',
  parse: (value) => value || undefined,
});

export function number(low: number, high: number, placeholder = 'X'): ValueKind<number> {
  const parse = (value: string): number | undefined =>
    [measure(value, placeholder)].find((found) => found >= low && found <= high);
  return { placeholder, expected: `a number from ${low} to ${high}`, parse };
}

export function whole(low: number, high: number): ValueKind<number> {
  const parse = (value: string): number | undefined => [number(low, high, 'N').parse(value)].find(Number.isInteger);
  return { placeholder: 'N', expected: `a whole number from ${low} to ${high}`, parse };
}

/** Letter case, and the spaces, dashes and underscores between words, do not count. */
export const bare = (name: string): string =>
  name
    .trim()
    .toLowerCase()
    .replace(/(?<=\w)[-_ ]+(?=\w)/g, '');

export function oneOf<const Choice extends string>(
  choices: readonly Choice[],
  otherNames: Readonly<Record<string, NoInfer<Choice>>> = {},
): ValueKind<Choice> {
  const names = new Map([...choices.map((choice) => [bare(choice), choice] as const), ...Object.entries(otherNames)]);
  return { placeholder: 'NAME', expected: `one of ${choices.join(', ')}`, parse: (value) => names.get(bare(value)) };
}

/** Finite numbers between commas, semicolons or spaces, perhaps in brackets. Undefined unless there are `count`. */
export function numberList(value: string, count: number): number[] | undefined {
  const parts = value
    .trim()
    .replace(/^[([](.*)[)\]]$/, '$1')
    .trim()
    .split(/\s*[,;]\s*|\s+/)
    .map(decimal);
  return parts.length === count && parts.every(Number.isFinite) ? parts : undefined;
}

export const VECTOR: ValueKind<Vec3> = {
  placeholder: 'X,Y,Z',
  expected: 'three numbers such as 0,1.5,-4',
  parse(value) {
    const parts = numberList(value, 3);
    return parts && vec3(parts[0], parts[1], parts[2]);
  },
};

/** As in CSS. */
const COLOR_NAMES = new Map(
  Object.entries({
    white: 'fff',
    black: '000',
    grey: '808080',
    gray: '808080',
    silver: 'c0c0c0',
    red: 'f00',
    green: '008000',
    blue: '00f',
    yellow: 'ff0',
    orange: 'ffa500',
  }),
);

function colorBytes(value: string): number[] | undefined {
  const hex = /^(?:#|0x)?([\da-f]{3}|[\da-f]{6})$/.exec(COLOR_NAMES.get(value) ?? value)?.[1];
  if (hex) return (hex.length === 3 ? hex.replace(/./g, '$&$&') : hex).match(/../g)?.map((pair) => parseInt(pair, 16));
  const bytes = value.startsWith('rgb') ? numberList(value.slice(3), 3) : undefined;
  return bytes?.every((byte) => byte >= 0 && byte <= 255) ? bytes : undefined;
}

/**
 * Given in sRGB, and returned linear. A shell takes a bare # for the start of a comment, so the message shows the
 * quotes.
 */
export const COLOR: ValueKind<Vec3> = {
  placeholder: 'COLOUR',
  expected: "a colour such as ffffff, white or '#fff' (with the quotes)",
  parse(value) {
    const channels = colorBytes(value.trim().toLowerCase())?.map((byte) => linearOf(byte / 255));
    return channels && vec3(channels[0], channels[1], channels[2]);
  },
};
