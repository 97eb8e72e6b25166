// Makes the scene to render from a file and the options given with it.
import { existsSync } from 'node:fs';
import { InputError } from '../../formats/index.ts';
import { AssetLoader, sourceOf } from '../../formats/opening/scene-assets.ts';
import { IDENTITY, type Affine } from '../../math/matrix.ts';
import type { ScenePacker } from '../../packing/scene-packer.ts';
import { hashOf } from '../../scene/persistence/asset-hashes.ts';
import { assetReader, type ReadAsset } from '../../scene/persistence/assets.ts';
import { EMPTY_DOCUMENT, type ModelSource, type SceneDocument } from '../../scene/document.ts';
import { changeSettings } from '../../scene/editing/edits.ts';
import { LIGHTING_PRESETS } from '../../scene/lighting/lighting-presets.ts';
import { inPose } from '../../scene/motion/posed-objects.ts';
import { withoutFileLights } from '../../scene/opening/style.ts';
import { openingOf } from '../../scene/opening/opening.ts';
import { placementOf } from '../../scene/editing/placement.ts';
import { UsageError } from '../errors.ts';
import { DEFAULT_SAMPLES, type SceneOptions } from '../options/options.ts';
import { adjustCamera, adjustSettings, pictureSize } from './adjust-scene.ts';
import { asksToFrame, checkCatalogOptions, inSun, reframed, styled } from './apply-catalog.ts';
import { withPasses } from './apply-passes.ts';
import { inColorway, inVariant, inView, onGround, withSection } from './apply-tools.ts';
import { choosePose, poseScene } from './choose-pose.ts';
import { openPath, type Opened } from './open-path.ts';

export interface OpenScene {
  readonly document: SceneDocument;
  readonly readAsset: ReadAsset;
  /** Already holds whatever was parsed to make the document. */
  readonly loader: AssetLoader;
  readonly warnings: readonly string[];
  /** What was decided for a model that came without a scene, in a few words each. */
  readonly decisions: readonly string[];
  /** Whether the camera was placed to fit the whole model, and not by the file or the user. */
  readonly isFramed: boolean;
  /** From the coordinates that options are given in: a model file's own, or else the world's. */
  readonly fileToWorld: Affine;
  /** One that has packed the scene before, if any has. */
  readonly packer?: ScenePacker;
}

/** The bytes of the scene's files, by hash. */
type Store = Map<string, Uint8Array>;

type Staged = Pick<OpenScene, 'document' | 'decisions' | 'isFramed'>;

const meshedAs = (source: ModelSource, { mesh, subdivide }: SceneOptions): ModelSource => ({
  ...source,
  ...(mesh && { detail: mesh }),
  ...(subdivide !== undefined && { subdivision: subdivide }),
});

async function stageModel(
  { model: atRest, files }: Opened & { kind: 'model' },
  options: SceneOptions,
  store: Store,
  loader: AssetLoader,
): Promise<Staged> {
  const { source: stored, assets } = await sourceOf(atRest, files);
  const source = meshedAs(stored, { ...options, mesh: atRest.isMeshed ? options.mesh : undefined });
  for (const [hash, bytes] of assets) store.set(hash, bytes);
  loader.adopt(source, atRest);
  const pose = choosePose(atRest, options);
  // The lighting is chosen as at rest, or a lamp that a clip dims would bring on the studio's.
  const model = {
    ...inPose(atRest, pose),
    materials: atRest.materials,
    lights: options.noLights ? [] : atRest.lights,
    ...(options.angle && { cameras: [] }),
  };

  const { width, height } = pictureSize(options);
  const { eye, target, up, fov, projection, upAxis, env, asIs } = options;
  // While nobody has placed the camera, the model fills the picture whatever the lens.
  const lens = { ...(up && { up }), ...(fov && { fov }), ...(projection && { projection }) };
  const staging = {
    aspect: width / height,
    upAxis,
    plain: true,
    lens,
    aimed: Boolean(eye ?? target ?? options.angle),
    lit: (env ?? options.sun ?? options.style) !== undefined,
  };
  const opening = openingOf(model, source, staging);
  const staged = asIs ? opening.asIs : opening.document;
  const [object, ...lamps] = staged.objects;
  // The plain backdrop belongs to the studio that staging chose. An environment that was asked for is seen.
  const kind = (env ?? options.sun) === undefined ? staged.background.kind : 'environment';
  // The pictures of a set have one backdrop, however pale each model is.
  const background = { kind, color: (options.angle ? EMPTY_DOCUMENT : staged).background.color };
  const document = {
    ...staged,
    objects: [pose && object.kind === 'model' ? { ...object, pose } : object, ...lamps],
    camera: adjustCamera(staged.camera, options, placementOf(object)),
    background,
    sampling: { ...staged.sampling, samples: DEFAULT_SAMPLES },
  };
  return {
    document,
    decisions: asIs ? [] : opening.decisions,
    isFramed: options.angle !== undefined || (asIs ? opening.shows !== 'given' : opening.shows === 'all'),
  };
}

