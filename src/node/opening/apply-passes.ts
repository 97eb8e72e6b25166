// Lays the options for passes and light groups over a scene.
import type { AssetLoader } from '../../formats/opening/scene-assets.ts';
import type { Display, LightGroup, SceneDocument } from '../../scene/document.ts';
import { sparingLight } from '../../scene/editing/sparing-light.ts';
import { matcher } from '../../scene/glob.ts';
import { gatherLights, groupNamed, withGain } from '../../scene/lighting/light-groups.ts';
import { readPass, type PassChoice } from '../../scene/passes.ts';
import { UsageError } from '../errors.ts';
import type { PassOptions, RenderOptions } from '../options/options.ts';

type Options = PassOptions & Pick<RenderOptions, 'out' | 'resume'>;

/** Layers that were only saved are left out of a file that cannot hold them. */
export function choosePasses(saved: PassChoice, options: Options): PassChoice {
  const holdsLayers = /\.(exr|part|raystep)$/i.test(options.out ?? '');
  if (options.passes?.length && !holdsLayers)
    throw new UsageError('--passes writes layers, so --out must end in .exr or .part. For one pass, give --pass NAME.');
  const { pass = options.passes?.length ? undefined : saved.pass } = options;
  const single = readPass(pass) && pass;
  const { passes = single ? undefined : saved.passes } = options;
  if (single && passes?.length) throw new UsageError('Give --pass or --passes, not both.');
  return { pass: single, passes: holdsLayers && passes?.length ? passes : undefined };
}

export const withGains = (display: Display, { relight = [] }: PassOptions, groups: readonly string[]): Display =>
  relight.reduce((before, { group, ...gain }) => withGain(before, groupNamed(group, groups), gain), display);

async function groupsOf(document: SceneDocument, loader: AssetLoader): Promise<readonly LightGroup[]> {
  const [{ contentsOf }, { planGroups }] = await Promise.all([
    import('../../packing/contents.ts'),
    import('../../packing/lights/groups.ts'),
  ]);
  return planGroups(document, contentsOf(document, await loader.load(document))).list;
}

async function withLightGroups(base: SceneDocument, options: Options, loader: AssetLoader): Promise<SceneDocument> {
  let document = base;
  const lights = options.lightGroup ? (await groupsOf(base, loader)).flatMap((group) => group.lights) : [];
  for (const { pattern, name } of options.lightGroup ?? []) {
    const chosen = lights.filter(matcher(pattern));
    if (chosen.length === 0)
      throw new Error(`No light is called "${pattern}". There are: ${lights.slice(0, 20).join(', ') || 'none'}.`);
    document = gatherLights(chosen, name)(document);
  }
  if (!options.relight) return document;
  const names = (await groupsOf(document, loader)).map(({ name }) => name);
  return { ...document, display: withGains(document.display, options, names) };
}

export async function withPasses(base: SceneDocument, options: Options, loader: AssetLoader): Promise<SceneDocument> {
  const grouped = await withLightGroups(base, options, loader);
  if (!base.output && !options.pass && !options.passes) return grouped;
  const document = { ...grouped, output: { ...base.output, ...choosePasses(base.output ?? {}, options) } };
  // A part or a scene may be wanted for its picture yet.
  return options.resume || /\.(part|raystep)$/i.test(options.out ?? '') ? document : sparingLight(document);
}
