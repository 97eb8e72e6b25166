// One forward pass that propagates constants and copies, shares repeated values and turns small branches into selects.
import { fold, reduce } from './fold.ts';
import {
  isName,
  operandsOf,
  variablesSetIn,
  walk,
  WIDE_FETCHES,
  type Block,
  type Operand,
  type Operator,
  type Statement,
} from './ir.ts';

const COSTLY = new Set<Operator>([
  ...WIDE_FETCHES,
  'loadFloat',
  'call',
  'exp',
  'log',
  'log2',
  'pow',
  'sin',
  'cos',
  'acos',
  'atan2',
]);

/** What variables are known to hold inside one block; undefined where that is not known. */
class Scope {
  readonly contents = new Map<string, Operand | undefined>();
  readonly parent: Scope | undefined;
  readonly output: Block;

  constructor(parent?: Scope, output: Block = []) {
    this.parent = parent;
    this.output = output;
  }

  lookUp(variable: string): Operand | undefined {
    return this.contents.has(variable) ? this.contents.get(variable) : this.parent?.lookUp(variable);
  }
}

/** The variables that are given some other value than their initial literal. */
function changingVariables(body: Block): Set<string> {
  const initial = new Map<string, Operand>();
  const changing = new Set<string>();
  walk(body, (statement) => {
    if (statement[0] === 'var') initial.set(statement[1], statement[2]);
    if (statement[0] === 'set' && statement[2] !== initial.get(statement[1])) changing.add(statement[1]);
  });
  return changing;
}

function isWorthSpeculating(statements: Block, limit: number): boolean {
  let cost = 0;
  for (const statement of statements) {
    if (statement[0] === 'let') cost += COSTLY.has(statement[2]) ? Infinity : 1;
    else if (statement[0] !== 'get' && statement[0] !== 'set') return false;
  }
  return cost <= limit;
}

class Propagation {
  private readonly replacements: Map<string, Operand>;
  private readonly computed = new Map<string, { name: string; block: Block }>();
  private readonly closed = new Set<Block>();
  private readonly changing: Set<string>;
  private readonly newName: () => string;
  private readonly speculation: number | undefined;

  constructor(body: Block, { known, newName, speculation }: PropagationOptions) {
    this.replacements = new Map(known);
    this.changing = changingVariables(body);
    this.newName = newName;
    this.speculation = speculation;
  }

  /** Returns whether the block always jumps away. */
  block(block: Block, scope: Scope): boolean {
    return block.some((statement) => this.statement(statement, scope));
  }

  private statement(statement: Statement, scope: Scope): boolean {
    const operands = operandsOf(statement).map((operand) => this.resolve(operand));
    switch (statement[0]) {
      case 'let':
        this.replacements.set(statement[1], this.compute(statement[2], operands, scope, statement[1]));
        return false;
      case 'get':
        this.replacements.set(statement[1], this.read(statement[2], scope, statement[1]));
        return false;
      case 'var':
        scope.output.push(['var', statement[1], operands[0]]);
        scope.contents.set(statement[1], operands[0]);
        return false;
      case 'set':
        this.write(statement[1], operands[0], scope);
        return false;
      case 'if':
        return this.branch(operands[0], statement[2], statement[3], scope);
      case 'loop':
        this.loop(statement[1], scope);
        return false;
      default:
        scope.output.push(statement[0] === 'result' ? ['result', ...operands] : statement);
        return true;
    }
  }

  private resolve(operand: Operand): Operand {
    return isName(operand) ? (this.replacements.get(operand) ?? operand) : operand;
  }

  private compute(operator: Operator, operands: Operand[], scope: Scope, name: string): Operand {
    const folded = fold(operator, operands);
    if (folded !== undefined) return folded;
    const reduced = reduce(operator, operands);
    if (reduced) return this.compute(reduced[0], reduced.slice(1), scope, name);
    const key = `${operator} ${operands.join()}`;
    const earlier = this.computed.get(key);
    if (earlier && !this.closed.has(earlier.block)) return earlier.name;
    this.computed.set(key, { name, block: scope.output });
    scope.output.push(['let', name, operator, ...operands]);
    return name;
  }

  private read(variable: string, scope: Scope, name: string): Operand {
    const known = scope.lookUp(variable);
    if (known !== undefined) return known;
    scope.output.push(['get', name, variable]);
    scope.contents.set(variable, name);
    return name;
  }

  private write(variable: string, value: Operand, scope: Scope): void {
    if (scope.lookUp(variable) === value) return;
    scope.output.push(['set', variable, value]);
    scope.contents.set(variable, value);
  }

  private nested(block: Block, parent: Scope): { scope: Scope; jumps: boolean } {
    const scope = new Scope(parent);
    const jumps = this.block(block, scope);
    this.closed.add(scope.output);
    return { scope, jumps };
  }

  private branch(condition: Operand, yesBlock: Block, noBlock: Block, scope: Scope): boolean {
    if (!isName(condition)) return this.block(condition ? yesBlock : noBlock, scope);
    if (this.speculation !== undefined && isWorthSpeculating([...yesBlock, ...noBlock], this.speculation)) {
      this.select(condition, yesBlock, noBlock, scope);
      return false;
    }
    const yes = this.nested(yesBlock, scope);
    const no = this.nested(noBlock, scope);
    scope.output.push(['if', condition, yes.scope.output, no.scope.output]);
    for (const variable of new Set([...yes.scope.contents.keys(), ...no.scope.contents.keys()])) {
      const value = yes.scope.lookUp(variable);
      scope.contents.set(variable, value === no.scope.lookUp(variable) ? value : undefined);
    }
    return yes.jumps && no.jumps;
  }

  /** Runs both branches, and then gives each variable that either sets the value from the branch that was taken. */
  private select(condition: string, yesBlock: Block, noBlock: Block, scope: Scope): void {
    const [yes, no] = [yesBlock, noBlock].map((block) => {
      const assigned = new Map<string, Operand>();
      for (const statement of block) {
        if (statement[0] === 'set') assigned.set(statement[1], this.resolve(statement[2]));
        else if (statement[0] === 'get' && assigned.has(statement[2]))
          this.replacements.set(statement[1], assigned.get(statement[2])!);
        else this.statement(statement, scope);
      }
      return assigned;
    });
    for (const variable of new Set([...yes.keys(), ...no.keys()])) {
      const choices = [yes, no].map((assigned) => assigned.get(variable) ?? this.read(variable, scope, this.newName()));
      this.write(variable, this.compute('select', [condition, ...choices], scope, this.newName()), scope);
    }
  }

  private loop(body: Block, scope: Scope): void {
    for (const variable of variablesSetIn(body))
      if (this.changing.has(variable)) scope.contents.set(variable, undefined);
    scope.output.push(['loop', this.nested(body, scope).scope.output]);
  }
}

export interface PropagationOptions {
  /** Names whose values are given, such as feature flags. */
  readonly known: ReadonlyMap<string, Operand>;
  readonly newName: () => string;
  /** Branches of at most this many arithmetic operations become selects. At Infinity, so do those with fetches. */
  readonly speculation?: number;
}

export function propagate(body: Block, options: PropagationOptions): Block {
  const scope = new Scope();
  new Propagation(body, options).block(body, scope);
  return scope.output;
}
