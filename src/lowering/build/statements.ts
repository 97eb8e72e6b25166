// Inlines functions statement by statement. What follows an early exit moves into the branch that goes on, so no jump
// is needed.
import type { ESTree } from 'vite';
import { isName, type Block, type Operand } from '../ir.ts';
import type { Position } from './builder.ts';
import { ExpressionLowering, keyOf, topScope, type Scope } from './expressions.ts';
import { SubsetError, type Module } from './modules.ts';
import { boolean, booleanOf, NOTHING, unsupported, type FunctionNode, type Value, type Variable } from './values.ts';

/** One inlined call. */
interface Frame {
  readonly start: Position;
  /** What it returns: a variable, once a return has been met inside a branch. */
  result: Value | Variable;
  returned?: Variable;
  returns: number;
}

interface Context extends Scope {
  readonly frame: Frame;
  /** Emits the step of the innermost loop; undefined outside loops. */
  readonly step?: () => void;
}

const nested = (context: Context): Context => ({ ...context, names: Object.create(context.names) });

export abstract class StatementLowering extends ExpressionLowering {
  private readonly calling = new Set<FunctionNode>();

  inline(node: FunctionNode, module: Module, args: Value[]): Value {
    if (this.calling.has(node)) throw new SubsetError('Kernels cannot use recursion.');
    this.calling.add(node);
    const scope = topScope(module);
    node.params.forEach((parameter, index) => this.bind(parameter, args[index], 'parameter', scope));
    const result =
      node.body?.type === 'BlockStatement' ? this.body(node.body, scope) : this.evaluate(node.body ?? node, scope);
    this.calling.delete(node);
    return result;
  }

  private body(body: ESTree.Node, scope: Scope): Value {
    const frame: Frame = { start: this.builder.position, result: NOTHING, returns: 0 };
    this.builder.within(this.builder.block, () => this.execute(body, { ...scope, frame }));
    return frame.result.type === 'variable' ? this.merged(frame.result) : frame.result;
  }

  private bind(pattern: ESTree.Node, value: Value | undefined, kind: string, scope: Scope): void {
    scope.module.locate(pattern, () => {
      if (pattern.type === 'AssignmentPattern')
        return this.bind(pattern.left, value ?? this.evaluate(pattern.right, scope), kind, scope);
      if (!value) throw new SubsetError('Kernels must give every name a value at once.');
      if (pattern.type === 'Identifier') {
        const changes = kind === 'let' || (kind === 'parameter' && this.assigned.has(pattern.name));
        scope.names[pattern.name] = changes ? this.builder.declare(value) : value;
        return;
      }
      if (pattern.type !== 'ObjectPattern') return unsupported(pattern);
      for (const property of pattern.properties) {
        if (property.type !== 'Property') return unsupported(property);
        this.bind(property.value, this.builder.field(value, keyOf(property.key, property.computed)), kind, scope);
      }
    });
  }

  /**
   * Returns whether the statement always jumps away. Otherwise the builder is left at the block where control goes on.
   */
  private execute(node: ESTree.Node | null, context: Context): boolean {
    return node !== null && context.module.locate(node, () => this.statement(node, context));
  }

  private statement(node: ESTree.Node, context: Context): boolean {
    switch (node.type) {
      case 'BlockStatement': {
        const inner = nested(context);
        return node.body.some((statement) => this.execute(statement, inner));
      }
      case 'VariableDeclaration':
        if (node.kind !== 'const' && node.kind !== 'let') throw new SubsetError(`Kernels cannot use ${node.kind}.`);
        for (const { id, init } of node.declarations)
          this.bind(id, init ? this.evaluate(init, context) : undefined, node.kind, context);
        return false;
      case 'ExpressionStatement':
        this.evaluate(node.expression, context);
        return false;
      case 'IfStatement':
        return this.branch(this.condition(node.test, context), node, context);
      case 'WhileStatement':
        return this.loop({ ...node, init: null, update: null }, nested(context));
      case 'ForStatement':
        return this.loop(node, nested(context));
      case 'BreakStatement':
      case 'ContinueStatement':
        if (node.label) throw new SubsetError('Kernels cannot use labels.');
        if (node.type === 'ContinueStatement') context.step?.();
        this.builder.block.push([node.type === 'BreakStatement' ? 'break' : 'continue']);
        return true;
      case 'ReturnStatement':
        if (context.step) throw new SubsetError('Kernels cannot return from inside a loop.');
        this.leave(node.argument ? this.evaluate(node.argument, context) : NOTHING, context.frame);
        return true;
      default:
        return unsupported(node);
    }
  }

  private leave(value: Value, frame: Frame): void {
    const { builder } = this;
    if (frame.returns++ === 0 && builder.block === frame.start.block) {
      frame.result = value;
      return;
    }
    if (frame.result.type !== 'variable') frame.result = builder.declareAt(frame.start, value);
    builder.write(frame.result, value);
    builder.write((frame.returned ??= builder.declareAt(frame.start, boolean(false))), boolean(true));
  }

  private branch(condition: Operand, { consequent, alternate }: ESTree.IfStatement, context: Context): boolean {
    if (!isName(condition)) return this.execute(condition ? consequent : alternate, context);
    const { builder } = this;
    const returnsBefore = context.frame.returns;
    const [yes, no] = [consequent, alternate].map((side) => {
      const block: Block = [];
      return builder.within(block, () => ({ block, jumps: this.execute(side, context), end: builder.block }));
    });
    builder.block.push(['if', condition, yes.block, no.block]);
    if (yes.jumps || no.jumps) builder.block = yes.jumps ? no.end : yes.end;
    else if (context.frame.returns > returnsBefore)
      this.guard(builder.emit('!', booleanOf(builder.read(context.frame.returned!))), []);
    return yes.jumps && no.jumps;
  }

  /** Runs whatever is emitted next only if the condition holds, and `exit` if it does not. */
  private guard(condition: Operand, exit: Block): void {
    const rest: Block = [];
    this.builder.block.push(['if', condition, rest, exit]);
    this.builder.block = rest;
  }

  private loop(
    { init, test, update, body }: Pick<ESTree.ForStatement, 'init' | 'test' | 'update' | 'body'>,
    context: Context,
  ): boolean {
    const { builder } = this;
    if (init?.type === 'VariableDeclaration') this.execute(init, context);
    else if (init) this.evaluate(init, context);
    const step = (): void => {
      if (update) this.evaluate(update, context);
    };
    const block: Block = [];
    builder.within(block, () => {
      if (test) this.guard(this.condition(test, context), [['break']]);
      if (!this.execute(body, { ...context, step })) step();
    });
    builder.block.push(['loop', block]);
    return false;
  }
}
