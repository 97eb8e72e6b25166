// Evaluates expressions to values, emitting the scalar operations that they stand for.
import type { ESTree } from 'vite';
import { ARITHMETIC, COMPARISONS, isName, type Block, type Operand } from '../ir.ts';
import { Builder } from './builder.ts';
import { mathMember, numberMember } from './intrinsics.ts';
import { SubsetError, type Definition, type Module } from './modules.ts';
import {
  boolean,
  booleanOf,
  expect,
  isScalar,
  NOTHING,
  number,
  numberOf,
  unsupported,
  type FunctionNode,
  type Value,
  type Variable,
} from './values.ts';

/** The names of one block, and through its prototype those of the blocks around it. */
export type Names = Record<string, Value | Variable | undefined>;

export interface Scope {
  readonly module: Module;
  readonly names: Names;
}

export const topScope = (module: Module): Scope => ({ module, names: Object.create(null) });

export function keyOf(key: ESTree.Node, computed: boolean): string {
  if (computed || key.type !== 'Identifier')
    throw new SubsetError('Kernels can reach fields only by name: there are no arrays.');
  return key.name;
}

export abstract class ExpressionLowering {
  readonly builder = new Builder();
  /** Fields and parameters with these names are kept in variables. A name found late needs another pass. */
  readonly assigned: Set<string>;

  constructor(assigned: Set<string>) {
    this.assigned = assigned;
  }

  abstract inline(node: FunctionNode, module: Module, args: Value[]): Value;
  protected abstract intrinsic(definition: Definition): Value | undefined;

  evaluate(node: ESTree.Node, scope: Scope): Value {
    return scope.module.locate(node, () => this.expression(node, scope));
  }

  valueOf(definition: Definition): Value {
    const { node, module } = definition;
    const intrinsic = this.intrinsic(definition);
    if (intrinsic) return intrinsic;
    const value = node.type === 'VariableDeclarator' ? node.init : node;
    if (
      value?.type === 'FunctionDeclaration' ||
      value?.type === 'FunctionExpression' ||
      value?.type === 'ArrowFunctionExpression'
    ) {
      return { type: 'function', node: value, module };
    }
    return this.builder.snapshot(this.evaluate(value ?? node, topScope(module)));
  }

  protected freshRecord(entries: Iterable<[string, Value]>): Value {
    const fields = new Map<string, Value | Variable>(entries);
    for (const [name, value] of fields)
      if (this.assigned.has(`.${name}`)) fields.set(name, this.builder.declare(value as Value));
    return { type: 'record', fields, fresh: true };
  }

  /** What a variable holds at the end of the branches that set it. Nothing else can refer to that. */
  protected merged(variable: Variable): Value {
    const value = this.builder.read(variable);
    return value.type === 'record' ? this.freshRecord(this.builder.entries(value)) : value;
  }

  private expression(node: ESTree.Node, scope: Scope): Value {
    switch (node.type) {
      case 'Literal':
        if (typeof node.value === 'string') return { type: 'text', name: node.value };
        if (typeof node.value === 'boolean') return boolean(node.value);
        return typeof node.value === 'number' ? number(node.value) : unsupported(node);
      case 'Identifier':
        return this.identifier(node.name, scope);
      case 'MemberExpression': {
        const key = keyOf(node.property, node.computed);
        if (node.object.type === 'Identifier' && node.object.name === 'Math') return mathMember(this.builder, key);
        if (node.object.type === 'Identifier' && node.object.name === 'Number') return numberMember(this.builder, key);
        return this.builder.field(this.evaluate(node.object, scope), key);
      }
      case 'ObjectExpression':
        return this.freshRecord(node.properties.flatMap((property) => this.property(property, scope)));
      case 'UnaryExpression':
        if (node.operator === '!')
          return boolean(this.builder.emit('!', booleanOf(this.evaluate(node.argument, scope))));
        return node.operator === '-'
          ? number(this.builder.emit('negate', numberOf(this.evaluate(node.argument, scope))))
          : unsupported(node);
      case 'BinaryExpression':
        return this.binary(node.operator, this.evaluate(node.left, scope), this.evaluate(node.right, scope));
      case 'LogicalExpression': {
        if (node.operator === '??') return unsupported(node);
        const left = this.condition(node.left, scope);
        const right = (): Value => boolean(this.condition(node.right, scope));
        return node.operator === '&&'
          ? this.choose(left, right, () => boolean(false))
          : this.choose(left, () => boolean(true), right);
      }
      case 'ConditionalExpression':
        return this.choose(
          this.condition(node.test, scope),
          () => this.evaluate(node.consequent, scope),
          () => this.evaluate(node.alternate, scope),
        );
      case 'CallExpression':
        return this.call(
          this.evaluate(node.callee, scope),
          node.arguments.map((argument) => this.evaluate(argument, scope)),
        );
      case 'AssignmentExpression':
        return this.assign(node.left, node.operator.slice(0, -1), () => this.evaluate(node.right, scope), scope);
      case 'UpdateExpression':
        return this.assign(node.argument, node.operator[0], () => number(1), scope);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        return this.evaluate(node.expression, scope);
      default:
        return unsupported(node);
    }
  }

