// The parts of gpu.js 2.24.1 that the drivers use. They are imported file by file, which leaves out its native `gl`
// dependency, its silent fallback to another back end, and the back ends that a worker never opens. The version is
// pinned for this reason.

declare module 'gpu.js/src/backend/function-node.js' {
  /** An ESTree node, with the fields of every kind that printed kernels contain. */
  export interface Ast {
    type: string;
    kind: string;
    name: string;
    operator: string;
    value: unknown;
    id: Ast;
    init: Ast;
    left: Ast;
    right: Ast;
    test: Ast;
    consequent: Ast;
    alternate: Ast;
    callee: Ast;
    arguments: Ast[];
  }

  export class FunctionNode {
    source: string;
    argumentNames: string[];
    argumentTypes: string[];
    functions: Ast[];
    traceFunctionAST(ast: Ast): void;
    getDeclaration(identifier: Ast): { valueType?: string } | null;
    getType(ast: Ast): string;
    astGeneric(ast: Ast, output: string[]): string[];
    astCallExpression(ast: Ast, output: string[]): string[];
    astConditionalExpression(ast: Ast, output: string[]): string[];
    astVariableDeclaration(ast: Ast, output: string[]): string[];
    astLogicalExpression(ast: Ast, output: string[]): string[];
  }
}

declare module 'gpu.js/src/backend/kernel.js' {
  export interface NativeFunction {
    name: string;
    source: string;
    argumentTypes: string[];
    returnType: string;
  }

  export class Kernel {
    constructor(source: string, settings: object);
    output: number[];
    nativeFunctions: NativeFunction[];
    build(...args: unknown[]): unknown;
    run(...args: unknown[]): unknown;
    translateSource(): unknown;
    destroy(): void;
  }
}

declare module 'gpu.js/src/backend/function-builder.js' {
  import type { FunctionNode } from 'gpu.js/src/backend/function-node.js';
  import type { Kernel } from 'gpu.js/src/backend/kernel.js';

  export class FunctionBuilder {
    static fromKernel(kernel: Kernel, node: typeof FunctionNode): FunctionBuilder;
    functionMap: Record<'kernel', FunctionNode>;
    getPrototypes(name: 'kernel'): string[];
  }
}

declare module 'gpu.js/src/backend/cpu/function-node.js' {
  export { FunctionNode as CPUFunctionNode } from 'gpu.js/src/backend/function-node.js';
}

declare module 'gpu.js/src/backend/cpu/kernel.js' {
  import { Kernel } from 'gpu.js/src/backend/kernel.js';

  export class CPUKernel extends Kernel {
    leadingReturnStatement: string;
    translatedSources: string[];
    run(...args: unknown[]): Float32Array[];
  }
}

declare module 'gpu.js/src/backend/web-gl2/function-node.js' {
  export { FunctionNode as WebGL2FunctionNode } from 'gpu.js/src/backend/function-node.js';
}

declare module 'gpu.js/src/backend/web-gl2/kernel.js' {
  import { Kernel } from 'gpu.js/src/backend/kernel.js';

  export class WebGL2Kernel extends Kernel {
    program: WebGLProgram;
    translatedSource: string;
    getKernelString(): string;
    /** Called just before the draw. */
    _replaceOutputTexture(): void;
  }
}

declare module 'gpu.js/src/backend/web-gpu/function-node.js' {
  export { FunctionNode as WGSLFunctionNode } from 'gpu.js/src/backend/function-node.js';
}

declare module 'gpu.js/src/backend/web-gpu/context.js' {
  export const WebGPUContext: { acquire(): Promise<{ device: GPUDevice }> };
}

declare module 'gpu.js/src/backend/web-gpu/kernel.js' {
  import { Kernel } from 'gpu.js/src/backend/kernel.js';

  export class WebGPUKernel extends Kernel {
    compiledSource: string;
    translatedBody: string;
    translatedFunctions: string;
    componentCount: number;
    outputBuffer: GPUBuffer | null;
    bindGroupDirty: boolean;
    build(...args: unknown[]): Promise<void>;
    run(...args: unknown[]): Promise<unknown>;
    assembleWGSL(): string;
    _ensureOutputBuffer(): void;
  }
}

