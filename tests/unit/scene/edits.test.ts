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
  changeSettings,
  changeTransform,
  duplicateObject,
  removeObject,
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
    for (const edit of [removeObject('gone'), duplicateObject('gone', ZERO, 0)]) expect(edit(scene)).toBe(scene);
  });

  it('give every added object an id and a name of its own, also after deletions', () => {
    const twice = addObject(ball)(addObject(ball)(scene));
    const { objects } = duplicateObject(twice.objects[2].id, vec3(1, 0, 0), 2)(removeObject('duck')(twice));
    expect(objects.map((object) => object.name)).toEqual(['Ball', 'Ball 2', 'Ball 3', 'Ball 4']);
    expect(new Set(objects.map((object) => object.id)).size).toBe(4);
    expect(objects[3].transform.position).toEqual(vec3(2, 0, 0));
  });
});
