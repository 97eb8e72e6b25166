// What an expression stands for while a kernel is being lowered. Only scalars exist at run time.
import type { ESTree } from 'vite';
import type { Operand } from '../ir.ts';
import { SubsetError, type Module } from './modules.ts';

export interface Scalar {
  readonly type: 'number' | 'boolean';
  readonly operand: Operand;
}

export interface RecordValue {
  readonly type: 'record';
  readonly fields: ReadonlyMap<string, Value | Variable>;
  /**
   * Whether its fields may be assigned. A copy out of a variable may not be: in JavaScript the original would change
   * too.
   */
  readonly fresh: boolean;
}

export type FunctionNode = ESTree.Function | ESTree.ArrowFunctionExpression;

export type Value =
  | Scalar
  | RecordValue
  | { readonly type: 'slots' | 'pixels' | 'text'; readonly name: string }
  | { readonly type: 'function'; readonly node: FunctionNode; readonly module: Module }
  | { readonly type: 'intrinsic'; readonly call: (args: Value[]) => Value }
  | { readonly type: 'nothing' };

/** Storage for a value, in which each scalar's operand is the name of a variable. */
export interface Variable {
  readonly type: 'variable';
  readonly shape: Value;
}

export const NOTHING: Value = { type: 'nothing' };

export const number = (operand: Operand): Scalar => ({ type: 'number', operand });
export const boolean = (operand: Operand): Scalar => ({ type: 'boolean', operand });
export const record = (fields: Iterable<readonly [string, Value]>): RecordValue => ({
  type: 'record',
  fields: new Map(fields),
  fresh: false,
});

export const isScalar = (value: Value): value is Scalar => value.type === 'number' || value.type === 'boolean';

export function expect<Type extends Value['type']>(value: Value | undefined, type: Type): Value & { type: Type } {
  if (value?.type !== type)
    throw new SubsetError(`Expected a value of type ${type}, but found ${value?.type ?? 'nothing'}.`);
  return value as Value & { type: Type };
}

export const numberOf = (value: Value | undefined): Operand => expect(value, 'number').operand;
export const booleanOf = (value: Value | undefined): Operand => expect(value, 'boolean').operand;

/** For syntax outside the subset: `ForOfStatement` becomes "Kernels cannot use a for of statement". */
export function unsupported(node: { type: string; operator?: string }): never {
  const words = node.type.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
  throw new SubsetError(`Kernels cannot use ${node.operator ? `the operator ${node.operator}` : `this ${words}`}.`);
}
