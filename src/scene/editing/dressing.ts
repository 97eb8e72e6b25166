// Edits to what parts wear, and to where they stand. Each expects a model whose parts are named singly: see
// `withPaths`.
import { kept } from '../../math/kept.ts';
import type { Assignment, Label, ModelObject, PartEdit, ShapeObject } from '../document.ts';
import { layered, type MaterialEdit, type SceneMaterial } from '../materials/scene-material.ts';
import { changeModel, changeObject, type Edit } from './edits.ts';

/** Some parts of a model, by path. A shape is one part, whatever is listed. */
export interface Target {
  readonly id: string;
  readonly parts: readonly string[];
}

export const changeDressed = (
  id: string,
  change: (object: ModelObject | ShapeObject) => Partial<Pick<ShapeObject, 'labels' | 'edgeRadius' | 'metersPerUnit'>>,
): Edit =>
  changeObject(id, (object) =>
    object.kind === 'model' || object.kind === 'shape' ? { ...object, ...change(object) } : object,
  );

/** Each part is left in one assignment at most, and parts that wear the same share it. */
function reassigned(
  { assignments = [] }: ModelObject,
  parts: readonly string[],
  change: (worn: MaterialEdit | undefined) => MaterialEdit | undefined,
): Assignment[] {
  const worn = new Map<string, MaterialEdit | undefined>(
    assignments.flatMap((each) => each.parts.map((part) => [part, each.material] as const)),
  );
  const changed = new Map<MaterialEdit | undefined, MaterialEdit | undefined>();
  for (const part of new Set(parts))
    worn.set(
      part,
      kept(changed, worn.get(part), () => change(worn.get(part))),
    );
  const texts = new Map<MaterialEdit, string>();
  const merged = new Map<string, { parts: string[]; material: MaterialEdit }>();
  for (const [part, material] of worn) {
    const text = material && kept(texts, material, () => JSON.stringify(material));
    if (material && text) kept(merged, text, () => ({ parts: [], material })).parts.push(part);
  }
  return [...merged.values()];
}

/** Changes some fields, and leaves each part the rest of what it wears. */
export const editMaterial = ({ id, parts }: Target, change: MaterialEdit): Edit =>
  changeObject(id, (object) => {
    if (object.kind === 'model')
      return { ...object, assignments: reassigned(object, parts, (worn = {}) => ({ ...worn, ...change })) };
    const { untextured: _untextured, unpainted: _unpainted, ...fields } = change;
    return object.kind === 'shape' ? { ...object, material: layered(object.material, fields) } : object;
  });

/** In place of all that the parts wore. */
export const assignMaterial = ({ id, parts }: Target, material: SceneMaterial): Edit =>
  changeObject(id, (object) => {
    const whole = { ...material, untextured: true, unpainted: true };
    if (object.kind === 'model') return { ...object, assignments: reassigned(object, parts, () => whole) };
    return object.kind === 'shape' ? { ...object, material } : object;
  });

/** Returns parts to what their file says. `materials` are the paths of the file's materials that they wear. */
export const resetMaterial = ({ id, parts }: Target, materials: readonly string[]): Edit =>
  changeModel(id, (model) => ({
    assignments: reassigned(model, parts, () => undefined),
    materials: Object.fromEntries(Object.entries(model.materials).filter(([path]) => !materials.includes(path))),
  }));

export function showInModel({ id, parts }: Target, list: 'hiddenParts' | 'hiddenLights', visible: boolean): Edit {
  const named = new Set<unknown>(parts);
  return changeModel(id, (model) => {
    const others = model[list].filter((hidden) => !named.has(hidden));
    return { [list]: visible ? others : [...others, ...parts] };
  });
}

export const editParts = ({ id, parts }: Target, change: (edit: PartEdit) => PartEdit): Edit =>
  changeModel(id, (model) => {
    const edits = { ...model.parts };
    for (const path of parts) {
      edits[path] = change(edits[path] ?? {});
      if (Object.values(edits[path]).every((value) => value === undefined)) delete edits[path];
    }
    return { parts: edits };
  });

export const LABEL_FINISH = { rotation: 0, roughness: 0.35, metallic: 0 };

export const addLabel = (id: string, label: Label): Edit =>
  changeDressed(id, ({ labels = [] }) => ({ labels: [...labels, label] }));

export const changeLabel = (id: string, index: number, change: Partial<Label>): Edit =>
  changeDressed(id, ({ labels = [] }) => ({
    labels: labels.map((label, each) => (each === index ? { ...label, ...change } : label)),
  }));

export const removeLabel = (id: string, index: number): Edit =>
  changeDressed(id, ({ labels = [] }) => ({ labels: labels.toSpliced(index, 1) }));
