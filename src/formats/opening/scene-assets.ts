// Decodes the models and the panorama that a document refers to, and keeps them for as long as documents do.
import { backplateOf, hashOf, imagesWorn } from '../../scene/persistence/asset-hashes.ts';
import type { ReadAsset, SceneAssets } from '../../scene/persistence/assets.ts';
import type { EnvironmentSource, ModelSource, SceneDocument } from '../../scene/document.ts';
import type { LightProfile } from '../../scene/lighting/light-profile.ts';
import type { Bitmap } from '../../scene/material.ts';
import type { Model, Panorama } from '../../scene/model.ts';
import { skyPanorama } from '../../scene/lighting/sky.ts';
import { fileSet, readWhole, type FileSet } from '../files/file-set.ts';
import { CURRENT_RULES } from '../legacy/faults.ts';
import type { LoadedImages } from '../images/user-images.ts';
import { presetPanorama } from '../panoramas/preset-panorama.ts';
import { readModel, type LoadedModel } from '../read-model.ts';
import { readPanorama } from '../panoramas/read-panorama.ts';
import type { ReadOptions } from '../reading/reading.ts';

const keyOf = ({ entry, files, rules, subdivision, detail = 'normal' }: ModelSource): string =>
  JSON.stringify([
    entry,
    rules,
    detail,
    subdivision,
    ...Object.keys(files)
      .sort()
      .map((path) => [path, files[path]]),
  ]);

/** How a document refers to a model that was read from `files`, and the bytes to store for it, by hash. */
export async function sourceOf(
  { usedFiles, dome }: LoadedModel,
  files: FileSet,
): Promise<{ source: ModelSource; assets: Map<string, Uint8Array> }> {
  const assets = new Map<string, Uint8Array>();
  const hashes: [string, string][] = [];
  for (const path of usedFiles) {
    const file = await files.get(path);
    if (!file) throw new Error(`${path} disappeared while the model was being opened.`);
    const bytes = await readWhole(file);
    const hash = await hashOf(bytes);
    assets.set(hash, bytes);
    hashes.push([path, hash]);
  }
  if (dome && 'hash' in dome) assets.set(dome.hash, dome.bytes);
  return { source: { entry: usedFiles[0], files: Object.fromEntries(hashes), rules: CURRENT_RULES }, assets };
}

export class AssetLoader {
  readonly #readAsset: ReadAsset;
  #models = new Map<string, Model>();
  #profiles = new Map<string, LightProfile>();
  #images: LoadedImages | undefined;
  #backplate: { hash: string; photo: Bitmap } | undefined;
  #adopted: { key: string; model: Model } | undefined;
  #environment: { key: string; panorama: Panorama | undefined } | undefined;

  constructor(readAsset: ReadAsset) {
    this.#readAsset = readAsset;
  }

  /**
   * Saves parsing a model again that the caller has just read. It is held until a load uses it or another is adopted.
   */
  adopt(source: ModelSource, model: Model): void {
    this.#adopted = { key: keyOf(source), model };
  }

  /** Hidden objects are loaded too. A load that fails or is cancelled forgets nothing. */
  async load(document: SceneDocument, options: ReadOptions = {}): Promise<SceneAssets> {
    const { objects, environment } = document;
    const models = new Map<string, Model>();
    for (const object of objects) {
      if (object.kind !== 'model') continue;
      const key = keyOf(object.source);
      const known =
        models.get(key) ?? this.#models.get(key) ?? (this.#adopted?.key === key ? this.#adopted.model : undefined);
      models.set(key, known ?? (await this.#readModel(object.source, options)));
    }
    const key = JSON.stringify(environment.source);
    const panorama =
      this.#environment?.key === key ? this.#environment.panorama : await this.#readPanorama(environment.source);
    const profiles = await this.#readProfiles(objects);
    const images = await this.#readImages(document);
    const backplate = await this.#readBackplate(document);
    options.signal?.throwIfAborted();

    this.#models = models;
    this.#profiles = profiles;
    this.#images = images;
    this.#backplate = backplate;
    this.#environment = { key, panorama };
    if (this.#adopted && models.has(this.#adopted.key)) this.#adopted = undefined;
    return {
      panorama,
      profiles,
      images,
      backplate: backplate?.photo,
      model(source) {
        const model = models.get(keyOf(source));
        if (!model) throw new Error(`${source.entry} is not part of the document that was loaded.`);
        return model;
      },
    };
  }

  async #readModel({ entry, files, rules, detail, subdivision }: ModelSource, options: ReadOptions): Promise<Model> {
    const contents = await Promise.all(
      Object.entries(files).map(async ([path, hash]) => [path, await this.#readAsset(hash)] as const),
    );
    return readModel(fileSet(contents), entry, { ...options, detail, subdivision, rules: rules ?? 1 });
  }

  async #readImages(document: SceneDocument): Promise<LoadedImages | undefined> {
    const worn = imagesWorn(document);
    if (worn.maps.length + worn.labels.length === 0) return undefined;
    return (await import('../images/user-images.ts')).LoadedImages.load(worn, this.#readAsset, this.#images);
  }

  async #readBackplate(document: SceneDocument): Promise<{ hash: string; photo: Bitmap } | undefined> {
    const file = backplateOf(document);
    if (!file) return undefined;
    if (this.#backplate?.hash === file.hash) return this.#backplate;
    const { readPhoto } = await import('../images/photo.ts');
    return { hash: file.hash, photo: await readPhoto(file.name, await this.#readAsset(file.hash)) };
  }

  async #readProfiles(objects: SceneDocument['objects']): Promise<Map<string, LightProfile>> {
    const profiles = new Map<string, LightProfile>();
    for (const { name, hash } of objects.flatMap((object) => (object.kind === 'light' && object.light.profile) || [])) {
      profiles.set(
        hash,
        profiles.get(hash) ??
          this.#profiles.get(hash) ??
          (await import('../ies/ies.ts')).readIes(name, await this.#readAsset(hash)),
      );
    }
    return profiles;
  }

  async #readPanorama(source: EnvironmentSource): Promise<Panorama | undefined> {
    switch (source.kind) {
      case 'none':
        return undefined;
      case 'color':
        return { width: 1, height: 1, data: Float32Array.of(source.color.x, source.color.y, source.color.z) };
      case 'preset':
        return presetPanorama(source.name);
      case 'sky':
        return skyPanorama(source);
      case 'image':
        return readPanorama(source.name, await this.#readAsset(source.hash));
    }
  }
}
