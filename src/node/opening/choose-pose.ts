// What the options `clip` and `time` mean for a model, or for the models of a saved scene.
import { InputError, quoted } from '../../formats/errors.ts';
import type { SceneAssets } from '../../scene/persistence/assets.ts';
import type { Pose, SceneDocument } from '../../scene/document.ts';
import type { Model } from '../../scene/model.ts';
import { changePose } from '../../scene/motion/change-pose.ts';
import type { Clip } from '../../scene/motion/motion.ts';
import type { PoseOptions } from '../options/options.ts';

export const clipsOf = (model: Model): readonly Clip[] => model.motion?.clips ?? [];

export const describeClip = ({ name, duration }: Pick<Clip, 'name' | 'duration'>, index: number): string =>
  `${index}: ${quoted(name)}, ${Number(duration.toFixed(3))} s`;

/**
 * A name wins over an index that is spelled like it. Failing both, letter case does not count, nor the "Armature|" that
 * exporters put in front.
 */
function findClip(clips: readonly Clip[], choice: string): number | undefined {
  const loose = (name: string): string => name.trim().toLowerCase();
  const tests: ((clip: Clip, index: number) => boolean)[] = [
    ({ name }) => name === choice,
    (_, index) => String(index) === choice.trim(),
    ({ name }) => loose(name) === loose(choice),
    ({ name }) => loose(name.replace(/^.*\|/, '')) === loose(choice),
  ];
  return tests.map((test) => clips.findIndex(test)).find((index) => index >= 0);
}

function noSuchClip(models: readonly Model[], choice: string | undefined): InputError {
  const lines = [...new Set(models)].flatMap((model) =>
    clipsOf(model).map((clip, index) => `\n  ${describeClip(clip, index)}`),
  );
  return new InputError(
    lines.length > 0
      ? `There is no clip ${quoted(choice ?? '')}. The clips are:${lines.join('')}`
      : 'There are no clips: nothing in this file is animated.',
  );
}

/** A time alone is in the first clip. Undefined if the options ask for no pose. */
export function choosePose(model: Model, { clip: choice, time }: PoseOptions): Pose | undefined {
  if (choice === undefined && time === undefined) return undefined;
  const clip = findClip(clipsOf(model), choice ?? '0');
  if (clip === undefined) throw noSuchClip([model], choice);
  return { clip: choice === undefined ? 0 : clip, time: time ?? 0 };
}

/**
 * A clip poses each model that has it. A time alone is for those that have a pose already, or else for all that have
 * clips.
 */
export function poseScene(
  document: SceneDocument,
  assets: SceneAssets,
  { clip: choice, time }: PoseOptions,
): SceneDocument {
  if (choice === undefined && time === undefined) return document;
  const objects = document.objects.filter((object) => object.kind === 'model');
  const somePosed = objects.some(({ pose }) => pose);
  const edits = objects.flatMap(({ id, source, pose }) => {
    const model = assets.model(source);
    const unnamed = somePosed || clipsOf(model).length === 0 ? pose?.clip : 0;
    const clip = choice === undefined ? unnamed : findClip(clipsOf(model), choice);
    return clip === undefined ? [] : [changePose(id, { clip, time: time ?? 0 }, model)];
  });
  if (edits.length === 0)
    throw noSuchClip(
      objects.map(({ source }) => assets.model(source)),
      choice,
    );
  return edits.reduce((posed, edit) => edit(posed), document);
}
