// The scalar form of a kernel: structured statements over numbers and booleans. Tuples, because it ships as JSON.

export type Literal = number | boolean;

/** A literal, or the name of a value, an input or a feature flag. */
export type Operand = Literal | string;

export const MATH_FUNCTIONS = [
  'abs',
  'min',
  'max',
  'floor',
  'ceil',
  'sqrt',
  'sign',
  'exp',
  'log',
  'log2',
  'pow',
  'sin',
  'cos',
  'acos',
  'atan2',
] as const;
export type MathFunction = (typeof MATH_FUNCTIONS)[number];

export const ARITHMETIC = ['+', '-', '*', '/'] as const;
export const COMPARISONS = ['<', '<=', '>', '>=', '===', '!=='] as const;

/**
 * `loadSlot(memory, slot)` and `loadPixel(memory, x, y, width)` fetch four floats, of which `part(memory, fetched,
 * index)` picks one. `loadItem(memory, start, index, stride, offset)` is `loadSlot` at `start + index * stride +
 * offset`, summed as integers. `loadFloat(memory, slot, index)` fetches one.
 */
export const WIDE_FETCHES = ['loadSlot', 'loadItem', 'loadPixel'] as const;
export type MemoryOperator = (typeof WIDE_FETCHES)[number] | 'loadFloat' | 'part';

/**
 * `call(...memories, ...numbers)` runs the back end's own function, and `answer(called, index)` is one of its results.
 * The other two are the only operators with an effect, and come in after all optimizing: see `refill.ts`.
 */
type DeviceOperator = 'call' | 'answer' | 'claimPixel' | 'storePixel';

export type Operator =
  | DeviceOperator
  | (typeof ARITHMETIC)[number]
  | (typeof COMPARISONS)[number]
  | MathFunction
  | MemoryOperator
  | 'isFinite'
  | 'negate'
  | '!'
  | '&&'
  | '||'
  | 'select';

/** A value is computed once and has no side effect. Only variables change, and `get` takes a snapshot of one. */
export type Statement =
  | [kind: 'let', name: string, operator: Operator, ...operands: Operand[]]
  | [kind: 'var', variable: string, initial: Operand]
  | [kind: 'set', variable: string, value: Operand]
  | [kind: 'get', name: string, variable: string]
  | [kind: 'if', condition: Operand, yes: Block, no: Block]
  | [kind: 'loop', body: Block]
  | [kind: 'break' | 'continue']
  | [kind: 'result', ...channels: Operand[]];

export type Block = Statement[];

export interface Input {
  readonly name: string;
  /** Booleans are passed as the numbers 0 and 1. */
  readonly type: 'number' | 'slots' | 'pixels';
  /** The fields that lead to it from the kernel's inputs. */
  readonly path: readonly string[];
}

/** Its body may also use `x`, `y` and the names that `flagName` gives. */
export interface ScalarKernel {
  readonly name: string;
  readonly inputs: readonly Input[];
  readonly flags: readonly string[];
  readonly body: Block;
}

export const flagName = (flag: string): string => `flag_${flag}`;

export const isName = (operand: Operand): operand is string => typeof operand === 'string';

/** What a statement itself reads, without the statements nested in it. */
export function operandsOf(statement: Statement): Operand[] {
  if (statement[0] === 'let') return statement.slice(3);
  if (statement[0] === 'var' || statement[0] === 'set') return [statement[2]];
  if (statement[0] === 'if') return [statement[1]];
  return statement[0] === 'result' ? statement.slice(1) : [];
}

/** Visits every statement in order, outer ones first. */
export function walk(block: Block, visit: (statement: Statement, block: Block) => void): void {
  for (const statement of block) {
    visit(statement, block);
    if (statement[0] === 'loop') walk(statement[1], visit);
    if (statement[0] === 'if') {
      walk(statement[2], visit);
      walk(statement[3], visit);
    }
  }
}

export function variablesSetIn(block: Block): Set<string> {
  const variables = new Set<string>();
  walk(block, (statement) => statement[0] === 'set' && variables.add(statement[1]));
  return variables;
}

const BOOLEAN_OPERATORS = new Set<Operator>([...COMPARISONS, 'isFinite', '!', '&&', '||']);

export function booleanNames(body: Block): Set<Operand> {
  const booleans = new Set<Operand>([true, false]);
  walk(body, (statement) => {
    if (
      statement[0] === 'let' &&
      (BOOLEAN_OPERATORS.has(statement[2]) || (statement[2] === 'select' && booleans.has(statement[4])))
    )
      booleans.add(statement[1]);
    if ((statement[0] === 'var' || statement[0] === 'get') && booleans.has(statement[2])) booleans.add(statement[1]);
  });
  return booleans;
}
