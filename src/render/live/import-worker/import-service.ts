// What an import worker offers the page. One packs the document for as long as the page lives; each drop is read by
// another, which a cancel ends.
import { expose, releaseProxy, transfer, wrap, type Remote } from 'comlink';
import type { Camera } from '../../../camera/camera.ts';
import { MissingFileError } from '../../../formats/errors.ts';
import { AssetLoader } from '../../../formats/opening/scene-assets.ts';
import type { Bounds } from '../../../math/bounds.ts';
import { ScenePacker } from '../../../packing/scene-packer.ts';
import { assetReader, type ReadAsset, type SceneAssets } from '../../../scene/persistence/assets.ts';
import type { ModelSource, SceneDocument, SceneObject } from '../../../scene/document.ts';
import type { Model } from '../../../scene/model.ts';
import type { WalkGround } from '../../../scene/views/walk-ground.ts';
import { objectBounds } from '../../../scene/opening/staging.ts';
import type { Photo } from '../../../formats/images/photo.ts';
import { factsOf, type PhotoFacts } from '../../../scene/editing/backplate.ts';
import type { ImageFile } from '../../../scene/materials/scene-material.ts';
import { finishingDecoder } from '../../finishing/decode.ts';
import type { DecodeFinishing } from '../../finishing/files.ts';
import type { View } from '../../stills/types.ts';
import { fitsAnyDevice } from '../../texture-budget.ts';
import type { DressingTools } from './dressing-tools.ts';
import type { Lighted, Staged } from './first-light.ts';
import { modelInfo } from './model-info.ts';
import { readDropped } from './read-dropped.ts';
import type { SceneReceiver } from '../render-worker/render-service.ts';
import type { DroppedFile, Imported, LoadProgress, SceneInfo } from '../types.ts';
import { placementOf } from '../../../scene/editing/placement.ts';
import { modelBounds } from '../../../scene/meshes/model-bounds.ts';
import { shownParts } from '../../../scene/motion/posed-objects.ts';

/** Also meters the staged document, if that is given. */
type AdoptModel = (
  source: ModelSource,
  model: Model,
  staged: Staged | undefined,
  panorama: ReadonlyMap<string, Uint8Array>,
  aspect: number,
) => Promise<Lighted | undefined>;

export class ImportService {
  readonly decode: DecodeFinishing;
  private readonly loader: AssetLoader;
  private readonly packer = new ScenePacker();
  private assets: SceneAssets | undefined;
  private receiver: Remote<SceneReceiver> | undefined;

  constructor(readAsset: ReadAsset) {
    this.loader = new AssetLoader((hash) => readAsset(hash));
    this.decode = finishingDecoder((hash) => readAsset(hash));
  }

  /** Packed scenes go through this port, starting with a complete one. */
  connect(port: MessagePort): void {
    this.receiver = wrap<SceneReceiver>(port);
    this.packer.resend();
  }

  /** Resolves once the render worker has the scene, and with it `view`, if that is given. */
  async pack(document: SceneDocument, view: View | undefined): Promise<SceneInfo> {
    const assets = await this.loader.load(document);
    // Without a device, it is for the renderer to say what went wrong.
    if (this.receiver && !fitsAnyDevice(document, assets))
      this.packer.texelBudget = await this.receiver.texelBudget().catch(() => this.packer.texelBudget);
    const update = this.packer.pack(document, assets);
    await this.receiver?.setScene(
      transfer(
        update,
        Object.values(update.buffers).map(({ buffer }) => buffer),
      ),
      view,
    );
    this.assets = assets;
    const models = document.objects.flatMap((object) =>
      object.kind === 'model' ? [[object.id, modelInfo(assets.model(object.source))] as const] : [],
    );
    const { bounds, triangles, warnings, meshBuilds, lightGroups } = update;
    return { models: Object.fromEntries(models), bounds, triangles, warnings, meshBuilds, lightGroups };
  }

