// A gpu.js WebGL 2 kernel that reads float textures a whole texel at a time, and draws into any rows of any texture.
import { FunctionBuilder } from 'gpu.js/src/backend/function-builder.js';
import type { Ast } from 'gpu.js/src/backend/function-node.js';
import type { NativeFunction } from 'gpu.js/src/backend/kernel.js';
import { WebGL2FunctionNode } from 'gpu.js/src/backend/web-gl2/function-node.js';
import { WebGL2Kernel } from 'gpu.js/src/backend/web-gl2/kernel.js';
import type { Input } from '../../lowering/ir.ts';
import type { PrintedKernel } from '../../lowering/print.ts';
import { MAX_SLOTS } from '../../math/records.ts';
import { nativeFunction, outputFunction } from './gpu-common.ts';
import { rewrite } from './rewrite.ts';
import { forPrintedKernels, furtherOutputs, KERNEL_SETTINGS } from './translation.ts';

const Translator = forPrintedKernels(WebGL2FunctionNode);

/**
 * GLSL's `?:`, `&&` and `||` are branches too. Only for software GPUs: a real one may do `mix` by arithmetic, which
 * lets NaN through.
 */
class BranchlessTranslator extends Translator {
  override astConditionalExpression({ test, consequent, alternate }: Ast, output: string[]): string[] {
    const isBoolean = this.getType(consequent) === 'Boolean';
    return this.fill(
      isBoolean ? 'bool(mix(float(@), float(@), @))' : 'mix(@, @, @)',
      [alternate, consequent, test],
      output,
    );
  }

  override astLogicalExpression({ operator, left, right }: Ast, output: string[]): string[] {
    return this.fill(operator === '&&' ? 'all(bvec2(@, @))' : 'any(bvec2(@, @))', [left, right], output);
  }

  private fill(template: string, operands: Ast[], output: string[]): string[] {
    template.split('@').forEach((text, index) => {
      output.push(text);
      if (index < operands.length) this.astGeneric(operands[index], output);
    });
    return output;
  }
}

export const PROLOGUE = 'const fragment = fragmentPosition(); const x = fragment.r; const y = fragment.g;';

export const PRESENT: PrintedKernel = {
  source: `function () { ${PROLOGUE} const p = imageloadPixel(x, y, 0); return [p.r * p.a, p.g * p.a, p.b * p.a, p.a]; }`,
  outputCount: 1,
  numbers: [],
  memories: [{ name: 'image', type: 'pixels', path: [] }],
};

const MACROS = [
  nativeFunction('fragmentPosition', '#define @() floor(gl_FragCoord.xy)'),
  nativeFunction('power', '#define @(base, exponent) pow(base, exponent)'),
  nativeFunction('exponentBits', '#define @(value) float((floatBitsToInt(value) >> 23) & 255)'),
  nativeFunction('angleOf', '#define @(y, x) atan(y, x)'),
];

function fetchMacros({ name, type }: Input, bufferWidth: number): NativeFunction[] {
  if (type === 'pixels')
    return [nativeFunction('loadPixel', `#define @(x, y, width) texelFetch(${name}, ivec2(x, y), 0)`, name)];
  const mask = `ivec2(${bufferWidth - 1}, ${MAX_SLOTS / bufferWidth - 1})`;
  const fetch = (slot: string): string =>
    `texelFetch(${name}, (ivec2(${slot}) >> ivec2(0, ${Math.log2(bufferWidth)})) & ${mask}, 0)`;
  return [
    nativeFunction('loadSlot', `#define @(slot) ${fetch('slot')}`, name),
    nativeFunction(
      'loadItem',
      `#define @(start, at, stride, offset) ${fetch('int(start) + int(at) * int(stride) + int(offset)')}`,
      name,
    ),
    nativeFunction('loadFloat', `#define @(slot, at) ${fetch('int(slot) + (int(at) >> 2)')}[int(at) & 3]`, name),
  ];
}

export interface KernelHost {
  readonly gl: WebGL2RenderingContext;
  readonly software: boolean;
  readonly bufferWidth: number;
}

/** gpu.js resizes the canvas that it is given. */
const DUMMY_CANVAS = {};

/**
 * To gpu.js its output is always one pixel. The real target is bound at the last moment, so that it can be any rows of
 * any image.
 */
export class TargetKernel extends WebGL2Kernel {
  private bindTarget: (() => void) | undefined;
  private readonly gl: WebGL2RenderingContext;
  private readonly translator: typeof Translator;
  /** gpu.js sets up its vertex attributes once, in state that would otherwise be shared with every other kernel. */
  private readonly quad: WebGLVertexArrayObject;

  constructor({ source, outputCount, numbers, memories }: PrintedKernel, { gl, software, bufferWidth }: KernelHost) {
    const argumentTypes = numbers.map(() => 'Float');
    const outputs = furtherOutputs(outputCount);
    const injectedNative = [
      ...memories.map(({ name }) => `uniform highp sampler2D ${name};\n`),
      ...outputs.map((index) => `layout(location = ${index}) out vec4 data${index};\n`),
    ].join('');
    super(source, {
      ...KERNEL_SETTINGS,
      context: gl,
      canvas: DUMMY_CANVAS,
      injectedNative,
      output: [1, 1],
      validate: false,
      argumentTypes,
    });
    this.nativeFunctions = [
      ...MACROS,
      ...memories.flatMap((memory) => fetchMacros(memory, bufferWidth)),
      ...outputs.map((index) => outputFunction(index, `#define @(r, g, b, a) (data${index} = vec4(r, g, b, a)).x`)),
    ];
    this.gl = gl;
    this.translator = software ? BranchlessTranslator : Translator;
    this.quad = gl.createVertexArray();
    gl.bindVertexArray(this.quad);
    this.build(...numbers.map(() => 0));
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) {
      throw new Error(`WebGL could not link a kernel: ${gl.getProgramInfoLog(this.program)}`);
    }
    memories.forEach(({ name }, unit) => gl.uniform1i(gl.getUniformLocation(this.program, name), unit));
  }

  draw(numbers: number[], bindTarget: () => void): void {
    this.bindTarget = bindTarget;
    this.gl.bindVertexArray(this.quad);
    this.run(...numbers);
  }

  override destroy(): void {
    this.gl.deleteVertexArray(this.quad);
    super.destroy();
  }

  override translateSource(): void {
    this.translatedSource = FunctionBuilder.fromKernel(this, this.translator).getPrototypes('kernel').join('\n');
  }

  override getKernelString(): string {
    return rewrite(super.getKernelString(), 'out vec4 data0', 'layout(location = 0) $&');
  }

  override _replaceOutputTexture(): void {
    this.bindTarget?.();
  }
}
