// The open scene and its undo history. Every change goes through `edit`.
import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { Camera } from '../../camera/camera.ts';
import { EMPTY_DOCUMENT, type SceneDocument } from '../../scene/document.ts';
import { changeSettings, type Edit, type Settings } from '../../scene/editing/edits.ts';
import * as History from '../../scene/editing/history.ts';
import { yielded } from '../../scene/opening/yielding.ts';
import type { FieldProps } from '../controls/fields.tsx';
import { dismiss, dismissPassing, notify } from '../notices/toasts.ts';
import { hasChanges, startSitting, type Sitting, type Source } from './sitting.ts';

interface Work {
  readonly document: SceneDocument;
  /** Shared by all the states since the scene was opened, so that undo does not forget a save. */
  readonly sitting: Sitting;
}

export const MOST_SAMPLES = 65_536;

/** Moves of the camera that are closer together than this are one step. */
const NAVIGATION_PAUSE_MS = 3000;
const UNDO_TOPIC = 'undo';

const startWith = (document: SceneDocument, source?: Source): Work => ({
  document,
  sitting: startSitting(document, source),
});

export const history = signal(History.startHistory(startWith(EMPTY_DOCUMENT)));
export const scene = computed(() => history.value.present.document);
export const sitting = computed(() => history.value.present.sitting);

const partOf = <Key extends keyof SceneDocument>(key: Key): ReadonlySignal<SceneDocument[Key]> =>
  computed(() => scene.value[key]);

// A panel that reads only its own part is not drawn again at every move of the camera.
export const sceneName = partOf('name');
export const colorways = partOf('colorways');
export const objects = partOf('objects');
export const settings: { readonly [Group in keyof Settings]: ReadonlySignal<Settings[Group]> } = {
  camera: partOf('camera'),
  environment: partOf('environment'),
  background: partOf('background'),
  floor: partOf('floor'),
  display: partOf('display'),
  sampling: partOf('sampling'),
};

/** Whether what is shown is kept nowhere else. */
const unsaved = computed(() => {
  const kept = sitting.value.kept.value;
  return kept.lost !== undefined || hasChanges(scene.value, kept);
});
export const saveState = computed(() => (unsaved.value ? 'Not saved' : sitting.value.kept.value.origin ? 'Saved' : ''));

let inGesture = false;
let lastNavigation = -Infinity;

/** Edits of one kind make one step until this is called, which it is at every new press of a pointer or key. */
export function endGesture(): void {
  inGesture = false;
}

function apply(label: string, change: Edit, continues: boolean): void {
  const { present } = history.value;
  const changed = change(present.document);
  if (changed === present.document) return;
  const document = yielded(present.document, changed);
  dismiss(UNDO_TOPIC);
  history.value = History.record(history.value, { ...present, document }, label, continues);
}

export function edit(label: string, change: Edit): void {
  apply(label, change, inGesture);
  inGesture = true;
}

export function editSettings<Group extends keyof Settings>(
  label: string,
  group: Group,
  change: Partial<Settings[Group]>,
): void {
  edit(label, changeSettings(group, change));
}

/** Binds a field to one setting. */
export function settingField<Group extends keyof Settings, Key extends keyof Settings[Group]>(
  group: Group,
  key: Key,
  label: string,
): FieldProps<Settings[Group][Key]> {
  const current: Settings[Group] = settings[group].value;
  return { label, value: current[key], onChange: (value) => editSettings(label, group, { ...current, [key]: value }) };
}

export function navigate(camera: Camera): void {
  apply('Move camera', changeSettings('camera', camera), performance.now() - lastNavigation < NAVIGATION_PAUSE_MS);
  lastNavigation = performance.now();
}

function travel(move: (from: History.History<Work>) => History.History<Work>): void {
  dismiss(UNDO_TOPIC);
  history.value = move(history.value);
}

export const undo = (): void => travel(History.undo);
export const redo = (): void => travel(History.redo);

/** For the step just made. The notice leaves at the next one, so its button never undoes anything else. */
export function offerUndo(title: string, details?: readonly string[]): void {
  notify({ title, details, topic: UNDO_TOPIC, actions: [{ label: 'Undo', run: undo }] });
}

export function startScene(document: SceneDocument, source: Source): void {
  history.value = History.startHistory(startWith(document, source));
}

/** Opening is a step like any other, so the scene that was open is one undo away. */
export function openScene(document: SceneDocument, source?: Source): void {
  const warning = unsaved.value ? [`“${sceneName.value}” was not saved. Undo brings it back.`] : [];
  dismissPassing();
  history.value = History.record(history.value, startWith(document, source), 'Open');
  offerUndo(`Opened “${document.name}”`, warning);
}
