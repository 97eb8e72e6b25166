// A gpu.js WebAssembly kernel whose output is the device's whole heap, one cell a slot. A run covers the cells of some
// rows of an image, so no size is baked into the module and nothing is copied in or out.
import { FunctionBuilder } from 'gpu.js/src/backend/function-builder.js';
import { WebAssemblyKernel, type Layout } from 'gpu.js/src/backend/web-assembly/kernel.js';
import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { MOST_OUTPUTS } from '../../../lowering/lowered.ts';
import type { Dialect, PrintedKernel } from '../../../lowering/print.ts';
import type { Launch } from '../driver.ts';
import { furtherOutputs, KERNEL_SETTINGS, spellPart } from '../translation.ts';
import { ELEMENTARY_FUNCTIONS } from './elementary.ts';
import { ATOMIC_ADD, HEADER, type Heap, type Region } from './heap.ts';
import { SCRATCH_SLOTS } from './search/scratch.ts';
import { SimdTranslator } from './simd/translator.ts';

const SHIFTS = furtherOutputs(MOST_OUTPUTS).map((index) => `shift${index}`);

export const DIALECT: Dialect = {
  // Each shift is the way from the first output's image to another's.
  parameters: ['lastSlot', 'target', ...SHIFTS, 'width', 'lastPixel'],
  prologue:
    'const pixel = Math.min(this.thread.x - target, lastPixel); const y = Math.floor(pixel / width); const x = pixel - y * width;',
  passesMemory: true,
  spellings: {
    ...ELEMENTARY_FUNCTIONS,
    loadSlot: ([memory, slot]) => `loadSlot(${memory}, ${slot})`,
    loadItem: ([memory, start, index, stride, offset]) =>
      `loadSlot(${memory}, ${start} + ${offset}, ${index}, ${stride})`,
    loadPixel: ([memory, x, y, width]) => `loadSlot(${memory}, ${y} * ${width} + ${x})`,
    loadFloat: (operands) => `loadFloat(${operands.join(', ')})`,
    part: spellPart,
    call: (operands) => `search(${operands.join(', ')})`,
    answer: (operands) => `answer(${operands.join(', ')})`,
  },
};

/** For a kernel whose lanes take their pixels one by one. */
export const REFILLING_DIALECT: Dialect = {
  ...DIALECT,
  prologue: '',
  spellings: {
    ...DIALECT.spellings,
    claimPixel: () => 'claimPixel()',
    storePixel: (operands) => `storePixel(${operands.join(', ')})`,
  },
};

export class HeapKernel extends WebAssemblyKernel {
  module!: WebAssembly.Module;
  /** Claims and computes `chunk` cells at a time until `cells` are taken. Every thread of a run calls this. */
  work!: (unused: number, cells: number, chunk: number) => void;
  private layout!: Layout;
  private readonly heap: Heap;

  constructor({ source, numbers, memories }: PrintedKernel, heap: Heap) {
    const argumentTypes = [
      'Integer',
      'Integer',
      ...SHIFTS.map(() => 'Integer'),
      'Number',
      'Number',
      ...numbers.map(() => 'Number'),
      ...memories.map(() => 'Integer'),
    ];
    super(source, { ...KERNEL_SETTINGS, output: [4], argumentTypes });
    this.heap = heap;
    this.build(...argumentTypes.map(() => 0));
  }

  /** `scratches` has room for every thread to search in. */
  prepare({ width, targets, rows, numbers, memories }: Launch<Region>, scratches: Region, worldTree?: Region): void {
    const [{ first }, ...others] = targets;
    const lastPixel = (rows.first + rows.count) * width - 1;
    const values = [
      this.heap.lastSlot,
      first,
      ...SHIFTS.map((_, index) => (others[index]?.first ?? first) - first),
      width,
      lastPixel,
      ...numbers,
      ...memories.map((memory) => memory.first),
    ];
    const header = new DataView(this.heap.memory.buffer);
    for (const { index, offset, type } of Object.values(this.layout.scalars)) {
      header[type === 'Integer' ? 'setInt32' : 'setFloat32'](offset, values[index], true);
    }
    header.setInt32(HEADER.firstCell, first + rows.first * width, true);
    header.setInt32(HEADER.claimed, 0, true);
    header.setUint32(HEADER.freeScratch, 16 * scratches.first, true);
    header.setUint32(HEADER.worldTree, 16 * (worldTree?.first ?? 0), true);
  }

  override translateSource(): boolean {
    this.functionBuilder = FunctionBuilder.fromKernel(this, SimdTranslator);
    this.tracedFunctions = [];
    this.usedMathImports = new Set();
    this.componentCount = 4;
    return true;
  }

  override _instantiate(_key: string, args: unknown[]): void {
    const layout = this.computeLayout(args);
    if (layout.outputOffset > HEADER.worldTree)
      throw new RangeError(`A kernel cannot have ${args.length} inputs on webasm.`);
    this.layout = { ...layout, outputOffset: 0 };
    this.module = new WebAssembly.Module(this._assembleModule(this.layout, 0, this.heap.shared).bytes);
    this.work = new WebAssembly.Instance(this.module, { env: { memory: this.heap.memory } }).exports
      .run_simd as HeapKernel['work'];
  }

  /**
   * gpu.js gives each thread one equal range, so that all wait for the one with the hardest rows. Here they claim
   * chunks as they go.
   */
  override _emitRunSimd(builder: WasmModuleBuilder, globals: { threadX: number; dataIndex: number }): void {
    builder.addMemoryImport(1, this.heap.maximumPages, this.heap.shared);
    const run = builder.addFunction('run_simd', { params: ['i32', 'i32', 'i32'] });
    const [cell, cells, chunk] = [0, 1, 2];
    const [chunkEnd, slot] = [run.addLocal('i32'), run.addLocal('i32')];
    const { scratchGlobal, claimsPixels } = this.functionBuilder.functionMap.kernel as SimdTranslator;
    run
      .i32Const(HEADER.freeScratch)
      .i32Const(16 * SCRATCH_SLOTS)
      ._push(ATOMIC_ADD)
      .globalSet(scratchGlobal);
    if (claimsPixels) {
      run.localGet(cells).if_().call('kernel_simd').end();
      return;
    }
    run.block().loop();
    run
      .i32Const(HEADER.claimed)
      .localGet(chunk)
      ._push(ATOMIC_ADD)
      .localTee(cell)
      .localGet(chunk)
      .i32Add()
      .localSet(chunkEnd);
    run.loop();
    run.localGet(cell).localGet(cells).i32GeS().brIf(2);
    run.i32Const(HEADER.firstCell).i32Load().localGet(cell).i32Add().localTee(slot).globalSet(globals.dataIndex);
    run.localGet(slot).globalSet(globals.threadX).call('kernel_simd');
    run.localGet(cell).i32Const(4).i32Add().localTee(cell).localGet(chunkEnd).i32LtS().brIf(0);
    run.end().br(0).end().end();
  }
}
