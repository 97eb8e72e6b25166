// What all four back ends share in handing a printed kernel to gpu.js.
import type { Ast, FunctionNode } from 'gpu.js/src/backend/function-node.js';
import { COMPARISONS } from '../../lowering/ir.ts';
import type { Spelling } from '../../lowering/print.ts';

export const KERNEL_SETTINGS = {
  precision: 'single',
  tactic: 'precision',
  returnType: 'Array(4)',
  // gpu.js ends any loop silently after this many turns.
  loopMaxIterations: 2 ** 31 - 1,
};

/** For back ends on which a fetch is one of gpu.js's arrays of four. */
export const spellPart: Spelling = ([, fetched, index]) => `${fetched}.${'rgba'[Number(index)]}`;

/** Which of a kernel's further outputs this call fills, if any: see `PrintedKernel`. */
export function outputIndexOf({ type, callee }: Ast): number | undefined {
  return type === 'CallExpression' && callee.name?.startsWith('output') ? Number(callee.name.at(-1)) : undefined;
}

/** 1, 2 and so on. */
export const furtherOutputs = (outputCount: number): number[] =>
  Array.from({ length: outputCount - 1 }, (_, index) => index + 1);

const isComparison = (ast: Ast): boolean =>
  ast.type === 'BinaryExpression' && COMPARISONS.some((operator) => operator === ast.operator);

/**
 * Fits a gpu.js translator to printed kernels, whose names are unique and whose numbers are all floats. Its own scope
 * analysis takes time quadratic in a kernel's length, and it would type whole literals as integers and `a <= b` as a
 * number.
 */
export function forPrintedKernels<Node extends typeof FunctionNode>(Base: Node): Node {
  class Translator extends (Base as typeof FunctionNode) {
    private readonly declarations = new Map<string, { valueType?: string }>();

    override traceFunctionAST(): void {
      this.functions = [];
    }

    override getDeclaration({ name }: Ast): { valueType?: string } | null {
      if (!this.declarations.has(name)) {
        if (this.argumentNames.includes(name)) return null;
        this.declarations.set(name, {});
      }
      return this.declarations.get(name)!;
    }

    override getType(ast: Ast): string {
      if (ast.type === 'Literal') return typeof ast.value === 'boolean' ? 'Boolean' : 'Number';
      if (ast.type === 'Identifier') return this.declarations.get(ast.name)?.valueType ?? super.getType(ast);
      if (outputIndexOf(ast) !== undefined) return 'Number';
      return isComparison(ast) ? 'Boolean' : super.getType(ast);
    }
  }
  return Translator as unknown as Node;
}
