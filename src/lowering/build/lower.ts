// Lowers one kernel: runs its TypeScript on symbolic inputs and keeps the scalar operations that this leaves.
import type { ESTree } from 'vite';
import { flagName, type Operand, type ScalarKernel } from '../ir.ts';
import { MOST_OUTPUTS } from '../lowered.ts';
import { compact } from '../optimize.ts';
import { topScope } from './expressions.ts';
import { InputReader } from './inputs.ts';
import { memoryAccessors } from './intrinsics.ts';
import { SubsetError, type Definition } from './modules.ts';
import { StatementLowering } from './statements.ts';
import { boolean, expect, isScalar, number, numberOf, record, type FunctionNode, type Value } from './values.ts';

/** The files whose exports are not inlined. */
export interface Intrinsics {
  /** Exports `Slots`, `Pixels` and their accessors. */
  readonly records: string;
  /** Exports `callDevice`. */
  readonly deviceCall: string;
  /** Exports `features`, a record of flags that are known only when a kernel is compiled. */
  readonly features: string;
}

const annotationOf = (pattern?: object): ESTree.TSType | undefined =>
  (pattern as { typeAnnotation?: ESTree.TSTypeAnnotation } | undefined)?.typeAnnotation?.typeAnnotation;

/** From the third parameter, or from `const kernel: Kernel<Inputs>`. */
function inputTypeOf({ node }: Definition, kernel: FunctionNode): ESTree.TSType {
  const declared = node.type === 'VariableDeclarator' ? annotationOf(node.id) : undefined;
  const type =
    annotationOf(kernel.params[2]) ??
    (declared?.type === 'TSTypeReference' ? declared.typeArguments?.params[0] : undefined);
  if (!type) throw new SubsetError("A kernel's inputs need a type annotation.");
  return type;
}

class KernelLowering extends StatementLowering {
  private readonly intrinsics: Intrinsics;
  private readonly accessors = memoryAccessors(this.builder);
  private readonly flags = new Set<string>();

  constructor(intrinsics: Intrinsics, assigned: Set<string>) {
    super(assigned);
    this.intrinsics = intrinsics;
  }

  asKernel(definition: Definition): ScalarKernel & { targets: string[] } {
    const { builder } = this;
    const { node, module } = expect(this.valueOf(definition), 'function');
    const reader = new InputReader(builder, this.intrinsics.records);
    const inputs = reader.valueOf(inputTypeOf(definition, node), definition.module);
    const result = this.inline(node, module, [number('x'), number('y'), inputs]);
    const fields = builder.entries(expect(result, 'record')).filter(([, field]) => !isScalar(field));
    if (fields.length > MOST_OUTPUTS) throw new SubsetError(`A kernel can fill at most ${MOST_OUTPUTS} images.`);
    const pixels = fields.length > 0 ? fields.map(([, pixel]) => pixel) : [result];
    const channels = pixels.flatMap((pixel) =>
      ['x', 'y', 'z', 'w'].map((axis) => numberOf(builder.field(pixel, axis))),
    );
    return {
      name: definition.name,
      inputs: reader.inputs,
      flags: [...this.flags],
      targets: fields.map(([name]) => name),
      body: [...builder.block, ['result', ...channels]],
    };
  }

  asFunction(definition: Definition): ScalarKernel & { outputs: string[][] } {
    const { builder } = this;
    const { node, module } = expect(this.valueOf(definition), 'function');
    const reader = new InputReader(builder, this.intrinsics.records);
    const args = node.params.map((parameter, index) =>
      reader.valueOf(annotationOf(parameter)!, module, [String(index)]),
    );
    const leavesOf = (value: Value, path: string[]): [string[], Operand][] =>
      isScalar(value)
        ? [[path, value.operand]]
        : builder.entries(expect(value, 'record')).flatMap(([name, field]) => leavesOf(field, [...path, name]));
    const leaves = leavesOf(this.inline(node, module, args), []);
    return {
      name: definition.name,
      inputs: reader.inputs,
      flags: [...this.flags],
      outputs: leaves.map(([path]) => path),
      body: [...builder.block, ['result', ...leaves.map(([, operand]) => operand)]],
    };
  }

  protected intrinsic({ module, name, node }: Definition): Value | undefined {
    const { records, deviceCall } = this.intrinsics;
    const call = module.path === records || module.path === deviceCall ? this.accessors[name] : undefined;
    if (call) return { type: 'intrinsic', call };
    if (module.path !== this.intrinsics.features || name !== 'features' || node.type !== 'VariableDeclarator')
      return undefined;
    const flags = [...expect(this.evaluate(node.init!, topScope(module)), 'record').fields.keys()];
    for (const flag of flags) this.flags.add(flag);
    return record(flags.map((flag) => [flag, boolean(flagName(flag))]));
  }
}

export function lower(definition: Definition, intrinsics: Intrinsics, form: 'asKernel' | 'asFunction'): ScalarKernel {
  // Which fields and parameters need to be variables shows only when an assignment is met, after they may have been
  // read.
  const assigned = new Set<string>();
  for (;;) {
    const before = assigned.size;
    const kernel = definition.module.locate(definition.node, () =>
      new KernelLowering(intrinsics, assigned)[form](definition),
    );
    if (assigned.size === before) return { ...kernel, body: compact(kernel.body) };
  }
}
