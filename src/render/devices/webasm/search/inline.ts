// Writes out one of the kernels' own functions in the midst of hand-made loops, so that the mathematics has one source.
import type { Instruction } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { isName, operandsOf, type Operand, type Operator } from '../../../../lowering/ir.ts';
import type { LoweredFunction } from '../../../../lowering/lowered.ts';
import { flatten, specialize } from '../../../../lowering/optimize.ts';
import type { Assembler, Lanes } from './assembler.ts';

/** Fetched only if it is used, and only then. A truth may be a mask or a number. */
export type Given<T> = T extends object ? { readonly [Key in keyof T]: Given<T[Key]> } : Lanes | (() => Lanes);
export type InLanes<T> = T extends object ? { readonly [Key in keyof T]: InLanes<T[Key]> } : Lanes;

const INSTRUCTIONS: Partial<Record<Operator, Instruction>> = {
  '+': 'f32x4Add',
  '-': 'f32x4Sub',
  '*': 'f32x4Mul',
  '/': 'f32x4Div',
  '<': 'f32x4Lt',
  '<=': 'f32x4Le',
  '>': 'f32x4Gt',
  '>=': 'f32x4Ge',
  '===': 'f32x4Eq',
  '!==': 'f32x4Ne',
  '&&': 'v128And',
  '||': 'v128Or',
  '!': 'v128Not',
  abs: 'f32x4Abs',
  negate: 'f32x4Neg',
  min: 'f32x4Pmin',
  max: 'f32x4Pmax',
};

type Tree = { [key: string]: Tree };

function operate(code: Assembler, operator: Operator, operands: Lanes[]): Lanes {
  if (operator === 'select') return code.select(operands[0], operands[1], operands[2]);
  const instruction = INSTRUCTIONS[operator];
  if (!instruction) throw new Error(`The search has no instruction for ${operator}.`);
  return code.lanes(instruction, ...operands);
}

function nested(paths: readonly (readonly string[])[], values: Lanes[]): unknown {
  const root: Tree = {};
  paths.forEach((path, index) => {
    const keys = ['result', ...path];
    const parent = keys.slice(0, -1).reduce((tree, key) => (tree[key] ??= {}), root);
    Object.assign(parent, { [keys.at(-1)!]: values[index] });
  });
  return root.result;
}

/**
 * The function may have no loop and fetch nothing. It is taken with every feature on, and its branches become selects.
 */
export function inline<Args extends unknown[], Result>(
  code: Assembler,
  lowered: LoweredFunction<Args, Result>,
  ...args: Given<Args> & unknown[]
): InLanes<Result> {
  const body = flatten(specialize(lowered));
  const values = new Map(body.flatMap((statement) => (statement[0] === 'let' ? [[statement[1], statement]] : [])));

  // Each value is written when it is first needed, which keeps few alive at once.
  const written = new Map<Operand, Lanes>();
  function write(operand: Operand): Lanes {
    if (!isName(operand)) return typeof operand === 'number' ? code.float(operand) : code.integers(-Number(operand));
    const value = values.get(operand);
    if (value) return operate(code, value[2], operandsOf(value).map(lanesOf));
    const { path } = lowered.inputs.find(({ name }) => name === operand)!;
    const given = path.reduce((tree, key) => tree[key], args as unknown as Tree) as unknown as Given<number>;
    return typeof given === 'function' ? given() : given;
  }
  function lanesOf(operand: Operand): Lanes {
    if (!written.has(operand)) written.set(operand, write(operand));
    return written.get(operand)!;
  }

  return nested(lowered.outputs, operandsOf(body.at(-1)!).map(lanesOf)) as InLanes<Result>;
}
