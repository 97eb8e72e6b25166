// Applies a model object's edits to its parts. The copies of a part that were treated alike stay together, as a group.
import { kept } from '../../math/kept.ts';
import { determinant, type Affine } from '../../math/matrix.ts';
import { add, addScaled, ZERO, type Vec3 } from '../../math/vector.ts';
import type { ModelObject, Reference } from '../document.ts';
import type { Model, Part } from '../model.ts';
import { copyAt } from '../paths.ts';
import { bodiesOf } from './bodies.ts';
import { partsNamed } from './references.ts';

/** What edits make of a copy, apart from where it stands. */
interface Treatment {
  readonly hidden?: boolean;
  readonly inward?: 'shell' | 'outline';
  /** Indices into the object's assignments and labels. */
  readonly assignment?: number;
  readonly labels?: readonly number[];
  readonly edgeRadius?: number;
}

/** A part with only some of its copies. `shown` says which. */
export interface PartGroup extends Part, Treatment {
  readonly index: number;
}

type Edited = Treatment & { readonly offset?: Vec3 };

/** All that `groupsOf` reads of an object. Editing a material or moving a label does not change it. */
export const groupingOf = (object: ModelObject): unknown => [
  object.hiddenParts,
  object.shells,
  object.outlines,
  object.assignments?.map(({ parts }) => parts),
  object.labels?.map(({ part }) => part),
  object.parts,
  object.explode,
];

/** By part, and then by copy. */
function editsByCopy(object: ModelObject, atRest: Model): Map<number, Map<number, Edited>> {
  const edits = new Map<number, Map<number, Edited>>();
  const mark = (references: readonly Reference[] | undefined, change: Edited): void => {
    for (const { index, copy } of partsNamed(atRest, references)) {
      const copies = kept(edits, index, () => new Map<number, Edited>());
      copies.set(copy, { ...copies.get(copy), ...change });
    }
  };
  mark(object.hiddenParts, { hidden: true });
  mark(object.shells, { inward: 'shell' });
  mark(object.outlines, { inward: 'outline' });
  object.assignments?.forEach(({ parts }, assignment) => mark(parts, { assignment }));
  for (const [path, edit] of Object.entries(object.parts ?? {})) mark([path], edit);
  return edits;
}

/** A label lies on the whole body of the part that it names. */
function labelsByBody({ labels = [] }: ModelObject, atRest: Model): Map<number, number[]> {
  const byBody = new Map<number, number[]>();
  labels.forEach(({ part }, label) => {
    for (const id of new Set(partsNamed(atRest, [part]).map((instance) => bodiesOf(atRest).idOf(instance))))
      kept(byBody, id, () => []).push(label);
  });
  return byBody;
}

/** Hidden copies are left out. A part that no edit touches keeps its very list of placements. */
export function groupsOf(object: ModelObject, atRest: Model, posed: Pick<Model, 'parts'>): PartGroup[] {
  const { explode = 0 } = object;
  const [edits, labels] = [editsByCopy(object, atRest), labelsByBody(object, atRest)];
  return posed.parts.flatMap((part, index): PartGroup[] => {
    if (!edits.has(index) && explode === 0 && labels.size === 0) return [{ ...part, index }];
    const groups = new Map<string, PartGroup & { placements: Affine[]; shown: number[] }>();
    part.placements.forEach((placement, place) => {
      const copy = copyAt(part, place);
      const { offset = ZERO, ...own } = edits.get(index)?.get(copy) ?? {};
      if (own.hidden || determinant(placement) === 0) return;
      const treatment = labels.size > 0 ? { ...own, labels: labels.get(bodiesOf(atRest).idOf({ index, copy })) } : own;
      const shift = explode > 0 ? addScaled(offset, bodiesOf(atRest).outwardOf({ index, copy }), explode) : offset;
      const start = () => ({ ...part, ...treatment, index, placements: [], shown: [] });
      const group = kept(groups, JSON.stringify(treatment), start);
      group.placements.push({ ...placement, translation: add(placement.translation, shift) });
      group.shown.push(copy);
    });
    return [...groups.values()];
  });
}
