// Numbers as people type them: with a unit, grouped digits, a decimal comma, an exponent, or as a fraction.

/** What a field takes. */
export interface NumberKind {
  /** As it is shown beside the number. */
  readonly unit?: string;
  readonly whole?: boolean;
  readonly min?: number;
  readonly max?: number;
}

/** The units of each quantity, by their size. A pure number has the unit ''. */
const QUANTITIES: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  length: { nm: 1e-9, µm: 1e-6, um: 1e-6, mm: 1e-3, cm: 0.01, m: 1, km: 1000, in: 0.0254, '"': 0.0254, ft: 0.3048 },
  time: { ms: 1e-3, s: 1, sec: 1, seconds: 1, min: 60, minutes: 60, h: 3600 },
  angle: { '°': 1, deg: 1, degrees: 1, rad: 180 / Math.PI },
  temperature: { k: 1, '°k': 1, kelvin: 1 },
  pixels: { px: 1, pixels: 1, wide: 1, high: 1 },
  rate: { fps: 1, hz: 1 },
  number: { '': 1, '%': 0.01, x: 1, '×': 1, ev: 1, stops: 1, samples: 1, spp: 1 },
};

const quantityOf = (unit: string): string | undefined =>
  Object.keys(QUANTITIES).find((name) => Object.hasOwn(QUANTITIES[name], unit));

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/;
const GROUPED = { ',': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, '.': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const USES_DECIMAL_COMMA = (0.5).toLocaleString().includes(',');

/** "1,920" is a thousand or nearly two. The field decides where it can, and otherwise the user's language does. */
function readTerm(text: string, { whole, min = -Infinity, max = Infinity }: NumberKind): number {
  const decimal = PLAIN.test(text.replace(',', '.')) ? Number(text.replace(',', '.')) : NaN;
  const mark = ([',', '.'] as const).find((each) => GROUPED[each].test(text));
  if (!mark) return decimal;
  const grouped = Number(text.replaceAll(mark, '').replace(',', '.'));
  if (Number.isNaN(decimal)) return grouped;
  const suits = (value: number): boolean => value >= min && value <= max && (!whole || Number.isInteger(value));
  if (mark === '.') return whole && suits(grouped) ? grouped : decimal;
  if (suits(grouped) !== suits(decimal)) return suits(grouped) ? grouped : decimal;
  return USES_DECIMAL_COMMA && !whole ? decimal : grouped;
}

/** The value in the field's unit, or else why there is none. */
export function readNumber(typed: string, kind: NumberKind = {}): number | string {
  const text = typed
    .toLowerCase()
    .replaceAll('−', '-')
    .replace(/[\s'’]|^\s*f\/?/g, '');
  const [, digits, unit] = /^(.*[\d.,])?(.*)$/.exec(text)!;
  const terms = (digits ?? '').split('/').map((term) => readTerm(term, kind));
  const value = terms.length === 2 ? terms[0] / terms[1] : terms[0];
  if (terms.length > 2 || !Number.isFinite(value)) return 'It is not a number.';
  if (unit === '') return value;

  const own = kind.unit?.toLowerCase() ?? '';
  const quantity = quantityOf(unit);
  if (quantity && quantity === quantityOf(own))
    return Number(((value * QUANTITIES[quantity][unit]) / QUANTITIES[quantity][own]).toPrecision(12));
  if (unit === own) return value;
  if (own !== '') return `This field is in ${own === 'wide' || own === 'high' ? 'pixels' : kind.unit}.`;
  if (quantity === 'length') return 'Lengths are in the scene’s own units, so type the number alone.';
  // Some fields name their unit only in their label.
  return quantity ? value : `“${unit}” is not a unit.`;
}
