// What the options that dress a model do to a scene.
import { InputError, quoted } from '../../formats/errors.ts';
import { storedImage } from '../../formats/images/map-sets.ts';
import { sourceOf, type AssetLoader } from '../../formats/opening/scene-assets.ts';
import { transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { abs, maxComponent, normalize } from '../../math/vector.ts';
import type { ModelObject, SceneDocument, ShapeObject } from '../../scene/document.ts';
import { addLabel, assignMaterial, changeDressed, LABEL_FINISH } from '../../scene/editing/dressing.ts';
import { changeModel, changeObject } from '../../scene/editing/edits.ts';
import { DEFAULT_MAPPING, sizedFor, withTileSize } from '../../scene/materials/scene-material.ts';
import { matcher } from '../../scene/glob.ts';
import { placeLabel } from '../../scene/parts/labels.ts';
import { listParts, type PartEntry } from '../../scene/parts/listing.ts';
import { groupsOver, withPaths } from '../../scene/parts/references.ts';
import { describeRevision } from '../../scene/parts/revision-text.ts';
import { revise } from '../../scene/parts/revision.ts';
import { SHAPE_UNIT } from '../../scene/parts/unit-names.ts';
import { unitOf } from '../../scene/parts/units.ts';
import { materialInVariant } from '../../scene/editing/variants.ts';
import { imagesWorn } from '../../scene/persistence/asset-hashes.ts';
import type { SceneAssets } from '../../scene/persistence/assets.ts';
import { UsageError } from '../errors.ts';
import { openPath } from '../opening/open-path.ts';
import type { DecalOption, MaterialOption, ModelOptions, RenderOptions } from '../options/options.ts';
import { fileAt, readLook } from './read-look.ts';
import { saveColorway } from '../../scene/editing/colorways.ts';

export interface Workshop {
  /** The bytes of the scene's files, by hash. Those of new images and models are added. */
  readonly store: Map<string, Uint8Array>;
  readonly loader: AssetLoader;
  /** From the coordinates that options are given in to the document's. It only turns and moves. */
  readonly fileToWorld: Affine;
  readonly warnings: string[];
}

type Dressable = ModelObject | ShapeObject;

const dressables = ({ objects }: SceneDocument): Dressable[] =>
  objects.filter((object) => object.kind === 'model' || object.kind === 'shape');
const scaleOf = ({ transform }: Dressable): number => maxComponent(abs(transform.scale)) || 1;

const metersPerWorldUnit = (object: Dressable, assets: SceneAssets): number =>
  object.kind === 'shape'
    ? (object.metersPerUnit ?? SHAPE_UNIT)
    : unitOf(object, assets.model(object.source)) / scaleOf(object);

/** A group's name or path stands for all that is in it. */
function partsMatching(object: ModelObject, assets: SceneAssets, glob: string): PartEntry[] {
  const [model, matches] = [assets.model(object.source), matcher(glob)];
  const wearers = new Set(object.assignments?.flatMap(({ parts, material }) => (matches(material.name) ? parts : [])));
  const isPath = (path: string): boolean => matches(path) || matches(path.slice(1)) || matches(path.split('/').at(-1));
  return listParts(model).parts.filter(({ name, path, index }) => {
    const material = model.materials[materialInVariant(model, model.parts[index], object.variant)];
    return matches(name) || matches(material.name) || wearers.has(path) || groupsOver(path).slice(1).some(isPath);
  });
}

async function withMaterial(
  document: SceneDocument,
  assets: SceneAssets,
  { pattern, look }: MaterialOption,
  { textureSize, displace }: RenderOptions,
  { store }: Workshop,
): Promise<SceneDocument> {
  const find = (glob: (object: Dressable) => string | undefined) =>
    dressables(document)
      .flatMap((object) => {
        const wanted = glob(object);
        if (wanted === undefined) return [];
        if (object.kind === 'model') return { object, parts: partsMatching(object, assets, wanted) };
        const isNamed = [object.name, object.material.name].some(matcher(wanted));
        return { object, parts: isNamed ? [{ path: '/', size: 1 }] : [] };
      })
      .filter(({ parts }) => parts.length > 0);
  const byPart = find(() => pattern);
  const found = byPart.length > 0 ? byPart : find(({ name }) => (matcher(pattern)(name) ? '*' : undefined));
  if (found.length === 0)
    throw new InputError(`No part or material matches ${quoted(pattern)}. "raystep info" lists the parts.`);

  const read = await readLook(look, displace !== undefined);
  for (const [hash, bytes] of read.assets) store.set(hash, bytes);
  return found.reduce((dressed, { object, parts }) => {
    const largest = parts.reduce((most, { size }) => Math.max(most, size), 0);
    const sized = sizedFor(read.material, largest * scaleOf(object));
    const tiled = textureSize ? withTileSize(sized, textureSize * metersPerWorldUnit(object, assets)) : sized;
    const displacement = displace && tiled.maps?.height && displace * metersPerWorldUnit(object, assets);
    const material = displacement
      ? { ...tiled, mapping: { ...DEFAULT_MAPPING, ...tiled.mapping, displacement } }
      : tiled;
    const named = object.kind === 'model' ? withPaths(object, listParts(assets.model(object.source))) : object;
    const target = { id: object.id, parts: parts.map(({ path }) => path) };
    return assignMaterial(target, material)(changeObject(object.id, () => named)(dressed));
  }, document);
}

async function withDecal(
  document: SceneDocument,
  assets: SceneAssets,
  { image, position, normal, width }: DecalOption,
  { store, fileToWorld }: Workshop,
): Promise<SceneDocument> {
  const { file } = await storedImage(await fileAt(image), store);
  const [point, facing] = [transformPoint(fileToWorld, position), normalize(transformVector(fileToWorld, normal))];
  const place = placeLabel(document, assets, point, facing, width);
  if (!place) throw new InputError(`There is no surface for ${file.name} at ${Object.values(position).join(',')}.`);
  const { objectId, ...where } = place;
  return addLabel(objectId, { ...LABEL_FINISH, ...where, image: file })(document);
}

/** Of several models, the one that shares the most parts with the new file is replaced. */
async function withRevisedModel(
  document: SceneDocument,
  path: string,
  { mesh }: ModelOptions,
  { store, loader, warnings }: Workshop,
): Promise<SceneDocument> {
  const models = document.objects.filter((object) => object.kind === 'model');
  if (models.length === 0) throw new UsageError('The scene has no model to replace.');
  const detail = mesh ?? models[0].source.detail;
  const opened = await openPath(path, { detail });
  if (opened.kind !== 'model') throw new InputError(`${path} is a ${opened.kind}, not a model.`);
  const { source: read, assets: files } = await sourceOf(opened.model, opened.files);
  const source = opened.model.isMeshed && detail ? { ...read, detail } : read;
  for (const [hash, bytes] of files) store.set(hash, bytes);
  const assets = await loader.load(document);
  const revision = models
    .map((object) => revise(document, object, assets.model(object.source), opened.model, source))
    .reduce((best, each) => (each.added.length < best.added.length ? each : best));
  loader.adopt(source, opened.model);
  warnings.push(...opened.warnings, ...describeRevision(revision));
  return revision.document;
}

/** Labels are placed before the model is exploded, and go with their parts. */
export async function dressScene(
  given: SceneDocument,
  options: RenderOptions,
  workshop: Workshop,
): Promise<SceneDocument> {
  const { material = [], decal = [], textureSize, roundEdges, explode, replaceModel } = options;
  if (textureSize !== undefined && material.length === 0) throw new UsageError('--texture-size goes with --material.');
  let document = replaceModel === undefined ? given : await withRevisedModel(given, replaceModel, options, workshop);
  const assets = await workshop.loader.load(document);
  for (const each of material) document = await withMaterial(document, assets, each, options, workshop);
  if (options.displace && (material.length === 0 || imagesWorn(document).heights.length === 0))
    throw new UsageError('--displace goes with a --material that is a height map, or a set of maps with one.');
  for (const each of decal) document = await withDecal(document, assets, each, workshop);
  for (const object of dressables(document)) {
    if (roundEdges !== undefined)
      document = changeDressed(object.id, () => ({ edgeRadius: roundEdges * metersPerWorldUnit(object, assets) }))(
        document,
      );
    if (explode !== undefined)
      document = changeModel(object.id, () => ({ explode, playsExplosion: !options.turntable }))(document);
  }
  return options.saveColorway === undefined ? document : saveColorway(options.saveColorway)(document);
}
