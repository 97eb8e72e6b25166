// Renders jobs in this process.
import { applyUpdate, type PackedScene } from '../../packing/packed-scene.ts';
import { ScenePacker } from '../../packing/scene-packer.ts';
import { openDevice } from '../../render/devices/open.ts';
import { Engine } from '../../render/engine.ts';
import { finishingDecoder } from '../../render/finishing/decode.ts';
import { FinishingCache } from '../../render/finishing/files.ts';
import { assetReader, type ReadAsset } from '../../scene/persistence/assets.ts';
import { StillJob } from '../../render/stills/job.ts';
import type { Still, StillOutput } from '../../render/stills/types.ts';
import { texelBudgetOf } from '../../render/texture-budget.ts';
import type { JobRenderer, PreparedJob } from './job.ts';

export class NodeRenderer implements JobRenderer {
  readonly #backend: 'webasm' | 'cpu';
  readonly #threads: number | undefined;
  readonly #finishing = new FinishingCache(finishingDecoder((hash) => this.#readAsset(hash)));
  #readAsset: ReadAsset = assetReader(new Map());
  #packer: ScenePacker | undefined;
  #packed: PackedScene | undefined;
  #engine: Engine | undefined;

  constructor(backend: 'webasm' | 'cpu', threads: number | undefined) {
    this.#backend = backend;
    this.#threads = threads;
  }

  async render<Output extends StillOutput>({
    scene,
    settings,
    options,
    onWarnings,
  }: PreparedJob<Output>): Promise<Still<Output>> {
    const assets = await scene.loader.load(scene.document);
    this.#engine ??= new Engine(await openDevice(this.#backend, { threads: this.#threads }));
    this.#packer ??= scene.packer ?? new ScenePacker();
    this.#packer.texelBudget = texelBudgetOf(this.#engine.device);
    this.#packed = applyUpdate(this.#packed, this.#packer.pack(scene.document, assets));
    onWarnings(this.#packed.warnings);
    this.#readAsset = scene.readAsset;
    const files = await this.#finishing.filesOf(settings);
    return new StillJob(this.#packed, { ...settings, files }, options).run(this.#engine);
  }

  close(): void {
    this.#engine?.dispose();
    this.#engine?.device.dispose();
  }
}
