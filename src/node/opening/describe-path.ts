// What a model, a saved scene or an environment map holds.
import { describeModel, describePanorama, readPanorama, type ModelDescription } from '../../formats/index.ts';
import { describeParts, type PartDescription } from '../../formats/opening/describe.ts';
import { AssetLoader } from '../../formats/opening/scene-assets.ts';
import { EMPTY_BOUNDS, isEmpty, union } from '../../math/bounds.ts';
import { ZERO } from '../../math/vector.ts';
import { assetReader } from '../../scene/persistence/assets.ts';
import type { Model } from '../../scene/model.ts';
import type { Clip } from '../../scene/motion/motion.ts';
import { inPose, posedModel, shownParts } from '../../scene/motion/posed-objects.ts';
import { shapeMesh } from '../../scene/meshes/shapes.ts';
import { objectBounds } from '../../scene/opening/staging.ts';
import type { SceneFile } from '../../storage/scene-file.ts';
import type { PoseOptions } from '../options/options.ts';
import { choosePose, clipsOf, poseScene } from './choose-pose.ts';
import { openPath } from './open-path.ts';

type ClipSummary = Pick<Clip, 'name' | 'duration'>;
export type Description = Partial<
  Pick<ModelDescription, 'bounds' | 'location' | 'variants' | 'warnings' | 'missingFiles'>
> & {
  readonly kind: string;
  readonly views?: readonly string[];
  readonly clips?: ClipSummary[];
  readonly parts?: readonly PartDescription[];
};

/** A million instances would make a list that nobody can use. */
const MOST_PARTS_LISTED = 100_000;

const summariesOf = (model: Model): ClipSummary[] => clipsOf(model).map(({ name, duration }) => ({ name, duration }));

/** Triangles and bounds are those of the visible objects, in the world. */
async function describeScene({ document: saved, assets: files }: SceneFile, options: PoseOptions): Promise<object> {
  const assets = await new AssetLoader(assetReader(files)).load(saved);
  const document = poseScene(saved, assets, options);
  const models = new Set(
    saved.objects.flatMap((object) => (object.kind === 'model' ? [assets.model(object.source)] : [])),
  );
  const warnings = new Set<string>();
  let triangles = 0;
  let bounds = EMPTY_BOUNDS;
  for (const object of document.objects) {
    if (!object.visible || object.kind === 'light' || object.kind === 'section') continue;
    bounds = union(bounds, objectBounds(object, assets));
    if (object.kind === 'shape') {
      triangles += shapeMesh(object.shape).indices.length / 3;
      continue;
    }
    const model = posedModel(object, assets.model(object.source));
    const description = describeModel({ ...model, parts: shownParts(object, assets.model(object.source)) });
    triangles += description.triangles;
    for (const warning of description.warnings) warnings.add(warning);
  }
  const [min, max] = (isEmpty(bounds) ? [ZERO, ZERO] : [bounds.min, bounds.max]).map(({ x, y, z }) => [x, y, z]);
  const variants = [...new Set([...models].flatMap((model) => model.variants ?? []))];
  const choices = { ...(variants.length > 0 && { variants }), views: document.views?.map(({ name }) => name) };
  return {
    name: document.name,
    ...choices,
    objects: document.objects.length,
    triangles,
    bounds: { min, max },
    clips: [...models].flatMap(summariesOf),
    parts: [...models].flatMap((model) => describeParts(model, MOST_PARTS_LISTED)),
    warnings: [...warnings],
  };
}

export async function describePath(path: string, options: PoseOptions): Promise<Description> {
  // A subdivision surface has no count of triangles but its cage's.
  const opened = await openPath(path, { subdivision: 0 });
  if (opened.kind === 'scene') return { kind: 'scene', ...(await describeScene(opened, options)) };
  if (opened.kind === 'panorama')
    return { kind: 'environment', ...describePanorama(await readPanorama(opened.name, opened.bytes)) };
  const description = describeModel(inPose(opened.model, choosePose(opened.model, options)));
  return {
    kind: 'model',
    ...description,
    clips: summariesOf(opened.model),
    parts: describeParts(opened.model, MOST_PARTS_LISTED),
    warnings: [...opened.warnings, ...description.warnings],
  };
}
