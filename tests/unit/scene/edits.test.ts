// Edits of a scene document.
import { describe, expect, it } from 'vitest';
import { vec3, ZERO } from '../../../src/math/vector.ts';
import {
  EMPTY_DOCUMENT,
  NO_TRANSFORM,
  type ModelObject,
  type SceneDocument,
  type ShapeObject,
} from '../../../src/scene/document.ts';
import {
  addObject,
  changeMaterial,
  changeSettings,
  changeTransform,
  duplicateObject,
  removeObject,
  resetMaterial,
  showInModel,
} from '../../../src/scene/editing/edits.ts';
import { DEFAULT_FACTORS } from '../../../src/scene/material.ts';

const ball: ShapeObject = {
  kind: 'shape',
  id: 'ball',
  name: 'Ball',
  visible: true,
  transform: NO_TRANSFORM,
  shape: 'sphere',
  material: DEFAULT_FACTORS,
};
const duck: ModelObject = {
  kind: 'model',
  id: 'duck',
  name: 'Duck',
  visible: true,
  transform: NO_TRANSFORM,
  source: { entry: 'duck.glb', files: {} },
  upAxis: 'y',
  pivot: ZERO,
  materials: {},
  hiddenParts: [],
  hiddenLights: [],
};
const scene: SceneDocument = { ...EMPTY_DOCUMENT, objects: [ball, duck] };

describe('edits', () => {
  it('share all that they do not touch', () => {
    expect(changeSettings('display', { exposure: 1 })(scene).objects).toBe(scene.objects);
    const moved = changeTransform('duck', { position: vec3(1, 2, 3) })(scene);
    expect(moved.objects[0]).toBe(ball);
    expect(moved.environment).toBe(scene.environment);
    expect((moved.objects[1] as ModelObject).source).toBe(duck.source);
    expect(moved.objects[1].transform).toEqual({ ...NO_TRANSFORM, position: vec3(1, 2, 3) });
  });

  it('leave the document alone when the object is gone', () => {
    for (const edit of [
      removeObject('gone'),
      duplicateObject('gone', ZERO, 0),
      changeMaterial('gone', 0, { metallic: 1 }),
    ])
      expect(edit(scene)).toBe(scene);
  });

  it("gather changes to a model's material, and can drop them", () => {
    const changed = changeMaterial('duck', 2, { roughness: 0.2 })(changeMaterial('duck', 2, { metallic: 1 })(scene));
    expect((changed.objects[1] as ModelObject).materials).toEqual({ 2: { metallic: 1, roughness: 0.2 } });
    expect(resetMaterial('duck', 2)(changed)).toEqual(scene);
  });

  it("keep what only a model has out of a shape's material", () => {
    const changed = changeMaterial('ball', 0, { metallic: 1, untextured: true })(scene);
    expect((changed.objects[0] as ShapeObject).material).toEqual({ ...DEFAULT_FACTORS, metallic: 1 });
  });

  it('give every added object an id and a name of its own, also after deletions', () => {
    const twice = addObject(ball)(addObject(ball)(scene));
    const { objects } = duplicateObject(twice.objects[2].id, vec3(1, 0, 0), 2)(removeObject('duck')(twice));
    expect(objects.map((object) => object.name)).toEqual(['Ball', 'Ball 2', 'Ball 3', 'Ball 4']);
    expect(new Set(objects.map((object) => object.id)).size).toBe(4);
    expect(objects[3].transform.position).toEqual(vec3(2, 0, 0));
  });

  it('hide a part once, and show it again', () => {
    const hide = showInModel('duck', 'hiddenParts', 3, false);
    const hidden = hide(hide(scene));
    expect((hidden.objects[1] as ModelObject).hiddenParts).toEqual([3]);
    expect(showInModel('duck', 'hiddenParts', 3, true)(hidden)).toEqual(scene);
  });
});
