// Changes to a scene document. Each returns a new document that shares all it did not touch, which is how the packer
// sees what changed.
import { addScaled, type Vec3 } from '../../math/vector.ts';
import type { Lamp, ModelObject, SceneDocument, SceneObject, Transform } from '../document.ts';

export type Edit = (document: SceneDocument) => SceneDocument;

/** The groups of settings that a document has one each of. */
export type Settings = Pick<SceneDocument, 'camera' | 'environment' | 'background' | 'floor' | 'display' | 'sampling'>;

export function changeSettings<Group extends keyof Settings>(group: Group, change: Partial<Settings[Group]>): Edit {
  return (document) => ({ ...document, [group]: { ...document[group], ...change } });
}

export const findObject = (document: SceneDocument, id: string | undefined): SceneObject | undefined =>
  document.objects.find((object) => object.id === id);

export function changeObject(id: string, change: (object: SceneObject) => SceneObject): Edit {
  return (document) => {
    if (!findObject(document, id)) return document;
    return { ...document, objects: document.objects.map((object) => (object.id === id ? change(object) : object)) };
  };
}

export const changeModel = (id: string, change: (model: ModelObject) => Partial<ModelObject>): Edit =>
  changeObject(id, (object) => (object.kind === 'model' ? { ...object, ...change(object) } : object));

export const changeLamp = (id: string, change: Partial<Lamp>): Edit =>
  changeObject(id, (object) =>
    object.kind === 'light' ? { ...object, light: { ...object.light, ...change } } : object,
  );

export const changeTransform = (id: string, change: Partial<Transform>): Edit =>
  changeObject(id, (object) => ({ ...object, transform: { ...object.transform, ...change } }));

/** "Sphere", then "Sphere 2", "Sphere 3" and so on. */
export function unusedName(wanted: string, taken: readonly string[]): string {
  const stem = wanted.replace(/ \d+$/, '');
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${stem} ${count}`;
  return name;
}

export function unusedId(document: SceneDocument): string {
  let count = document.objects.length + 1;
  while (findObject(document, `object-${count}`)) count++;
  return `object-${count}`;
}

/** The object goes last in the list, under an id and a name that no other has. */
export function addObject(object: SceneObject): Edit {
  return (document) => {
    const name = unusedName(
      object.name,
      document.objects.map((other) => other.name),
    );
    return { ...document, objects: [...document.objects, { ...object, id: unusedId(document), name }] };
  };
}

/** The copy stands `distance` away along `direction`, where it can be seen. */
export function duplicateObject(id: string, direction: Vec3, distance: number): Edit {
  return (document) => {
    const original = findObject(document, id);
    if (!original) return document;
    const position = addScaled(original.transform.position, direction, distance);
    return addObject({ ...original, transform: { ...original.transform, position } })(document);
  };
}

export function removeObject(id: string): Edit {
  return (document) =>
    findObject(document, id)
      ? { ...document, objects: document.objects.filter((object) => object.id !== id) }
      : document;
}
