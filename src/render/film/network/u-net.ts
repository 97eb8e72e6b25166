// Runs the network, a U-Net: it halves the picture four times, and on the way back joins each size to what it was.
import { convolveKernel, poolKernel, type Planes, type Tensor } from '../../../kernels/film/denoise/network.ts';
import { lowered } from '../../../lowering/lowered.ts';
import type { Size } from '../../../math/size.ts';
import type { DeviceBuffer, OnDevice } from '../../device.ts';
import type { Engine } from '../../engine.ts';
import type { Weights } from './weights.ts';

const CONVOLVE = lowered(convolveKernel);
const POOL = lowered(poolKernel);

/** The sides of its input must be multiples of this. */
export const GRAIN = 16;

/** Its size is that of one plane. */
export interface Activations extends Size {
  readonly images: OnDevice<Tensor>;
  /** In the even image, and in the odd one. */
  readonly planes: readonly [number, number];
}

export class UNet {
  private readonly engine: Engine;
  private readonly weights: Weights;
  private readonly buffer: DeviceBuffer;
  private readonly alive = new Set<Activations>();

  constructor(engine: Engine, weights: Weights) {
    this.engine = engine;
    this.weights = weights;
    this.buffer = engine.device.createBuffer(weights.slots);
  }

  create({ width, height }: Size, even: number, odd = even): Activations {
    const image = (): OnDevice<Tensor>['even'] => this.engine.device.createImage(width, height * even);
    const made: Activations = { width, height, planes: [even, odd], images: { even: image(), odd: image() } };
    this.alive.add(made);
    return made;
  }

  free(...spent: Activations[]): void {
    for (const activations of spent) {
      activations.images.even.dispose();
      activations.images.odd.dispose();
      this.alive.delete(activations);
    }
  }

  /** It frees its input. The colour is in the even image of the result. */
  async run(input: Activations): Promise<Activations> {
    const skipped = [input];
    let x = await this.convolve('enc_conv0', input);
    for (const level of [1, 2, 3, 4]) {
      const full = await this.convolve(`enc_conv${level}`, x);
      if (!skipped.includes(x)) this.free(x);
      x = this.create({ width: full.width / 2, height: full.height / 2 }, full.planes[0]);
      await this.engine.run(POOL, x.images, full.images);
      this.free(full);
      if (level < 4) skipped.push(x);
    }
    const through = async (name: string, joined?: Activations): Promise<void> => {
      const next = await this.convolve(name, x, joined);
      this.free(x, ...(joined ? [joined] : []));
      x = next;
    };
    await through('enc_conv5a');
    await through('enc_conv5b');
    for (const level of [4, 3, 2, 1]) {
      await through(`dec_conv${level}a`, skipped.pop());
      await through(`dec_conv${level}b`);
    }
    await through('dec_conv0');
    return x;
  }

  /** With a tensor to join, `input` is of half that one's size. */
  private async convolve(name: string, input: Activations, joined?: Activations): Promise<Activations> {
    const { planes, start, stride } = this.weights.layers.get(name)!;
    const result = this.create(joined ?? input, planes);
    const planesOf = ({ images, planes: [even, odd], width }: Activations): OnDevice<Planes>[] => [
      { image: images.even, count: even, zoom: width / result.width },
      { image: images.odd, count: odd, zoom: width / result.width },
    ];
    const [a, b] = planesOf(input);
    const [c, d] = planesOf(joined ?? { ...input, planes: [0, 0] });
    const { height } = result;
    for (let plane = 0; plane < planes; plane++) {
      const inputs = { a, b, c, d, height, plane, weights: this.buffer, start: start + plane * stride };
      await this.engine.run(CONVOLVE, result.images, inputs, { first: plane * height, count: height });
    }
    return result;
  }

  dispose(): void {
    this.free(...this.alive);
    this.buffer.dispose();
  }
}