declare module 'gpu.js/src/backend/web-assembly/wasm-builder.js' {
  type Control = 'block' | 'loop' | 'if_' | 'else_' | 'end' | 'br' | 'brIf' | 'select';
  type Variable = `local${'Get' | 'Set' | 'Tee'}` | `global${'Get' | 'Set'}`;
  type I32 =
    | 'Const'
    | 'Load'
    | 'Store'
    | 'Add'
    | 'Sub'
    | 'Mul'
    | 'And'
    | 'Shl'
    | 'Ctz'
    | 'Popcnt'
    | 'Eq'
    | 'Ne'
    | 'GeS'
    | 'GtS'
    | 'LtS'
    | 'Eqz';
  type V128 =
    | 'Load'
    | 'Store'
    | 'And'
    | 'Andnot'
    | 'Or'
    | 'Not'
    | 'Bitselect'
    | 'AnyTrue'
    | 'ConstI32x4'
    | 'ConstF32x4';
  type I32x4 =
    | 'Add'
    | 'Sub'
    | 'Mul'
    | 'GtS'
    | 'ReplaceLane'
    | 'MinU'
    | 'MinS'
    | 'MaxS'
    | 'Shl'
    | 'ShrU'
    | 'Splat'
    | 'ExtractLane'
    | 'Bitmask'
    | 'AllTrue';
  type F32x4 =
    | 'Add'
    | 'Sub'
    | 'Mul'
    | 'Div'
    | 'Abs'
    | 'Neg'
    | 'Pmin'
    | 'Pmax'
    | 'Lt'
    | 'Le'
    | 'Gt'
    | 'Ge'
    | 'Eq'
    | 'Ne'
    | 'Splat'
    | 'ReplaceLane';
  type Conversion = 'i32x4TruncSatF32x4S' | 'f32x4ConvertI32x4S';
  export type Instruction =
    | Control
    | Variable
    | Conversion
    | 'f32Load'
    | `i32${I32}`
    | `v128${V128}`
    | `i32x4${I32x4}`
    | `f32x4${F32x4}`;

  export type WasmFunctionEmitter = { [Name in Instruction]: (...immediates: number[]) => WasmFunctionEmitter } & {
    addLocal(type: 'i32' | 'v128'): number;
    call(name: string): WasmFunctionEmitter;
    _push(bytes: number[]): WasmFunctionEmitter;
  };

  export class WasmModuleBuilder {
    addMemoryImport(initialPages: number, maximumPages: number, shared: boolean): void;
    addGlobal(type: 'i32' | 'v128', mutable: boolean, initial?: number): number;
    addFunction(name: string, signature?: { params: string[] }): WasmFunctionEmitter;
  }
}

declare module 'gpu.js/src/backend/web-assembly/function-node.js' {
  import { FunctionNode, type Ast } from 'gpu.js/src/backend/function-node.js';
  import type { WasmFunctionEmitter, WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';

  /** A `v` marks the SIMD form, in which a value is "varying" unless all four lanes are known to agree on it. */
  export type Category = 'vf32' | 'vi32' | 'vbool';

  export interface Variance {
    varying: Set<string>;
    assignedArgs: Set<string>;
    exprVarying(ast: Ast): boolean;
  }

  export class WebAssemblyFunctionNode extends FunctionNode {
    em: WasmFunctionEmitter;
    returnType: string;
    locals: Map<string, { kind: string; index?: number; wtype?: Category; indices?: number[]; n?: number }>;
    vInfo: Variance;
    /** The local that holds the mask of the lanes that are running. */
    vCur: number;
    /** How many varying branches and loops, and which loops, lie around the statement that is being written. */
    vMaskDepth: number;
    vLoopStack: unknown[];
    vSetLocal(index: number): void;
    emitFunction(assembler: { module: WasmModuleBuilder }): void;
    vAnalyze(ast: Ast): Variance;
    vexprIdentifier(identifier: Ast): Category;
    vDeclareVarying(declarator: Ast, declaration: Ast): void;
    assembler: { globals: { dataIndex: number } };
    vStoreOutput(channels: number[]): void;
    vstmtWhile(loop: Ast): void;
    vEmitByType(ast: Ast, category: Category): void;
    vexprMask(ast: Ast): void;
    vexprLogical(ast: Ast): Category;
    vexprConditional(ast: Ast): Category;
    vMathCall(name: string, call: Ast): Category;
    vUserCall(name: string, call: Ast): Category;
  }
}

declare module 'gpu.js/src/backend/web-assembly/kernel.js' {
  import type { FunctionBuilder } from 'gpu.js/src/backend/function-builder.js';
  import { Kernel } from 'gpu.js/src/backend/kernel.js';
  import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';

  export interface Layout {
    scalars: Record<string, { index: number; offset: number; type: string }>;
    outputOffset: number;
  }

  export class WebAssemblyKernel extends Kernel {
    static readonly isSupported: boolean;
    static readonly isSIMDSupported: boolean;
    static readonly isThreadsSupported: boolean;
    functionBuilder: FunctionBuilder;
    tracedFunctions: string[];
    usedMathImports: Set<string>;
    componentCount: number;
    computeLayout(args: unknown[]): Layout;
    _instantiate(key: string, args: unknown[]): void;
    _assembleModule(layout: Layout, cells: number, shared: boolean): { bytes: Uint8Array<ArrayBuffer> };
    _emitRunSimd(builder: WasmModuleBuilder, globals: { threadX: number; dataIndex: number }): void;
  }
}

declare module 'gpu.js/src/backend/web-assembly/worker-pool.js' {
  export interface PoolEntry {
    id: number;
    module: WebAssembly.Module;
    memory: WebAssembly.Memory;
    mathImports: string[];
    sizeX: number;
  }

  export class WebAssemblyWorkerPool {
    constructor(size?: number);
    readonly size: number;
    /** Each task goes to a worker of its own, which calls `run_simd(start, end, seed)`. */
    dispatch(entry: PoolEntry, tasks: { start: number; end: number; seed: number }[]): Promise<void>;
    release(id: number): void;
    destroy(): void;
  }
}
