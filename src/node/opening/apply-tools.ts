// What the options `section`, `variant`, `ground` and `view` do to a scene.
import { InputError, quoted } from '../../formats/errors.ts';
import { transformPoint, transformVector, type Affine } from '../../math/matrix.ts';
import { dot, scale } from '../../math/vector.ts';
import type { SceneAssets } from '../../scene/persistence/assets.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { addObject, changeSettings } from '../../scene/editing/edits.ts';
import { standOnGround } from '../../scene/lighting/ground.ts';
import { sectionObject, type Plane } from '../../scene/editing/sections.ts';
import { goToView } from '../../scene/views/views.ts';
import { UsageError } from '../errors.ts';
import type { ToolOptions } from '../options/options.ts';
import { wearColorway } from '../../scene/editing/colorways.ts';

/** An exact name wins; then letter case does not count; then a number counts from 0. */
function findName(names: readonly string[], choice: string): string | undefined {
  const loose = (name: string): string => name.trim().toLowerCase();
  return (
    names.find((name) => name === choice) ??
    names.find((name) => loose(name) === loose(choice)) ??
    names.find((_, index) => String(index) === choice)
  );
}

function notAmong(kind: string, names: readonly string[], choice: string): InputError {
  const list = names.map((name, index) => `\n  ${index}: ${quoted(name)}`).join('');
  return new InputError(
    `There is no ${kind} ${quoted(choice)}. ${list ? `The ${kind}s are:${list}` : `This file has no ${kind}s.`}`,
  );
}

export function inView(document: SceneDocument, { view: choice }: ToolOptions): SceneDocument {
  if (choice === undefined) return document;
  const { views = [] } = document;
  const names = views.map(({ name }) => name);
  const view = views.find(({ name }) => name === findName(names, choice));
  if (!view) throw notAmong('view', names, choice);
  return goToView(view)(document);
}

export function inColorway(document: SceneDocument, choice: string): SceneDocument {
  const { colorways = [] } = document;
  const names = colorways.map(({ name }) => name);
  const colorway = colorways.find(({ name }) => name === findName(names, choice));
  if (!colorway) throw notAmong('colourway', names, choice);
  return wearColorway(colorway)(document);
}

/** Dresses each model that has the variant. */
export function inVariant(document: SceneDocument, assets: SceneAssets, choice: string): SceneDocument {
  const variantsOf = (object: SceneDocument['objects'][number]): readonly string[] =>
    (object.kind === 'model' && assets.model(object.source).variants) || [];
  const names = [...new Set(document.objects.flatMap(variantsOf))];
  const variant = findName(names, choice);
  if (variant === undefined) throw notAmong('variant', names, choice);
  return {
    ...document,
    objects: document.objects.map((object) => (variantsOf(object).includes(variant) ? { ...object, variant } : object)),
  };
}

export function onGround(
  document: SceneDocument,
  { ground: height, groundRadius: radius }: ToolOptions,
): SceneDocument {
  if (height !== undefined) return standOnGround(height, radius)(document);
  if (radius === undefined) return document;
  const { ground } = document.environment;
  if (!ground) throw new UsageError('--ground-radius goes with --ground HEIGHT.');
  return changeSettings('environment', { ground: { ...ground, radius } })(document);
}

/** `fileToWorld` takes the plane's coordinates to the document's, and only turns and moves. */
export function withSection(document: SceneDocument, { normal, offset }: Plane, fileToWorld: Affine): SceneDocument {
  const point = transformPoint(fileToWorld, scale(normal, offset));
  const turned = transformVector(fileToWorld, normal);
  return addObject(sectionObject({ normal: turned, offset: dot(turned, point) }, point))(document);
}
