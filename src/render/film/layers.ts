// Named images of one size on a device. A kernel may read the layer that it replaces, and an interrupted one changes
// nothing.
import type { LoweredKernel } from '../../lowering/lowered.ts';
import type { DeviceImage, OnDevice } from '../device.ts';
import type { Engine } from '../engine.ts';

export type LayerName =
  | 'mean'
  | 'roundStart'
  | 'statistics'
  /** The best guides that there are: those of the mean's own samples, but at edges those of many more. */
  | 'guides'
  | 'matchedGuides'
  | 'edgeGuides'
  /** Between the steps of one operation. */
  | 'scratch'
  | 'noise'
  | 'features'
  /** The mean, or what denoising and reprojection made of it. */
  | 'picture'
  | 'keptPicture'
  | 'keptGuides';

export class Layers {
  readonly width: number;
  readonly height: number;
  private readonly engine: Engine;
  private readonly named = new Map<LayerName, DeviceImage>();
  private readonly images: DeviceImage[] = [];

  constructor(engine: Engine, width: number, height: number) {
    this.engine = engine;
    this.width = width;
    this.height = height;
  }

  has(name: LayerName): boolean {
    return this.named.has(name);
  }

  /** A layer that was never drawn gives a stand-in, for inputs that the kernel will not read. */
  get(name: LayerName): DeviceImage {
    return this.named.get(name) ?? this.engine.unusedImage;
  }

  /** Has `paint` fill an image that no name refers to, and then gives that the name. */
  async replace(name: LayerName, paint: (target: DeviceImage) => Promise<void>): Promise<DeviceImage> {
    const taken = new Set(this.named.values());
    const target = this.images.find((image) => !taken.has(image)) ?? this.create();
    await paint(target);
    this.named.set(name, target);
    return target;
  }

  draw<Inputs>(name: LayerName, kernel: LoweredKernel<Inputs>, inputs: OnDevice<Inputs>): Promise<DeviceImage> {
    return this.replace(name, (target) => this.engine.run(kernel, target, inputs));
  }

  upload(name: LayerName, data: Float32Array): void {
    this.named.set(name, this.create(data));
  }

  /** Gives a second name to what `from` is now. Nothing is copied. */
  keep(name: LayerName, from: LayerName): DeviceImage {
    this.named.set(name, this.get(from));
    return this.get(name);
  }

  /** Lets the images be used for other layers. */
  release(...names: LayerName[]): void {
    for (const name of names) this.named.delete(name);
  }

  private create(data?: Float32Array): DeviceImage {
    const image = this.engine.device.createImage(this.width, this.height, data);
    this.images.push(image);
    return image;
  }

  dispose(): void {
    for (const image of this.images.splice(0)) image.dispose();
    this.named.clear();
  }
}
