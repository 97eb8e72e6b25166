// A model's list of parts, the ones that are selected, and edits to them.
import { computed, effect, signal } from '@preact/signals';
import { kept } from '../../math/kept.ts';
import type { Picked } from '../../render/live/page/live-view.ts';
import type { ModelObject, ModelSource, ShapeObject } from '../../scene/document.ts';
import { showInModel, type Target } from '../../scene/editing/dressing.ts';
import { changeObject, findObject, type Edit } from '../../scene/editing/edits.ts';
import type { PartEntry, PartList } from '../../scene/parts/listing.ts';
import { withPaths } from '../../scene/parts/references.ts';
import { liveView } from '../state/renderer.ts';
import { edit, endGesture, scene } from '../state/scene.ts';
import { select, selectedObject, selection } from '../state/selection.ts';

export type Dressable = ModelObject | ShapeObject;

const requests = new WeakMap<ModelSource, Promise<PartList>>();
const lists = new WeakMap<ModelSource, PartList>();
const arrivals = signal(0);

export function fetchParts({ source }: ModelObject): Promise<PartList> {
  async function fetch(): Promise<PartList> {
    try {
      const list = await liveView().dress('parts', source);
      lists.set(source, list);
      arrivals.value++;
      return list;
    } catch (error) {
      requests.delete(source);
      throw error;
    }
  }
  return kept(requests, source, fetch);
}

/** Undefined until it has been fetched, which selecting the model does. */
export const partsOf = ({ source }: ModelObject): PartList | undefined =>
  arrivals.value > 0 ? lists.get(source) : undefined;

effect(() => {
  const object = selectedObject.value;
  // A model that cannot be read has its own notice.
  if (object?.kind === 'model') fetchParts(object).catch(() => undefined);
});

const selectedList = computed(() =>
  selectedObject.value?.kind === 'model' ? partsOf(selectedObject.value) : undefined,
);

/** The selected parts of the selected model; or, if none is, all of them. */
export const chosenParts = computed((): readonly PartEntry[] => {
  const all = selectedList.value?.parts ?? [];
  const paths = new Set(selection.value?.parts);
  const some = all.filter(({ path }) => paths.has(path));
  return some.length > 0 ? some : all;
});

export const isWholeChosen = computed(() => chosenParts.value.length === (selectedList.value?.parts.length ?? 0));

export const targetOf = ({ id }: Dressable, parts = chosenParts.peek()): Target => ({
  id,
  parts: parts.map(({ path }) => path),
});

/** While it is on, a tap adds to the selection, as a click with Shift does. */
export const selectsSeveral = signal(false);
/** While it is on, the handles move the selected parts, and not the whole model. */
export const movesParts = signal(false);

/** With `adds`, the parts join the selection, or leave it if they are all in it. */
export function selectParts(id: string, paths: readonly string[], adds = false): void {
  const now = new Set(adds && selection.value?.id === id ? selection.value.parts : []);
  const leave = adds && paths.every((path) => now.has(path));
  for (const path of paths) now[leave ? 'delete' : 'add'](path);
  select(id, [...now]);
}

export interface PickedPart {
  readonly object: Dressable;
  readonly parts: readonly PartEntry[];
}

export async function partAt(picked: Picked | undefined): Promise<PickedPart | undefined> {
  const object = findObject(scene.value, picked?.owner?.objectId);
  if (object?.kind !== 'model') return object?.kind === 'shape' ? { object, parts: [] } : undefined;
  const { parts } = await fetchParts(object);
  const part = parts.find(({ index, copy }) => index === picked?.owner?.part && copy === picked.copy);
  return { object, parts: part ? [part] : parts };
}

/** The model as edits expect it, with each part named by its own path. */
export function named(object: ModelObject): ModelObject {
  const list = partsOf(object);
  return list ? withPaths(object, list) : object;
}

export function editNamed(label: string, id: string, change: Edit): void {
  const prepare = changeObject(id, (object) => (object.kind === 'model' ? named(object) : object));
  edit(label, (document) => change(prepare(document)));
}

/** For what a click or a file does at once, and is never part of a drag. */
export function stepNamed(label: string, id: string, change: Edit): void {
  endGesture();
  editNamed(label, id, change);
  endGesture();
}

/** Hides the chosen parts, or shows them if all are hidden. Returns false if they are the whole model. */
export function toggleChosen(model: ModelObject): boolean {
  if (isWholeChosen.value) return false;
  const [target, hidden] = [targetOf(model), new Set(named(model).hiddenParts)];
  const shows = target.parts.every((path) => hidden.has(path));
  stepNamed(shows ? 'Show' : 'Hide', model.id, showInModel(target, 'hiddenParts', shows));
  return true;
}
