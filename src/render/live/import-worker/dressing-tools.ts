// What the page asks about parts, labels and images. These need the model's triangles, or a decoder.
import type { Camera } from '../../../camera/camera.ts';
import { fileSet, type InputFile } from '../../../formats/files/file-set.ts';
import { readMaterial, storedImage, type ReadMaterial } from '../../../formats/images/map-sets.ts';
import { EMPTY_BOUNDS, isEmpty, union, type Bounds } from '../../../math/bounds.ts';
import { kept } from '../../../math/kept.ts';
import type { Size } from '../../../math/size.ts';
import type { Vec3 } from '../../../math/vector.ts';
import type { ModelObject, ModelSource, SceneDocument, Transform } from '../../../scene/document.ts';
import type { Target } from '../../../scene/editing/dressing.ts';
import { findObject } from '../../../scene/editing/edits.ts';
import { placementOf } from '../../../scene/editing/placement.ts';
import type { ImageFile, MapRole } from '../../../scene/materials/scene-material.ts';
import { modelBounds } from '../../../scene/meshes/model-bounds.ts';
import type { Part } from '../../../scene/model.ts';
import { shownParts } from '../../../scene/motion/posed-objects.ts';
import { objectBounds } from '../../../scene/opening/staging.ts';
import { labelFrames, placeLabel, type LabelPlace } from '../../../scene/parts/labels.ts';
import { listParts, listWhole, type PartList } from '../../../scene/parts/listing.ts';
import { outlineOf } from '../../../scene/parts/outline.ts';
import { partsNamed } from '../../../scene/parts/references.ts';
import { revise, type Revision } from '../../../scene/parts/revision.ts';
import { copyAt } from '../../../scene/paths.ts';
import type { SceneAssets } from '../../../scene/persistence/assets.ts';
import type { AssetLoader } from '../../../formats/opening/scene-assets.ts';
import type { Affine } from '../../../math/matrix.ts';
import type { DroppedFile } from '../types.ts';

/** A model of more parts than this is dressed as a whole. */
const MOST_LISTED = 200_000;
/** An object rests on the floor if it is within this share of its height. */
const RESTING = 0.01;

async function entriesOf(files: readonly DroppedFile[]): Promise<[string, InputFile][]> {
  const entry = async ({ path, file }: DroppedFile): Promise<[string, InputFile]> => [
    path,
    (await fileSet({ file }).get('file'))!,
  ];
  return Promise.all(files.map(entry));
}

export class DressingTools {
  readonly #document: SceneDocument;
  readonly #assets: SceneAssets;
  readonly #loader: AssetLoader;

  constructor(document: SceneDocument, assets: SceneAssets, loader: AssetLoader) {
    this.#document = document;
    this.#assets = assets;
    this.#loader = loader;
  }

  parts(source: ModelSource): PartList {
    const model = this.#assets.model(source);
    const count = model.parts.reduce((sum, { placements }) => sum + placements.length, 0);
    return count > MOST_LISTED ? listWhole(model) : listParts(model);
  }

  /** The box in the world, and the outline on a stage of that size. */
  marks({ id, parts: paths }: Target, camera: Camera, size: Size): { bounds: Bounds; outline: string | undefined } {
    const object = this.#model(id);
    const model = this.#assets.model(object.source);
    const chosen = new Map<number, Set<number>>();
    for (const { index, copy } of partsNamed(model, paths)) kept(chosen, index, () => new Set()).add(copy);
    const parts = shownParts(object, model).flatMap((group): Part[] => {
      const copies = chosen.get(group.index);
      return copies
        ? [{ ...group, placements: group.placements.filter((_, place) => copies.has(copyAt(group, place))) }]
        : [];
    });
    const placement = placementOf(object);
    return { bounds: modelBounds({ parts }, placement), outline: outlineOf(parts, placement, camera, size) };
  }

  /** Only on the object with this id. */
  placeLabel(id: string, point: Vec3, normal: Vec3, width: number): LabelPlace | undefined {
    return placeLabel(
      { objects: this.#document.objects.filter((each) => each.id === id) },
      this.#assets,
      point,
      normal,
      width,
    );
  }

  labelFrames(id: string): (Affine | undefined)[] {
    const object = findObject(this.#document, id);
    return object?.kind === 'model' || object?.kind === 'shape' ? labelFrames(object, this.#assets) : [];
  }

  /**
   * How far an object must rise to stand level with the lowest of the others, or alone, at height 0. With `before`, it
   * is 0 unless the object stood beside others so with that transform.
   */
  riseToFloor(id: string, before?: Transform): number {
    const solids = this.#document.objects.filter(
      ({ kind, visible }) => visible && (kind === 'model' || kind === 'shape'),
    );
    const object = solids.find((each) => each.id === id);
    if (!object) return 0;
    const others = solids
      .filter((each) => each !== object)
      .reduce((all, each) => union(all, objectBounds(each, this.#assets)), EMPTY_BOUNDS);
    const floor = isEmpty(others) ? 0 : others.min.y;
    if (before) {
      const { min, max } = objectBounds({ ...object, transform: before }, this.#assets);
      if (isEmpty(others) || Math.abs(min.y - floor) > RESTING * (max.y - min.y)) return 0;
    }
    const now = objectBounds(object, this.#assets);
    return isEmpty(now) ? 0 : floor - now.min.y;
  }

  async revise(id: string, source: ModelSource): Promise<Revision> {
    const object = this.#model(id);
    const both = await this.#loader.load({
      ...this.#document,
      objects: [...this.#document.objects, { ...object, source }],
    });
    return revise(this.#document, object, both.model(object.source), both.model(source), source);
  }

  async readMaterial(name: string, files: readonly DroppedFile[]): Promise<ReadMaterial> {
    return readMaterial(name, await entriesOf(files));
  }

  async readImage(file: DroppedFile, role?: MapRole): Promise<{ file: ImageFile; assets: Map<string, Uint8Array> }> {
    const assets = new Map<string, Uint8Array>();
    return { file: (await storedImage((await entriesOf([file]))[0], assets, role)).file, assets };
  }

  #model(id: string): ModelObject {
    const object = findObject(this.#document, id);
    if (object?.kind !== 'model') throw new Error('The model is no longer in the scene.');
    return object;
  }
}
