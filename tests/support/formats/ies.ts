// Small photometric files.

export interface Luminaire {
  readonly vertical: readonly number[];
  readonly horizontal: readonly number[];
  readonly candelas: (vertical: number, horizontal: number) => number;
  /** 1 is type C, 2 type B and 3 type A. */
  readonly type?: number;
}

/** The vertical angles are on line 6, the horizontal ones on line 7, and each plane's values on a line after that. */
export function iesText({ vertical, horizontal, candelas, type = 1 }: Luminaire): string {
  const planes = horizontal.map((across) => vertical.map((angle) => candelas(angle, across)).join(' '));
  const counts = `1 -1 1 ${vertical.length} ${horizontal.length} ${type} 2 0 0 0`;
  return [
    'IESNA:LM-63-2002',
    '[TEST] 1',
    'TILT=NONE',
    counts,
    '1 1 20',
    vertical.join(' '),
    horizontal.join(' '),
    ...planes,
    '',
  ].join('\n');
}

export const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);
