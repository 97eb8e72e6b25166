// Writes a WebAssembly function one value at a time. Every result gets a local of its own, which the engine sorts out.
import type { Instruction, WasmFunctionEmitter } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { LANES, shuffle, shuffleBytes } from '../shuffle.ts';

/** A local that holds a 32-bit integer, which all lanes share. */
export type Whole = number;
/** A local that holds four floats, integers or masks: one for each lane. */
export type Lanes = number;

export const LANES_BYTES = 16;

/** `v128.load32_splat`, whose offset follows. */
const LOAD_SPLAT = [0xfd, 0x09, 2];

/** `i8x16.swizzle` */
const SWIZZLE = [0xfd, 0x0e];

/**
 * Widens a float, adds 1.5 x 2^52 and takes the low bits. The instruction for it checks for overflow, which takes twice
 * as long.
 */
const TO_INTEGER = [0xbb, 0x44, 0, 0, 0, 0, 0, 0, 0x38, 0x43, 0xa0, 0xbd, 0xa7];

export class Assembler {
  private readonly em: WasmFunctionEmitter;

  constructor(em: WasmFunctionEmitter) {
    this.em = em;
  }

  lanes(instruction: Instruction, ...operands: number[]): Lanes {
    return this.keep('v128', this.push(operands)[instruction]());
  }

  whole(instruction: Instruction, ...operands: number[]): Whole {
    return this.keep('i32', this.push(operands)[instruction]());
  }

  integer(value: number): Whole {
    return this.keep('i32', this.em.i32Const(value));
  }

  integers(a: number, b = a, c = a, d = a): Lanes {
    return this.keep('v128', this.em.v128ConstI32x4(a, b, c, d));
  }

  float(value: number): Lanes {
    return this.keep('v128', this.em.v128ConstF32x4(value, value, value, value));
  }

  and = (a: Lanes, b: Lanes): Lanes => this.lanes('v128And', a, b);
  or = (a: Lanes, b: Lanes): Lanes => this.lanes('v128Or', a, b);
  unless = (a: Lanes, mask: Lanes): Lanes => this.lanes('v128Andnot', a, mask);
  select = (mask: Lanes, yes: Lanes, no: Lanes): Lanes => this.lanes('v128Bitselect', yes, no, mask);
  /** A bit for each lane. */
  any = (mask: Lanes): Whole => this.whole('i32x4Bitmask', mask);
  asFloats = (whole: Whole): Lanes => this.lanes('f32x4ConvertI32x4S', this.lanes('i32x4Splat', whole));

  /** Picks four of the eight lanes of `a` and `b`. */
  pick(a: Lanes, b: Lanes, picks: number[]): Lanes {
    return this.keep('v128', this.push([a, b])._push(shuffle(picks)));
  }

  /** The same from one operand, by the byte offsets in the lowest bytes of the lanes of `picks`. */
  pickBy(a: Lanes, picks: Lanes): Lanes {
    const spread = this.keep(
      'v128',
      this.push([picks, picks])._push(shuffleBytes(LANES.flatMap((lane) => LANES.map(() => 4 * lane)))),
    );
    const bytes = this.or(spread, this.integers(0x03020100));
    return this.keep('v128', this.push([a, bytes])._push(SWIZZLE));
  }

  /** Lane j of the i-th result is lane i of the j-th operand. */
  transpose(rows: Lanes[]): Lanes[] {
    const interleave = ([a, b, c, d]: Lanes[]): Lanes[] => [
      this.pick(a, c, [0, 4, 1, 5]),
      this.pick(a, c, [2, 6, 3, 7]),
      this.pick(b, d, [0, 4, 1, 5]),
      this.pick(b, d, [2, 6, 3, 7]),
    ];
    return interleave(interleave(rows));
  }

  /** `start + count * step` */
  advance(start: Whole, count: Whole, step: number): Whole {
    return this.keep('i32', this.push([start, count]).i32Const(step).i32Mul().i32Add());
  }

  plus(start: Whole, step: number): Whole {
    return this.whole('i32Add', start, this.integer(step));
  }

  load(address: Whole, bytes = 0): Lanes {
    return this.keep('v128', this.push([address]).v128Load(bytes));
  }

  store(address: Whole, bytes: number, value: Lanes): void {
    this.push([address, value]).v128Store(bytes);
  }

  storeInteger(address: Whole, bytes: number, value: Whole): void {
    this.push([address, value]).i32Store(bytes);
  }

  loadInteger(address: Whole, bytes = 0): Whole {
    return this.keep('i32', this.push([address]).i32Load(bytes));
  }

  /** Float number `index` after `address`, in every lane. */
  field(address: Whole, index: number): Lanes {
    return this.keep('v128', this.push([address])._push([...LOAD_SPLAT, ...leb128(4 * index)]));
  }

  /** The same, for a float that holds a whole number. */
  wholeField(address: Whole, index: number): Whole {
    return this.keep(
      'i32',
      this.push([address])
        .f32Load(4 * index)
        ._push(TO_INTEGER),
    );
  }

  set(local: number, value: number): void {
    this.push([value]).localSet(local);
  }

  when(condition: Whole, yes: () => void, no?: () => void): void {
    this.push([condition]).if_();
    yes();
    if (no) this.em.else_();
    no?.();
    this.em.end();
  }

  /** Runs `turn` once, and again while what it returns is not 0. */
  repeat(turn: () => Whole): void {
    this.em.loop();
    this.push([turn()]).brIf(0).end();
  }

  repeatWhile(test: () => Whole, turn: () => void): void {
    this.em.loop();
    this.when(test(), () => {
      turn();
      this.em.br(1);
    });
    this.em.end();
  }

  private push(operands: number[]): WasmFunctionEmitter {
    for (const operand of operands) this.em.localGet(operand);
    return this.em;
  }

  private keep(type: 'i32' | 'v128', em: WasmFunctionEmitter): number {
    const local = em.addLocal(type);
    em.localSet(local);
    return local;
  }
}

const leb128 = (value: number): number[] => (value < 128 ? [value] : [128 + (value % 128), ...leb128(value >> 7)]);