async function exposed(scene: OpenScene, options: SceneOptions): Promise<OpenScene> {
  const { autoExposure } = await import('./auto-exposure.ts');
  const { document, loader } = scene;
  const { width, height } = pictureSize(options, document);
  const { exposure, packer } = await autoExposure(document, await loader.load(document), width / height);
  return { ...scene, packer, document: changeSettings('display', { exposure })(document) };
}

const withMeshes = (saved: SceneDocument, options: SceneOptions): SceneDocument => ({
  ...saved,
  objects: saved.objects.map((each) =>
    each.kind === 'model' ? { ...each, source: meshedAs(each.source, options) } : each,
  ),
});

async function adjustSaved(saved: SceneDocument, options: SceneOptions, loader: AssetLoader): Promise<SceneDocument> {
  const document =
    options.clip === undefined && options.time === undefined
      ? saved
      : poseScene(saved, await loader.load(saved), options);
  const { samples = document.sampling.samples } = document.output ?? {};
  return { ...document, camera: adjustCamera(document.camera, options), sampling: { ...document.sampling, samples } };
}

async function environmentFor(choice: string, store: Store): Promise<Partial<SceneDocument['environment']>> {
  // A file wins over a name that is only spelled like it.
  const name = existsSync(choice) ? choice : choice.trim().toLowerCase().replace(/[ _]/g, '-');
  if (name === 'none') return { source: { kind: 'none' } };
  const preset = LIGHTING_PRESETS.find(({ id }) => id === name);
  if (preset) return preset.environment;
  if (!existsSync(choice))
    throw new InputError(
      `${choice} is neither a file nor one of none, ${LIGHTING_PRESETS.map(({ id }) => id).join(', ')}.`,
    );
  const opened = await openPath(choice);
  if (opened.kind !== 'panorama') throw new InputError(`${choice} is a ${opened.kind}, not a panorama.`);
  const hash = await hashOf(opened.bytes);
  store.set(hash, opened.bytes);
  return { source: { kind: 'image', name: opened.name, hash }, rotation: 0, strength: 1 };
}

async function warningsOf(document: SceneDocument, loader: AssetLoader): Promise<string[]> {
  const assets = await loader.load(document);
  return document.objects.flatMap((each) =>
    each.kind === 'model' && each.visible ? assets.model(each.source).warnings : [],
  );
}

const DRESSING = [
  'material',
  'textureSize',
  'displace',
  'decal',
  'roundEdges',
  'explode',
  'replaceModel',
  'saveColorway',
] as const;
const asksToDress = (options: SceneOptions): boolean => DRESSING.some((name) => options[name] !== undefined);

export async function openScene(path: string, options: SceneOptions): Promise<OpenScene> {
  checkCatalogOptions(options);
  const store: Store = new Map();
  const readAsset = assetReader(store);
  const loader = new AssetLoader(readAsset);
  const environment = options.env === undefined ? {} : await environmentFor(options.env, store);

  const opened = await openPath(path, { detail: options.mesh, subdivision: options.subdivide });
  if (opened.kind === 'panorama')
    throw new InputError(`${path} is a panorama, not a model. Light a model with it through --env.`);
  if (opened.kind === 'model' && options.view !== undefined)
    throw new UsageError('--view is for saved scenes. A model file has no named views.');
  if (opened.kind === 'scene') {
    if (options.upAxis) throw new UsageError('--up-axis is for model files. In a saved scene each model has its own.');
    for (const [hash, bytes] of opened.assets) store.set(hash, bytes);
  }
  const { document: base, ...staged }: Staged =
    opened.kind === 'model'
      ? await stageModel(opened, options, store, loader)
      : {
          document: await adjustSaved(inView(withMeshes(opened.document, options), options), options, loader),
          decisions: [],
          isFramed: false,
        };
  let document = options.style === undefined ? base : await styled(base, options.style, store);
  document = inSun({ ...document, environment: { ...document.environment, ...environment } }, options);
  if ((options.backplate ?? options.lut) !== undefined) {
    const { withFinishing } = await import('./apply-finishing.ts');
    document = await withFinishing(document, options, store, staged.isFramed);
  }
  document = adjustSettings(onGround(document, options), options);
  if (options.noLights) document = withoutFileLights(document);
  const fileToWorld = opened.kind === 'model' ? placementOf(document.objects[0]) : IDENTITY;
  const warnings = opened.kind === 'model' ? [...opened.warnings] : [];
  if (options.colorway !== undefined) document = inColorway(document, options.colorway);
  if (options.variant !== undefined) document = inVariant(document, await loader.load(document), options.variant);
  if (asksToDress(options)) {
    const { dressScene } = await import('../dressing/dress-scene.ts');
    document = await dressScene(document, options, { store, loader, fileToWorld, warnings });
  }
  if (asksToFrame(options) || ((options.explode || options.style || options.backplate) && staged.isFramed))
    document = await reframed(document, options, loader);
  if (options.section) document = withSection(document, options.section, fileToWorld);
  document = await withPasses(document, options, loader);
  warnings.push(...(await warningsOf(document, loader)));
  const scene = { ...staged, document, fileToWorld, readAsset, loader, warnings };
  return options.exposure === 'auto' ? exposed(scene, options) : scene;
}