  protected condition(node: ESTree.Node, scope: Scope): Operand {
    return scope.module.locate(node, () => booleanOf(this.evaluate(node, scope)));
  }

  private identifier(name: string, { module, names }: Scope): Value {
    const local = names[name];
    if (local) return this.builder.read(local);
    const definition = module.find(name);
    if (!definition)
      throw new SubsetError(`Kernels cannot use ${name}: it is not a local name, a top-level const or a function.`);
    return this.valueOf(definition);
  }

  private property(property: ESTree.ObjectPropertyKind, scope: Scope): [string, Value][] {
    if (property.type === 'SpreadElement')
      return this.builder.entries(expect(this.evaluate(property.argument, scope), 'record'));
    return [[keyOf(property.key, property.computed), this.evaluate(property.value, scope)]];
  }

  private binary(operator: string, left: Value, right: Value): Value {
    const arithmetic = operator === '**' ? 'pow' : ARITHMETIC.find((known) => known === operator);
    if (arithmetic) return number(this.builder.emit(arithmetic, numberOf(left), numberOf(right)));
    const comparison =
      COMPARISONS.find((known) => known === operator) ?? unsupported({ type: 'BinaryExpression', operator });
    if (!isScalar(left) || left.type === 'number')
      return boolean(this.builder.emit(comparison, numberOf(left), numberOf(right)));
    // Not every back end compares booleans.
    const [same, opposite] = [booleanOf(right), this.builder.emit('!', booleanOf(right))];
    return boolean(
      this.builder.emit('select', left.operand, ...(comparison === '===' ? [same, opposite] : [opposite, same])),
    );
  }

  /** Evaluates only the side that the condition picks. */
  private choose(condition: Operand, yes: () => Value, no: () => Value): Value {
    if (!isName(condition)) return condition ? yes() : no();
    const { builder } = this;
    const start = builder.position;
    let result: Variable | undefined;
    const [yesBlock, noBlock] = [yes, no].map((side) => {
      const block: Block = [];
      builder.within(block, () => {
        const value = side();
        builder.write((result ??= builder.declareAt(start, value)), value);
      });
      return block;
    });
    builder.block.push(['if', condition, yesBlock, noBlock]);
    return this.merged(result!);
  }

  private call(callee: Value, args: Value[]): Value {
    if (callee.type !== 'intrinsic') {
      const { node, module } = expect(callee, 'function');
      return this.inline(node, module, args);
    }
    const result = callee.call(args);
    return result.type === 'record' ? this.freshRecord(this.builder.entries(result)) : result;
  }

  /** `operator` is empty for a plain assignment. */
  private assign(target: ESTree.Node, operator: string, right: () => Value, scope: Scope): Value {
    const [name, place] = this.placeOf(target, scope);
    const value = operator ? this.binary(operator, this.builder.read(place), right()) : right();
    if (place.type === 'variable') this.builder.write(place, value);
    else this.assigned.add(name);
    return NOTHING;
  }

  private placeOf(target: ESTree.Node, scope: Scope): [name: string, place: Value | Variable] {
    if (target.type === 'Identifier') {
      const place = scope.names[target.name];
      if (!place) throw new SubsetError(`Kernels cannot assign to ${target.name}: it is not a local name.`);
      return [target.name, place];
    }
    if (target.type !== 'MemberExpression') return unsupported(target);
    const key = keyOf(target.property, target.computed);
    const owner = expect(this.evaluate(target.object, scope), 'record');
    if (!owner.fresh)
      throw new SubsetError(`Kernels can assign to the field ${key} only in a fresh record that a const holds.`);
    return [`.${key}`, owner.fields.get(key) ?? this.builder.field(owner, key)];
  }
}
