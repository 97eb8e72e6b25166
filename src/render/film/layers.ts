// Named images of one size on a device. A kernel may read the layer that it replaces, and an interrupted one changes
// nothing.
import type { GuidePixels } from '../../kernels/guides.ts';
import type { LoweredKernel } from '../../lowering/lowered.ts';
import type { Pixels } from '../../math/records.ts';
import type { Vec4 } from '../../math/vector.ts';
import { imagesOf, targetsFor, type DeviceImage, type OnDevice, type Targets } from '../device.ts';
import type { Engine } from '../engine.ts';

type PlainLayer =
  | 'mean'
  | 'roundStart'
  | 'statistics'
  /** In x: the BVH nodes and triangles that the latest camera rays tested. */
  | 'cost'
  /** Between the steps of one operation. */
  | 'scratch'
  | 'noise'
  | 'features'
  | 'inferred'
  /** The mean, or what denoising and reprojection made of it. */
  | 'picture'
  | 'keptPicture'
  /** See `passes/light-layers.ts`. */
  | `${'light' | 'nextLight'}${number}`
  | 'tracedMean'
  | 'tracedStatistics';

export type GuideLayer =
  /** The best guides that there are: those of the mean's own samples, but at edges those of many more. */
  'guides' | 'matchedGuides' | 'edgeGuides' | 'tracedGuides' | 'keptGuides';

type LayerName = PlainLayer | GuideLayer;
type OutputOf<Name extends LayerName> = Name extends GuideLayer ? GuidePixels : Vec4;
type Layer<Name extends LayerName> = Targets<OutputOf<Name>>;

export class Layers {
  readonly width: number;
  readonly height: number;
  readonly engine: Engine;
  private readonly named = new Map<LayerName, object>();
  private readonly images: DeviceImage[] = [];
  private readonly attached = new Map<string, { readonly source: object; readonly image: DeviceImage }>();

  constructor(engine: Engine, width: number, height: number) {
    this.engine = engine;
    this.width = width;
    this.height = height;
  }

  has(name: LayerName): boolean {
    return this.named.has(name);
  }

  /** A plain layer that was never drawn gives a stand-in, for inputs that the kernel will not read. */
  get<Name extends LayerName>(name: Name): Layer<Name> {
    return (this.named.get(name) ?? this.engine.unusedImage) as Layer<Name>;
  }

  /** Images that no name refers to, for the kernel to fill. They are the caller's until it asks for others. */
  free<Output>(kernel: LoweredKernel<unknown, Output>): Targets<Output> {
    const taken = new Set([...this.named.values()].flatMap(imagesOf));
    const free = this.images.filter((image) => !taken.has(image));
    return targetsFor(kernel, () => free.shift() ?? this.create());
  }

  set<Name extends LayerName>(name: Name, layer: Layer<Name>): Layer<Name> {
    this.named.set(name, layer);
    return layer;
  }

  async draw<Inputs, Name extends LayerName>(
    name: Name,
    kernel: LoweredKernel<Inputs, OutputOf<Name>>,
    inputs: OnDevice<Inputs>,
  ): Promise<Layer<Name>> {
    const target = this.free(kernel);
    await this.engine.run(kernel, target, inputs);
    return this.set(name, target);
  }

  upload(name: LayerName, data: Float32Array): void {
    this.named.set(name, this.create(data));
  }

  /** An image of any size that comes from main memory. It is uploaded again only when its `source` is another. */
  attach(name: 'backplate' | 'glare' | 'lut', source: object, make: () => Pixels): DeviceImage {
    const earlier = this.attached.get(name);
    if (earlier?.source === source) return earlier.image;
    const { width, height, data } = make();
    const image = this.engine.device.createImage(width, height, data);
    earlier?.image.dispose();
    this.attached.set(name, { source, image });
    return image;
  }

  /** Gives a second name to what `from` is now. Nothing is copied. */
  keep<Name extends LayerName>(name: Name, from: Name extends GuideLayer ? GuideLayer : PlainLayer): void {
    this.named.set(name, this.get(from));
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
    for (const { image } of this.attached.values()) image.dispose();
    this.attached.clear();
    this.named.clear();
  }
}
