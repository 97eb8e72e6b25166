// Works out an operation ahead of time where its literal operands decide it. Kernels never rely on NaN, so 0 x is 0.
import { isName, type Literal, type MathFunction, type Operand, type Operator } from './ir.ts';

export const LARGEST_FLOAT = 3.4028234e38;

/**
 * Shading languages have no literal for infinity or NaN. These arise in branches that never run, such as a guarded
 * division.
 */
export const finite = (value: number): number =>
  Number.isNaN(value) ? 0 : Math.max(-LARGEST_FLOAT, Math.min(value, LARGEST_FLOAT));

function evaluate(operator: Operator, a: number, b: number): Literal {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '<':
      return a < b;
    case '<=':
      return a <= b;
    case '>':
      return a > b;
    case '>=':
      return a >= b;
    case '===':
      return a === b;
    case '!==':
      return a !== b;
    case '&&':
      return a && b;
    case '||':
      return a || b;
    case '!':
      return !a;
    case 'negate':
      return -a;
    case 'isFinite':
      return Number.isFinite(a);
    default:
      return Math[operator as MathFunction](a, b);
  }
}

/** `neutral` leaves the other operand as it is, and `absorbing` is the result whatever the other is. */
function identity(a: Operand, b: Operand, neutral: Literal, absorbing?: Literal): Operand | undefined {
  if (a === absorbing || b === absorbing) return absorbing;
  if (a === neutral) return b;
  return b === neutral ? a : undefined;
}

/** The result, or undefined if it has to be computed at run time. */
export function fold(operator: Operator, operands: readonly Operand[]): Operand | undefined {
  const [a, b, c] = operands;
  if (operator === 'select') return a === true || b === c ? b : a === false ? c : undefined;
  if (!operands.some(isName)) {
    const result = evaluate(operator, a as number, b as number);
    return typeof result === 'number' ? finite(result) : result;
  }
  switch (operator) {
    case '+':
      return identity(a, b, 0);
    case '*':
      return identity(a, b, 1, 0);
    case '-':
      return b === 0 ? a : a === b ? 0 : undefined;
    case '/':
      return b === 1 || a === 0 ? a : undefined;
    case '&&':
      return identity(a, b, true, false);
    case '||':
      return identity(a, b, false, true);
    case 'min':
    case 'max':
      return a === b ? a : undefined;
    default:
      return undefined;
  }
}

/** A cheaper operation with the same result, if there is one. */
export function reduce(operator: Operator, operands: Operand[]): [Operator, ...Operand[]] | undefined {
  const [a, b, c] = operands;
  if (operator === 'select' && c === false) return ['&&', a, b];
  if (operator === 'select' && b === true) return ['||', a, c];
  if (operator === 'select' && b === false && c === true) return ['!', a];
  if (operator === '/' && typeof b === 'number' && Number.isInteger(Math.log2(b))) return ['*', a, 1 / b];
  // One order for both spellings lets a repeat be noticed.
  if ((operator === '+' || operator === '*') && isName(b) && (!isName(a) || b < a)) return [operator, b, a];
  return undefined;
}
