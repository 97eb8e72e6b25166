// The tree of an FBX file's models, and which of them are shown.
import { InputError, quoted } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { objectsOf, type FbxDocument, type FbxObject } from './objects.ts';
import type { Branch, Moment } from './transforms.ts';

const DEEPEST = 1000;

/** Parents come before their children. Of several levels of detail, only the finest is there. */
export function branchesOf(document: FbxDocument, reading: Reading): Branch[] {
  const models = objectsOf(document, 'Model');
  const parentOf = (model: FbxObject): FbxObject | undefined =>
    model.destinations.find(({ object, property }) => object.kind === 'Model' && property === undefined)?.object;
  const pending = models
    .filter((model) => !parentOf(model))
    .map((model) => ({ model, parent: undefined as Branch | undefined, depth: 0, isKept: true }));
  for (const branch of pending) {
    const { model, depth, isKept } = branch;
    if (depth > DEEPEST) throw new InputError(`its models are nested more than ${DEEPEST} deep`);
    const children = [...new Set(model.linked('Model'))].filter((child) => parentOf(child) === model);
    const hasLevels = model.subtype === 'LodGroup' && children.length > 1;
    if (hasLevels) reading.warn('Coarser levels of detail were left out.');
    children.forEach((child, i) =>
      pending.push({ model: child, parent: branch, depth: depth + 1, isKept: isKept && (i === 0 || !hasLevels) }),
    );
  }
  const reached = new Set(pending.map(({ model }) => model));
  const stray = models.find((model) => !reached.has(model));
  if (stray) throw new InputError(`its models form a cycle, at or above ${quoted(stray.name)}`);
  return pending.filter(({ isKept }) => isKept);
}

/** Every ancestor is asked, even after one says no, so that a take learns of all the curves that matter. */
export function isShown(branch: Branch, moment: Moment): boolean {
  let shown = true;
  for (
    let each: Branch | undefined = branch;
    each;
    each = each.model.number('Visibility Inheritance', 1) ? each.parent : undefined
  ) {
    if (moment.number(each.model, 'Visibility', 1) <= 0) shown = false;
  }
  return shown;
}
