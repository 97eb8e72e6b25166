// What the options `angle`, `margin`, `style` and `sun` do to a scene.
import { InputError } from '../../formats/errors.ts';
import type { AssetLoader } from '../../formats/opening/scene-assets.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { sunlitBy } from '../../scene/lighting/sun.ts';
import { inStyleOf } from '../../scene/opening/style.ts';
import { seenFrom } from '../../scene/views/framing.ts';
import { UsageError } from '../errors.ts';
import type { SceneOptions } from '../options/options.ts';
import { pictureSize } from './adjust-scene.ts';
import { openPath } from './open-path.ts';

export const asksToFrame = ({ angle, margin }: SceneOptions): boolean => (angle ?? margin) !== undefined;

export function checkCatalogOptions(options: SceneOptions): void {
  if (asksToFrame(options) && (options.eye ?? options.target))
    throw new UsageError('--angle and --margin place the camera, so they go with neither --eye nor --target.');
  if (options.sun && options.env !== undefined) throw new UsageError('Give --sun or --env, not both.');
}

/** The scene's files are added to `store`. */
export async function styled(
  document: SceneDocument,
  path: string,
  store: Map<string, Uint8Array>,
): Promise<SceneDocument> {
  const opened = await openPath(path);
  if (opened.kind !== 'scene') throw new InputError(`--style takes a .raystep scene, and ${path} is a ${opened.kind}.`);
  for (const [hash, bytes] of opened.assets) store.set(hash, bytes);
  return inStyleOf(opened.document)(document);
}

export function inSun(document: SceneDocument, { sun, north }: SceneOptions): SceneDocument {
  if ((sun ?? north) === undefined) return document;
  const { source } = document.environment;
  const own = source.kind === 'sky' ? source.place : undefined;
  const { latitude = own?.latitude, longitude = own?.longitude, ...when } = sun ?? own ?? {};
  if (latitude === undefined || longitude === undefined || !('time' in when))
    throw new UsageError(`${sun ? 'The file names no place, so give' : '--north goes with'} --sun LAT,LON,TIME.`);
  return sunlitBy({ ...when, latitude, longitude, north: north ?? own?.north ?? 0 })(document);
}

export async function reframed(
  document: SceneDocument,
  options: SceneOptions,
  loader: AssetLoader,
): Promise<SceneDocument> {
  const { closeView } = await import('../../scene/views/scene-views.ts');
  const { aspect: _, ...lens } = document.camera;
  const turned = { ...document, camera: options.angle ? seenFrom(lens, options.angle) : lens };
  const { width, height } = pictureSize(options, turned);
  const camera = closeView(turned, await loader.load(document), undefined, width / height, options.margin);
  const { shift, focusDistance = 0, aperture = camera.aperture } = options;
  return { ...document, camera: { ...camera, ...(shift && { shift }), focusDistance, aperture } };
}
