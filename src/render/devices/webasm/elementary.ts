// Elementary functions as series that are good to float32 precision. gpu.js would call out to JavaScript for each SIMD
// lane.
import type { MathFunction } from '../../../lowering/ir.ts';
import type { Bind, Spelling } from '../../../lowering/print.ts';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const series = (terms: number, coefficient: (k: number) => number): number[] =>
  Array.from({ length: terms }, (_, k) => coefficient(k));

const EXP2_SERIES = series(8, (k) => Math.LN2 ** k / factorial(k));
const LOG2_SERIES = series(5, (k) => 2 / Math.LN2 / (2 * k + 1));
const SINE_SERIES = series(7, (k) => (-1) ** k / factorial(2 * k + 1));
const ARCTANGENT_SERIES = series(9, (k) => (-1) ** k / (2 * k + 1));

/** π in two parts, the first so short that its multiples are exact (Cody and Waite 1980). */
const PI_HEAD = 3.140625;
const PI_TAIL = Math.PI - PI_HEAD;

const polynomial = (x: string, coefficients: number[]): string =>
  coefficients.map((c) => `(${c})`).reduceRight((sum, c) => `(${sum} * ${x} + ${c})`);
const oddPolynomial = (x: string, coefficients: number[], bind: Bind): string =>
  `(${x} * ${polynomial(bind(`${x} * ${x}`), coefficients)})`;

function exp2(argument: string, bind: Bind): string {
  const x = bind(`Math.min(Math.max(${argument}, -127), 127)`);
  const whole = bind(`Math.floor(${x} + 0.5)`);
  return `(${polynomial(bind(`${x} - ${whole}`), EXP2_SERIES)} * powerOfTwo(${whole}))`;
}

/** With the mantissa m in [1/√2, √2), log m = 2 artanh((m - 1) / (m + 1)). */
function log2(argument: string, bind: Bind): string {
  const x = bind(argument);
  const exponent = bind(`exponentOf(${x} * ${Math.SQRT2})`);
  const mantissa = bind(`${x} * powerOfTwo(-${exponent})`);
  return `(${oddPolynomial(bind(`(${mantissa} - 1) / (${mantissa} + 1)`), LOG2_SERIES, bind)} + ${exponent})`;
}

/** sin(x + phase π), from the nearest of its zeros. */
function sine(argument: string, phase: number, bind: Bind): string {
  const x = bind(argument);
  const halfTurns = bind(`Math.floor(${x} * ${1 / Math.PI} + ${phase + 0.5})`);
  const zero = bind(`${halfTurns} - ${phase}`);
  const rest = bind(`(${x} - ${zero} * ${PI_HEAD}) - ${zero} * ${PI_TAIL}`);
  return `(${oddPolynomial(rest, SINE_SERIES, bind)} * (1 - 2 * (${halfTurns} - 2 * Math.floor(${halfTurns} * 0.5))))`;
}

/** Folds the angle into the first octant, and then to within π/8 of zero. */
function atan2(rise: string, run: string, bind: Bind): string {
  const [y, x] = [bind(rise), bind(run)];
  const [up, across] = [bind(`Math.abs(${y})`), bind(`Math.abs(${x})`)];
  const [small, large] = [bind(`Math.min(${up}, ${across})`), bind(`Math.max(Math.max(${up}, ${across}), 1e-37)`)];
  const steep = bind(`${small} > ${large} * ${Math.tan(Math.PI / 8)}`);
  const slope = bind(`(${steep} ? ${small} - ${large} : ${small}) / (${steep} ? ${small} + ${large} : ${large})`);
  const inOctant = bind(`${oddPolynomial(slope, ARCTANGENT_SERIES, bind)} + (${steep} ? ${Math.PI / 4} : 0)`);
  const inQuadrant = bind(`${up} > ${across} ? ${Math.PI / 2} - ${inOctant} : ${inOctant}`);
  const inHalf = bind(`${x} < 0 ? ${Math.PI} - ${inQuadrant} : ${inQuadrant}`);
  return `(${y} < 0 ? -${inHalf} : ${inHalf})`;
}

export const ELEMENTARY_FUNCTIONS: Partial<Record<MathFunction, Spelling>> = {
  exp: ([x], bind) => exp2(`${x} * ${Math.LOG2E}`, bind),
  log: ([x], bind) => `(${log2(x, bind)} * ${Math.LN2})`,
  log2: ([x], bind) => log2(x, bind),
  pow: ([base, exponent], bind) => exp2(`${log2(base, bind)} * ${exponent}`, bind),
  sin: ([x], bind) => sine(x, 0, bind),
  cos: ([x], bind) => sine(x, 0.5, bind),
  atan2: ([y, x], bind) => atan2(y, x, bind),
  acos([argument], bind) {
    const x = bind(argument);
    return atan2(`Math.sqrt(Math.max((1 - ${x}) * (1 + ${x}), 0))`, x, bind);
  },
  sign([argument], bind) {
    const x = bind(argument);
    return `(${x} > 0 ? 1 : ${x} < 0 ? -1 : 0)`;
  },
};
