// Cameras that are kept with the scene, each under its own name.
import type { NamedView, SceneDocument } from '../document.ts';
import { unusedName, type Edit } from '../editing/edits.ts';

const changeViews =
  (change: (views: readonly NamedView[]) => readonly NamedView[]): Edit =>
  (document) => ({ ...document, views: change(document.views ?? []) });

const namesOf = (views: readonly NamedView[]): string[] => views.map(({ name }) => name);

const takenFrom = ({ camera, display: { exposure } }: SceneDocument): Omit<NamedView, 'name'> => ({ camera, exposure });

export const goToView =
  (view: NamedView): Edit =>
  (document) => ({
    ...document,
    camera: view.camera,
    display: { ...document.display, exposure: view.exposure ?? document.display.exposure },
  });

export const addView: Edit = (document) =>
  changeViews((views) => [
    ...views,
    { name: unusedName(`View ${views.length + 1}`, namesOf(views)), ...takenFrom(document) },
  ])(document);

export const renameView = (index: number, wanted: string): Edit =>
  changeViews((views) =>
    views.with(index, { ...views[index], name: unusedName(wanted, namesOf(views.toSpliced(index, 1))) }),
  );

/** Gives a view the present camera and exposure. */
export const updateView =
  (index: number): Edit =>
  (document) =>
    changeViews((views) => views.with(index, { name: views[index].name, ...takenFrom(document) }))(document);

export const removeView = (index: number): Edit => changeViews((views) => views.toSpliced(index, 1));

/** A file name for each view, without an extension. No two are alike, even where letter case does not count. */
export function fileStems(views: readonly Pick<NamedView, 'name'>[], safe: (name: string) => string): string[] {
  const stems: string[] = [];
  for (const { name } of views) {
    let stem = safe(name);
    for (let count = 2; stems.some((taken) => taken.toLowerCase() === stem.toLowerCase()); count++)
      stem = `${safe(name)} ${count}`;
    stems.push(stem);
  }
  return stems;
}
