// The part of the SIMD translator that reads and writes the heap.
import type { Ast } from 'gpu.js/src/backend/function-node.js';
import type { Variance } from 'gpu.js/src/backend/web-assembly/function-node.js';
import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { ATOMIC_ADD, HEADER, MARGIN_SLOTS } from '../heap.ts';
import { LANES_BYTES } from '../search/assembler.ts';
import { ANSWER, ASKED } from '../search/scratch.ts';
import { addSearch, SEARCH_FUNCTION } from '../search/search.ts';
import { LANES, shuffle } from '../shuffle.ts';
import { VariableTranslator } from './variables.ts';

const INTERLEAVE_LOW = shuffle([0, 4, 1, 5]);
const INTERLEAVE_HIGH = shuffle([2, 6, 3, 7]);

/** Splits `slot + 2` in two, so that the slots of one record share one address computation. */
function splitOffset(slot: Ast): [Ast, number] {
  const offset = slot.type === 'BinaryExpression' && slot.operator === '+' ? slot.right.value : undefined;
  return typeof offset === 'number' && Number.isInteger(offset) && offset < MARGIN_SLOTS
    ? [slot.left, offset]
    : [slot, 0];
}

export class MemoryTranslator extends VariableTranslator {
  /** Holds the address of the thread's memory for searches. */
  scratchGlobal = 0;
  /** Every fetch reuses these locals, since it is done with them before anything else is evaluated. */
  private spare: number[] | undefined;

  override emitFunction(assembler: { module: WasmModuleBuilder }): void {
    super.emitFunction(assembler);
    this.scratchGlobal = assembler.module.addGlobal('i32', true, 0);
    if (this.source.includes('search(')) addSearch(assembler.module);
  }

  /**
   * Keeps addresses in locals, as gpu.js does for arguments that are assigned, so that the engine can share work
   * between fetches.
   */
  override vAnalyze(ast: Ast): Variance {
    const variance = super.vAnalyze(ast);
    for (const name of this.argumentNames.filter((_, index) => this.argumentTypes[index] === 'Integer')) {
      variance.assignedArgs.add(name);
      variance.varying.add(name);
    }
    return variance;
  }

  /** A printed kernel gives its result once, with every lane on, so whole pixels can be stored. */
  override vStoreOutput(channels: number[], shift?: number): void {
    const { em } = this;
    const [, ...pairs] = this.temporaries();
    const pixels = LANES.map(() => em.addLocal('v128'));
    this.interleave(channels, pairs);
    this.interleave(pairs, pixels);
    for (const lane of LANES) {
      em.globalGet(this.assembler.globals.dataIndex);
      if (shift !== undefined) em.localGet(shift).i32x4ExtractLane(0).i32Add();
      em.i32Const(4)
        .i32Shl()
        .localGet(pixels[lane])
        .v128Store(16 * lane);
    }
  }

  private kept(values: Ast[]): number[] {
    return values.map((value) => {
      const local = this.em.addLocal('v128');
      this.vEmitByType(value, 'vf32');
      this.em.localSet(local);
      return local;
    });
  }

  protected furtherOutput(index: number, values: Ast[]): void {
    const channels = this.kept(values);
    this.vStoreOutput(channels, this.locals.get(`shift${index}`)!.index);
    this.em.localGet(channels[0]);
  }

  /** Each lane that is on gets the next pixel, counted from the start of the image. */
  protected claimPixel(): void {
    const { em } = this;
    const asking = em.addLocal('i32');
    em.i32Const(HEADER.claimed).localGet(this.vCur).i32x4Bitmask().localTee(asking).i32Popcnt()._push(ATOMIC_ADD);
    em.i32Const(HEADER.firstCell).i32Load().i32Add().i32x4Splat();
    this.splat(0);
    for (const lane of LANES.slice(1))
      em.localGet(asking)
        .i32Const(2 ** lane - 1)
        .i32And()
        .i32Popcnt()
        .i32x4ReplaceLane(lane);
    em.i32x4Add().localGet(this.locals.get('target')!.index!).i32x4Sub().f32x4ConvertI32x4S();
  }

  /** Lanes that are off write to the scratch memory, which holds nothing between searches. */
  protected storePixel([output, pixel, ...values]: Ast[]): void {
    const { em } = this;
    const channels = this.kept(values);
    const [addresses, ...pairs] = this.temporaries();
    this.vEmitByType(pixel, 'vf32');
    em.i32x4TruncSatF32x4S().localGet(this.locals.get('target')!.index!).i32x4Add();
    if (output.value !== 0) em.localGet(this.locals.get(`shift${Number(output.value)}`)!.index!).i32x4Add();
    em.i32Const(4).i32x4Shl().globalGet(this.scratchGlobal).i32x4Splat().localGet(this.vCur).v128Bitselect();
    em.localSet(addresses);
    this.interleave(channels, pairs);
    this.interleave(pairs, channels);
    for (const lane of LANES) em.localGet(addresses).i32x4ExtractLane(lane).localGet(channels[lane]).v128Store(0);
    em.localGet(addresses);
  }