  async describePhoto(file: ImageFile): Promise<PhotoFacts> {
    return factsOf((await this.decode('photo', file)) as Photo);
  }

  /** For an object of the last document packed. */
  boundsOf(object: SceneObject, part: number | undefined): Bounds {
    const { assets } = this;
    if (!assets) throw new Error('There is no scene yet.');
    if (object.kind !== 'model' || part === undefined) return objectBounds(object, assets);
    const parts = shownParts(object, assets.model(object.source)).filter(({ index }) => index === part);
    return modelBounds({ parts }, placementOf(object));
  }

  async dress(document: SceneDocument, tool: keyof DressingTools, values: unknown[]): Promise<unknown> {
    const [{ DressingTools }, assets] = await Promise.all([import('./dressing-tools.ts'), this.loader.load(document)]);
    const tools = new DressingTools(document, assets, this.loader);
    return (tools[tool] as (...given: unknown[]) => unknown).apply(tools, values);
  }

  async closeView(
    document: SceneDocument,
    objectId: string | undefined,
    aspect: number,
    margin?: number,
  ): Promise<Camera> {
    const [{ closeView }, assets] = await Promise.all([
      import('../../../scene/views/scene-views.ts'),
      this.loader.load(document),
    ]);
    return closeView(document, assets, objectId, aspect, margin);
  }

  async walkGround(document: SceneDocument, aspect: number): Promise<WalkGround> {
    const [{ walkGround }, assets] = await Promise.all([
      import('../../../scene/views/walk-ground.ts'),
      this.loader.load(document),
    ]);
    return walkGround(document, assets, aspect);
  }

  /** Takes a parsed model from the worker that read it, so that it is not parsed again. */
  adoptFrom(port: MessagePort): void {
    const adopt: AdoptModel = async (source, model, staged, panorama, aspect) => {
      this.loader.adopt(source, model);
      if (!staged) return undefined;
      // A loader of its own, as the open scene's must keep what it has. A fault is left for packing to report.
      const loader = new AssetLoader(assetReader(panorama));
      loader.adopt(source, model);
      const { firstLight } = await import('./first-light.ts');
      return firstLight(staged, this.packer, (document) => loader.load(document), aspect).catch(() => undefined);
    };
    expose(adopt, port);
  }

  /**
   * `packer` is the other end of a port given to `adoptFrom`. Only an error's message crosses between threads, so
   * missing files are returned.
   */
  async read(
    files: readonly DroppedFile[],
    aspect: number,
    packer: MessagePort,
    onProgress: (progress: LoadProgress) => void,
    packerEnded: () => Promise<void>,
  ): Promise<Imported | MissingFiles> {
    // Comlink closes the port of a proxy that is collected, even with a call under way, so this one is held to the end.
    const adopt = wrap<AdoptModel>(packer);
    try {
      const { imported, model } = await readDropped(files, aspect, onProgress);
      const buffers = [...new Set([...imported.assets.values()].map(({ buffer }) => buffer))];
      if (!model || imported.kind !== 'model') return transfer(imported, buffers);
      const { addition, document, decisions, shows, needsMeter, mayBeIndoors } = imported;
      const staged = needsMeter || mayBeIndoors ? { document, decisions, shows, needsMeter, mayBeIndoors } : undefined;
      const own = Object.values(addition.object.source.files);
      const panorama = new Map([...imported.assets].filter(([hash]) => !own.includes(hash)));
      const lighted = await Promise.race([
        adopt(addition.object.source, model, staged, panorama, aspect),
        packerEnded().then(() => undefined),
      ]);
      return transfer({ ...imported, ...lighted }, buffers);
    } catch (error) {
      if (error instanceof MissingFileError)
        return { kind: 'missing', message: error.message, missingFiles: error.missingFiles };
      throw error;
    } finally {
      adopt[releaseProxy]();
    }
  }
}

export interface MissingFiles {
  readonly kind: 'missing';
  readonly message: string;
  readonly missingFiles: readonly string[];
}
