// Prints a kernel's scalar form as the source of a gpu.js kernel function, with values that are used once fused into
// expressions.
import { LARGEST_FLOAT } from './fold.ts';
import {
  isName,
  operandsOf,
  variablesSetIn,
  walk,
  WIDE_FETCHES,
  type Block,
  type Input,
  type MemoryOperator,
  type Operand,
  type Operator,
  type Statement,
} from './ir.ts';
import { shareVariables, variableCount } from './share.ts';

/** Gives an expression a name, so that it can be used twice. */
export type Bind = (expression: string) => string;
export type Spelling = (operands: string[], bind: Bind) => string;

/** How one back end finds its pixel and reads memory, and any operators that it spells in a way of its own. */
export interface Dialect {
  /** Parameters before the kernel's own, and the statements that define `x` and `y`. */
  readonly parameters: readonly string[];
  readonly prologue: string;
  /** Whether buffers and images are parameters too, after the numbers. */
  readonly passesMemory: boolean;
  /** A kernel with more variables than this has them share storage. */
  readonly mostVariables?: number;
  readonly spellings: Record<MemoryOperator, Spelling> & Partial<Record<Operator, Spelling>>;
}

export interface PrintedKernel {
  /** It returns its first pixel, and hands any others to `output1`, `output2` and `output3`, a channel an argument. */
  readonly source: string;
  readonly outputCount: number;
  /** The inputs that it still uses. */
  readonly numbers: readonly Input[];
  readonly memories: readonly Input[];
}

type Value = Extract<Statement, ['let', ...unknown[]]>;

/** gpu.js walks an expression again for each level of it, and shader compilers limit nesting. */
const DEEPEST_EXPRESSION = 8;

const SEVERAL_RESULTS = new Set<Operator>([...WIDE_FETCHES, 'call']);

/** The values that are printed where they are used. Those with several results always get a name. */
function fusedValues(body: Block): Map<Operand, Value> {
  const users = new Map<Operand, Block | undefined>();
  walk(body, (statement, block) =>
    operandsOf(statement).forEach((operand) => users.set(operand, users.has(operand) ? undefined : block)),
  );
  const fused = new Map<Operand, Value>();
  const depths = new Map<Operand, number>();
  walk(body, (statement, block) => {
    if (statement[0] !== 'let' || SEVERAL_RESULTS.has(statement[2])) return;
    const depth = 1 + Math.max(...operandsOf(statement).map((operand) => depths.get(operand) ?? 0));
    if (users.get(statement[1]) !== block || depth > DEEPEST_EXPRESSION) return;
    fused.set(statement[1], statement);
    depths.set(statement[1], depth);
  });
  return fused;
}

/** The snapshots whose variable does not change before their last use, and so can stand in for them. */
function aliasedSnapshots(body: Block, fused: Map<Operand, Value>): Map<Operand, string> {
  const aliases = new Map<Operand, string>();
  const takenAt = new Map<Operand, number>();
  const changedAt = new Map<string, number>();
  let time = 0;
  function use(operand: Operand): void {
    if (fused.has(operand)) operandsOf(fused.get(operand)!).forEach(use);
    else if (aliases.has(operand) && (changedAt.get(aliases.get(operand)!) ?? 0) > takenAt.get(operand)!)
      aliases.delete(operand);
  }
  walk(body, (statement) => {
    time++;
    if (statement[0] !== 'let' || !fused.has(statement[1])) operandsOf(statement).forEach(use);
    if (statement[0] === 'set') changedAt.set(statement[1], time);
    if (statement[0] === 'loop') for (const variable of variablesSetIn(statement[1])) changedAt.set(variable, time);
    if (statement[0] === 'get') {
      aliases.set(statement[1], statement[2]);
      takenAt.set(statement[1], time);
    }
  });
  return aliases;
}

function spell(operator: Operator, operands: string[]): string {
  const [a, b, c] = operands;
  if (operator === 'select') return `(${a} ? ${b} : ${c})`;
  if (operator === 'negate') return `(-${a})`;
  if (operator === 'isFinite') return `(Math.abs(${a}) <= ${LARGEST_FLOAT})`;
  if (operator === '!') return `(!${a})`;
  return /^\w/.test(operator) ? `Math.${operator}(${operands.join(', ')})` : `(${a} ${operator} ${b})`;
}