  protected splat(integer: number): void {
    this.em.v128ConstI32x4(integer, integer, integer, integer);
  }

  /** Leaves each lane's slot in the heap on the stack. */
  private heapSlot(memory: Ast, slot: Ast): void {
    this.vEmitByType(slot, 'vf32');
    this.em.i32x4TruncSatF32x4S().localGet(this.locals.get(memory.name)!.index!).i32x4Add();
  }

  private addSteps(count: Ast, stride: number): void {
    this.vEmitByType(count, 'vf32');
    this.em.i32x4TruncSatF32x4S();
    this.splat(stride);
    this.em.i32x4Mul().i32x4Add();
  }

  private get lastSlot(): number {
    return this.locals.get('lastSlot')!.index!;
  }

  private temporaries(): number[] {
    return (this.spare ??= [0, ...LANES].map(() => this.em.addLocal('v128')));
  }

  /**
   * One load for each lane, then a transpose. Lanes that are switched off may hold any address, so all are clamped to
   * the heap.
   */
  protected loadSlot([memory, slot, index, stride]: Ast[]): number[] {
    const { em } = this;
    const [base, offset] = splitOffset(slot);
    if (!index && !this.vInfo.exprVarying(base)) return this.loadSharedSlot(memory, base, offset);
    const [addresses, ...pairs] = this.temporaries();
    const parts = LANES.map(() => em.addLocal('v128'));
    this.heapSlot(memory, base);
    if (index) this.addSteps(index, Number(stride.value));
    em.localGet(this.lastSlot).i32x4MinU().i32Const(4).i32x4Shl().localSet(addresses);
    for (const lane of LANES)
      em.localGet(addresses)
        .i32x4ExtractLane(lane)
        .v128Load(16 * offset)
        .localSet(parts[lane]);
    this.interleave(parts, pairs);
    this.interleave(pairs, parts);
    return parts;
  }

  /** Where all lanes are known to read the same slot, its floats only need spreading. */
  private loadSharedSlot(memory: Ast, slot: Ast, offset: number): number[] {
    const { em } = this;
    const address = em.addLocal('i32');
    this.heapSlot(memory, slot);
    em.localGet(this.lastSlot).i32x4MinU().i32x4ExtractLane(0).i32Const(4).i32Shl().localSet(address);
    return LANES.map((part) => {
      const local = em.addLocal('v128');
      em.localGet(address)
        .f32Load(16 * offset + 4 * part)
        .f32x4Splat()
        .localSet(local);
      return local;
    });
  }

  /** The question and the answer pass through the thread's scratch memory. */
  protected search([tables, geometry, ...question]: Ast[]): number[] {
    const { em, scratchGlobal } = this;
    question.forEach((value, index) => {
      em.globalGet(scratchGlobal);
      this.vEmitByType(value, 'vf32');
      em.v128Store(ASKED.start + LANES_BYTES * index);
    });
    em.globalGet(scratchGlobal);
    for (const { name } of [tables, geometry])
      em.localGet(this.locals.get(name)!.index!).i32x4ExtractLane(0).i32Const(4).i32Shl();
    em.localGet(this.vCur).call(SEARCH_FUNCTION);
    return Array.from({ length: 4 * ANSWER.layout.slots }, (_, index) => {
      const local = em.addLocal('v128');
      em.globalGet(scratchGlobal)
        .v128Load(ANSWER.start + LANES_BYTES * index)
        .localSet(local);
      return local;
    });
  }

  /** Doing this twice transposes four vectors. */
  private interleave([a, b, c, d]: number[], to: number[]): void {
    for (const [index, [left, right]] of [
      [a, c],
      [a, c],
      [b, d],
      [b, d],
    ].entries()) {
      this.em
        .localGet(left)
        .localGet(right)
        ._push(index % 2 === 0 ? INTERLEAVE_LOW : INTERLEAVE_HIGH)
        .localSet(to[index]);
    }
  }

  protected loadFloat(memory: Ast, slot: Ast, index: Ast): void {
    const { em } = this;
    const [base, offset] = splitOffset(slot);
    const [addresses] = this.temporaries();
    this.heapSlot(memory, base);
    em.i32Const(2).i32x4Shl();
    this.vEmitByType(index, 'vf32');
    em.i32x4TruncSatF32x4S()
      .i32x4Add()
      .localGet(this.lastSlot)
      .i32Const(2)
      .i32x4Shl()
      .i32x4MinU()
      .i32Const(2)
      .i32x4Shl()
      .localSet(addresses);
    em.localGet(addresses)
      .i32x4ExtractLane(0)
      .f32Load(16 * offset)
      .f32x4Splat();
    for (const lane of LANES.slice(1))
      em.localGet(addresses)
        .i32x4ExtractLane(lane)
        .f32Load(16 * offset)
        .f32x4ReplaceLane(lane);
  }
}
