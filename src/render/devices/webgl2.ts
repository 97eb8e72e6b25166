// gpu.js's WebGL 2 back end. Buffers and images are float textures.
import { MOST_OUTPUTS } from '../../lowering/lowered.ts';
import type { PrintedKernel } from '../../lowering/print.ts';
import { MAX_SLOTS } from '../../math/records.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import type { Driver, Executable, Image, Launch } from './driver.ts';
import { GPU_SPELLINGS, isSoftwareRenderer } from './gpu-common.ts';
import { fence } from './webgl2-fence.ts';
import { PRESENT, PROLOGUE, TargetKernel } from './webgl2-kernel.ts';

/**
 * A buffer's texture is this wide where the GPU allows, a power of two so that a slot splits into column and row by its
 * bits.
 */
const WIDEST_BUFFER = 4096;

class WebglDriver implements Driver<WebGLTexture> {
  readonly backend = 'webgl2';
  readonly software: boolean;
  readonly threads = 1;
  readonly maxBufferSlots: number;
  readonly maxImagePixels = MAX_COUNT;
  readonly maxImageSide: number;
  readonly dialect = { parameters: [], prologue: PROLOGUE, passesMemory: false, spellings: GPU_SPELLINGS };
  readonly details: Driver<WebGLTexture>['details'];
  readonly lost: Promise<string>;
  readonly gl: WebGL2RenderingContext;
  readonly bufferWidth: number;
  private readonly framebuffer: WebGLFramebuffer;
  /** One pixel, read back to wait for an emulated GPU. */
  private readonly marker: WebGLTexture;
  private readonly surface: OffscreenCanvas;
  private presenter: TargetKernel | undefined;

  constructor(gl: WebGL2RenderingContext, canvas: OffscreenCanvas) {
    this.gl = gl;
    this.surface = canvas;
    const info = gl.getExtension('WEBGL_debug_renderer_info');
    const adapter: string = gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
    this.software = isSoftwareRenderer(adapter);
    this.maxImageSide = gl.getParameter(gl.MAX_TEXTURE_SIZE);
    this.bufferWidth = Math.min(WIDEST_BUFFER, this.maxImageSide);
    this.maxBufferSlots = Math.min(MAX_SLOTS, this.bufferWidth * this.maxImageSide);
    const [maxUniformVectors, maxTextures] = [gl.MAX_FRAGMENT_UNIFORM_VECTORS, gl.MAX_TEXTURE_IMAGE_UNITS].map(
      (limit) => gl.getParameter(limit),
    );
    this.details = { adapter, maxTextureSize: this.maxImageSide, maxUniformVectors, maxTextures };
    this.lost = new Promise((resolve) =>
      canvas.addEventListener('webglcontextlost', () => resolve('the WebGL context was lost')),
    );
    this.framebuffer = gl.createFramebuffer();
    this.marker = this.createImage(1, 1);
  }

  createBuffer(data: Float32Array): WebGLTexture {
    const { gl, bufferWidth } = this;
    const fullRows = Math.floor(data.length / (4 * bufferWidth));
    const rest = data.subarray(4 * bufferWidth * fullRows);
    const lastRow = new Float32Array(4 * Math.ceil(rest.length / 4));
    lastRow.set(rest);
    const texture = this.createImage(bufferWidth, Math.max(fullRows + Math.sign(rest.length), 1));
    if (fullRows > 0) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, bufferWidth, fullRows, gl.RGBA, gl.FLOAT, data);
    if (rest.length > 0)
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, fullRows, lastRow.length / 4, 1, gl.RGBA, gl.FLOAT, lastRow);
    return texture;
  }

  createImage(width: number, height: number, data?: Float32Array): WebGLTexture {
    const { gl } = this;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, width, height);
    if (data) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.FLOAT, data);
    return texture;
  }

  release(texture: WebGLTexture): void {
    this.gl.deleteTexture(texture);
  }

  compile(printed: PrintedKernel): Executable<WebGLTexture> {
    const kernel = new TargetKernel(printed, this);
    return { run: async (launch) => this.draw(kernel, launch), dispose: () => kernel.destroy() };
  }

  async finish(): Promise<void> {
    if (!this.software) return fence(this.gl).then(() => this.checkErrors());
    // An emulated GPU is given one slice at a time, and a fence would report each several milliseconds late.
    this.attach([this.marker]);
    this.gl.clear(this.gl.COLOR_BUFFER_BIT);
    await this.read({ width: 1, height: 1, memory: this.marker });
  }

  async read({ width, height, memory }: Image<WebGLTexture>): Promise<Float32Array> {
    const { gl } = this;
    const data = new Float32Array(4 * width * height);
    this.attach([memory]);
    if (this.software) gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, data);
    else await this.readWithoutBlocking(width, height, data);
    await this.checkErrors();
    return data;
  }

  private async readWithoutBlocking(width: number, height: number, data: Float32Array): Promise<void> {
    const { gl } = this;
    const staging = gl.createBuffer();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, staging);
    gl.bufferData(gl.PIXEL_PACK_BUFFER, data.byteLength, gl.STREAM_READ);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, 0);
    await fence(gl);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, staging);
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, data);
    gl.deleteBuffer(staging);
  }

  async present({ width, height, memory }: Image<WebGLTexture>): Promise<ImageBitmap> {
    const canvas = this.surface;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.presenter ??= new TargetKernel(PRESENT, this);
    this.draw(this.presenter, {
      width,
      targets: [],
      rows: { first: 0, count: height },
      numbers: [],
      memories: [memory],
    });
    return canvas.transferToImageBitmap();
  }

  dispose(): void {
    this.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }

  /** With no textures, drawing goes to the canvas. */
  private attach(textures: WebGLTexture[]): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, textures.length > 0 ? this.framebuffer : null);
    if (textures.length === 0) return;
    for (let index = 0; index < MOST_OUTPUTS; index++)
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0 + index, gl.TEXTURE_2D, textures[index] ?? null, 0);
    gl.drawBuffers(textures.map((_, index) => gl.COLOR_ATTACHMENT0 + index));
  }

  private draw(kernel: TargetKernel, { width, targets, rows, numbers, memories }: Launch<WebGLTexture>): void {
    const { gl } = this;
    memories.forEach((texture, unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
    });
    kernel.draw(numbers, () => {
      this.attach(targets);
      gl.viewport(0, 0, width, rows.first + rows.count);
      gl.scissor(0, rows.first, width, rows.count);
    });
    // Each run is submitted by itself, so that a watchdog sees short jobs.
    gl.flush();
  }

  private async checkErrors(): Promise<void> {
    const { gl } = this;
    const error = gl.getError();
    if (gl.isContextLost()) throw new Error(`The webgl2 device was lost: ${await this.lost}`);
    if (error === gl.OUT_OF_MEMORY) throw new RangeError('The GPU is out of memory.');
    if (error !== gl.NO_ERROR) throw new Error(`WebGL reported error ${error}.`);
  }
}

export function openWebgl2(): Driver<WebGLTexture> {
  const options = { depth: false, antialias: false, powerPreference: 'high-performance' } as const;
  const canvas = typeof OffscreenCanvas === 'undefined' ? undefined : new OffscreenCanvas(1, 1);
  const gl = canvas?.getContext('webgl2', options);
  if (!canvas || !gl) throw new Error('WebGL 2 is not available.');
  if (!gl.getExtension('EXT_color_buffer_float')) throw new Error('This WebGL 2 cannot draw to float textures.');
  return new WebglDriver(gl, canvas);
}
