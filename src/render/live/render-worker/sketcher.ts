// Shows a new model at once, while the kernel that will trace it has yet to be compiled.
import { cameraRays } from '../../../camera/viewport.ts';
import type { Feature } from '../../../kernels/features.ts';
import { sketchKernel, type SketchInputs } from '../../../kernels/sketch.ts';
import { lowered } from '../../../lowering/lowered.ts';
import { splat } from '../../../math/vector.ts';
import type { Program } from '../../device.ts';
import { hasGpu, type Engine } from '../../engine.ts';
import type { Screen } from './live-picture.ts';
import type { PreviewRequest } from './preview.ts';

const SKETCH = lowered(sketchKernel);

/** The same for every scene, so that it is compiled only once. */
const FEATURES: Feature[] = [
  'smoothNormals',
  'vertexColors',
  'shadowCatcher',
  'singleSided',
  'partlySeen',
  'sections',
  'textures',
  'baseColorTexture',
];

const MOST_PIXELS = { gpu: 500_000, processor: 100_000 };
const GREY = splat(0.45);

export class Sketcher {
  readonly engine: Engine;
  private program: Program<SketchInputs> | undefined;
  private seen: WeakRef<Float32Array> | undefined;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** Returns whether it drew. After an edit it does not, since the traced picture on screen is the better likeness. */
  async drawIfNew(request: PreviewRequest, screen: Screen): Promise<boolean> {
    const { geometry } = request.scene.buffers;
    if (this.seen?.deref() === geometry) return false;
    this.seen = new WeakRef(geometry);
    if (!this.engine.mustCompile(request.scene)) return false;
    await this.draw(request, screen);
    return true;
  }

  private async draw({ scene, view: { camera, background }, window }: PreviewRequest, screen: Screen): Promise<void> {
    const { device } = this.engine;
    const shrinking = Math.min(
      Math.sqrt(MOST_PIXELS[hasGpu(device) ? 'gpu' : 'processor'] / (window.width * window.height)),
      1,
    );
    const [width, height] = [window.width, window.height].map((side) => Math.ceil(side * shrinking));
    const held: { dispose(): void }[] = [];
    const hold = <Resource extends (typeof held)[number]>(resource: Resource): Resource => {
      held.push(resource);
      return resource;
    };
    try {
      const { buffers } = scene;
      const [geometry, vertices, texels, tables] = [
        buffers.geometry,
        buffers.vertices,
        buffers.texels,
        buffers.tables,
      ].map((data) => hold(device.createBuffer(data)));
      const image = hold(device.createImage(width, height));
      this.program ??= device.compile(SKETCH, FEATURES);
      await this.program.run(image, {
        // The last two are never read.
        scene: { geometry, vertices, texels, tables, environment: tables, lookup: tables },
        camera: cameraRays({ ...camera, aperture: 0 }, width, height, scene.origin),
        backdrop: background.kind === 'color' ? background.color : GREY,
      });
      await screen(device, image);
      await device.finish();
    } finally {
      for (const resource of held) resource.dispose();
    }
  }
}
