// One look for a set of scenes.
import type { SceneDocument } from '../document.ts';
import type { Edit } from '../editing/edits.ts';

/** Takes what suits a subject of any size. Lamps, fog and a panorama's ground are measured in the scene's own units. */
export const inStyleOf =
  ({ environment: { ground: _, ...environment }, background, floor, display, output }: SceneDocument): Edit =>
  (document) => ({ ...document, environment, background, floor, display, ...(output && { output }) });

/** The path that names all of a model. */
const ALL = '/';

export const withoutFileLights: Edit = (document) => ({
  ...document,
  objects: document.objects.map((object) => (object.kind === 'model' ? { ...object, hiddenLights: [ALL] } : object)),
});
