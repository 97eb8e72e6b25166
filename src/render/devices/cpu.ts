// gpu.js's plain JavaScript back end: one thread, in double precision. It runs anywhere.
import { CPUFunctionNode } from 'gpu.js/src/backend/cpu/function-node.js';
import { CPUKernel } from 'gpu.js/src/backend/cpu/kernel.js';
import { FunctionBuilder } from 'gpu.js/src/backend/function-builder.js';
import type { Ast } from 'gpu.js/src/backend/function-node.js';
import type { Dialect, PrintedKernel } from '../../lowering/print.ts';
import { MAX_SLOTS } from '../../math/records.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import { bitmapOf } from './bitmap.ts';
import type { Driver, Executable } from './driver.ts';
import { forPrintedKernels, KERNEL_SETTINGS, outputIndexOf } from './translation.ts';

/** A run is one row, and a fetch is the index of its first float. */
const DIALECT: Dialect = {
  parameters: ['y', 'others'],
  prologue: 'const x = this.thread.x;',
  passesMemory: true,
  spellings: {
    loadSlot: ([, slot]) => `4 * ${slot}`,
    loadItem: ([, start, index, stride, offset]) => `4 * (${start} + ${index} * ${stride} + ${offset})`,
    loadPixel: ([, x, y, width]) => `4 * (${y} * ${width} + ${x})`,
    loadFloat: ([memory, slot, index]) => `${memory}[4 * ${slot} + ${index}]`,
    part: ([memory, first, index]) => `${memory}[${first} + ${index}]`,
  },
};

/** Further outputs are stored straight into the rows in `others`. */
class Translator extends forPrintedKernels(CPUFunctionNode) {
  override astCallExpression(call: Ast, output: string[]): string[] {
    const index = outputIndexOf(call);
    if (index === undefined) return super.astCallExpression(call, output);
    output.push(`user_others[${index - 1}].set([`);
    for (const channel of call.arguments) this.astGeneric(channel, output).push(', ');
    output.push('], 4 * user_x)');
    return output;
  }
}

class RowKernel extends CPUKernel {
  override translateSource(): void {
    this.leadingReturnStatement = 'result[x] = ';
    this.translatedSources = FunctionBuilder.fromKernel(this, Translator).getPrototypes('kernel');
  }
}

function compile(printed: PrintedKernel): Executable<Float32Array> {
  const examples = [0, [[0]], ...printed.numbers.map(() => 0), ...printed.memories.map(() => new Float32Array(1))];
  const kernel = new RowKernel(printed.source, { ...KERNEL_SETTINGS, output: [1], dynamicOutput: true });
  kernel.build(...examples);
  return {
    async run({ width, targets: [first, ...others], rows, numbers, memories }) {
      kernel.output = [width];
      for (let y = rows.first; y < rows.first + rows.count; y++) {
        const otherRows = others.map((memory) => memory.subarray(4 * y * width));
        kernel.run(y, otherRows, ...numbers, ...memories).forEach((pixel, x) => first.set(pixel, 4 * (y * width + x)));
      }
    },
    dispose() {},
  };
}

export function openCpu(): Driver<Float32Array> {
  return {
    backend: 'cpu',
    software: false,
    threads: 1,
    maxBufferSlots: MAX_SLOTS,
    maxImagePixels: MAX_COUNT,
    maxImageSide: MAX_COUNT,
    lost: new Promise(() => {}),
    dialect: DIALECT,
    createBuffer: (data) => data.slice(),
    createImage: (width, height, data) => data?.slice() ?? new Float32Array(4 * width * height),
    release() {},
    compile,
    async finish() {},
    read: async ({ memory }) => memory.slice(),
    present: async ({ width, height, memory }) => bitmapOf(width, height, memory),
    dispose() {},
  };
}