export function print(given: Block, inputs: readonly Input[], dialect: Dialect): PrintedKernel {
  const body = variableCount(given) > (dialect.mostVariables ?? Infinity) ? shareVariables(given) : given;
  const fused = fusedValues(body);
  const aliases = aliasedSnapshots(body, fused);
  const used = new Set<string>();
  const lines: string[] = [];

  const bind: Bind = (expression) => {
    if (/^\w+$/.test(expression)) return expression;
    const name = `b${lines.length}`;
    lines.push(`const ${name} = ${expression};`);
    return name;
  };

  function compute(value: Value): string {
    const operands = operandsOf(value).map(text);
    return dialect.spellings[value[2]]?.(operands, bind) ?? spell(value[2], operands);
  }

  function text(operand: Operand): string {
    if (!isName(operand)) return typeof operand === 'number' && operand < 0 ? `(${operand})` : String(operand);
    used.add(operand);
    return fused.has(operand) ? compute(fused.get(operand)!) : (aliases.get(operand) ?? operand);
  }

  function printBlock(opening: string, block: Block): void {
    lines.push(`${opening} {`);
    block.forEach(printStatement);
    lines.push('}');
  }

  /**
   * A loop that is one test around its body gets that test as its header, which saves SIMD lanes two branches a turn.
   */
  function printLoop(body: Block): void {
    const last = body.at(-1);
    const isSilent = (statement: Statement): boolean =>
      statement === last ||
      (statement[0] === 'let' && fused.has(statement[1])) ||
      (statement[0] === 'get' && aliases.has(statement[1]));
    if (last?.[0] === 'if' && last[3][0]?.[0] === 'break' && body.every(isSilent)) {
      const before = lines.length;
      const condition = text(last[1]);
      if (lines.length === before) return printBlock(`while (${condition})`, last[2]);
      lines.length = before;
    }
    printBlock('while (true)', body);
  }

  function printResult(channels: string[]): void {
    for (let output = 1; 4 * output < channels.length; output++)
      lines.push(`const kept${output} = output${output}(${channels.slice(4 * output, 4 * output + 4).join(', ')});`);
    lines.push(`return [${channels.slice(0, 4).join(', ')}];`);
  }

  function printStatement(statement: Statement): void {
    switch (statement[0]) {
      case 'let':
        if (!fused.has(statement[1])) lines.push(`const ${statement[1]} = ${compute(statement)};`);
        break;
      case 'get':
        if (!aliases.has(statement[1])) lines.push(`const ${statement[1]} = ${statement[2]};`);
        break;
      case 'var':
      case 'set':
        lines.push(`${statement[0] === 'var' ? 'let ' : ''}${statement[1]} = ${text(statement[2])};`);
        break;
      case 'if': {
        const [, condition, yes, no] = statement;
        if (yes.length > 0) printBlock(`if (${text(condition)})`, yes);
        if (no.length > 0) printBlock(yes.length > 0 ? 'else' : `if (!${text(condition)})`, no);
        break;
      }
      case 'loop':
        printLoop(statement[1]);
        break;
      case 'result':
        printResult(operandsOf(statement).map(text));
        break;
      default:
        lines.push(`${statement[0]};`);
    }
  }

  body.forEach(printStatement);
  const numbers = inputs.filter(({ name, type }) => used.has(name) && type === 'number');
  const memories = inputs.filter(({ name, type }) => used.has(name) && type !== 'number');
  const parameters = [
    ...dialect.parameters,
    ...[...numbers, ...(dialect.passesMemory ? memories : [])].map(({ name }) => name),
  ];
  return {
    source: `function (${parameters.join(', ')}) {\n${dialect.prologue}\n${lines.join('\n')}\n}`,
    outputCount: operandsOf(body.at(-1)!).length / 4,
    numbers,
    memories,
  };
}
