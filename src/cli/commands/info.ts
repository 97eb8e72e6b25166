// `raystep info`: what a model, a saved scene or an environment map holds.
import { describeModel, describePanorama, readPanorama, type ModelDescription } from '../../formats/index.ts';
import { AssetLoader } from '../../formats/scene-assets.ts';
import { EMPTY_BOUNDS, isEmpty, union } from '../../math/bounds.ts';
import { ZERO } from '../../math/vector.ts';
import { assetReader } from '../../scene/assets.ts';
import { shapeMesh } from '../../scene/shapes.ts';
import { objectBounds } from '../../scene/staging.ts';
import type { SceneFile } from '../../storage/scene-file.ts';
import { defineCommand, oneFile } from '../command.ts';
import { openPath } from '../open-path.ts';

type Description = Partial<Pick<ModelDescription, 'bounds' | 'warnings' | 'missingFiles'>> & { readonly kind: string };

/** Triangles and bounds are those of the visible objects, in the world. */
async function describeScene({ document, assets: files }: SceneFile): Promise<object> {
  const assets = await new AssetLoader(assetReader(files)).load(document);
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
    const model = assets.model(object.source);
    const description = describeModel({ ...model, parts: model.parts.filter((_, index) => !object.hiddenParts.includes(index)) });
    triangles += description.triangles;
    for (const warning of description.warnings) warnings.add(warning);
  }
  const [min, max] = (isEmpty(bounds) ? [ZERO, ZERO] : [bounds.min, bounds.max]).map(({ x, y, z }) => [x, y, z]);
  return { name: document.name, objects: document.objects.length, triangles, bounds: { min, max }, warnings: [...warnings] };
}

async function describe(path: string): Promise<Description> {
  const opened = await openPath(path);
  if (opened.kind === 'scene') return { kind: 'scene', ...(await describeScene(opened)) };
  if (opened.kind === 'panorama') return { kind: 'environment', ...describePanorama(await readPanorama(opened.name, opened.bytes)) };
  const description = describeModel(opened.model);
  return { kind: 'model', ...description, warnings: [...opened.warnings, ...description.warnings] };
}

const figure = (value: number): string => (Number.isInteger(value) ? value.toLocaleString('en') : String(Number(value.toPrecision(6))));
const point = (values: readonly number[]): string => values.map((value) => Number(value.toPrecision(6))).join(',');

function table({ bounds, warnings = [], missingFiles = [], ...rest }: Description): string {
  const rows = Object.entries<string | number>(rest).map(([name, value]) => (
    [name.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`), typeof value === 'number' ? figure(value) : value]
  ));
  if (bounds) rows.push(['bounds', `${point(bounds.min)} to ${point(bounds.max)}`], ['size', bounds.max.map((high, axis) => point([high - bounds.min[axis]])).join(' x ')]);
  rows.push(...missingFiles.map((name) => ['missing', name]), ...warnings.map((warning) => ['warning', warning]));
  return rows.map(([name, value]) => name.padEnd(16) + value).join('\n');
}

export const command = defineCommand({
  introduction: "Usage: raystep info FILE [options]\n\nDescribes a model (in its own axes and units), a saved scene or an environment map.",
  flags: {},
  async run(files) {
    const description = await describe(oneFile(files));
    return { json: description, text: table(description) };
  },
});
