// One material on a ball. This scene gives a swatch when it is rendered, and a material's file when it is saved.
import { splat, vec3, ZERO } from '../../math/vector.ts';
import { NEW_SCENE_LIGHT } from '../lighting/lighting-presets.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM, type SceneDocument, type ShapeObject } from '../document.ts';
import type { SceneMaterial } from './scene-material.ts';

/** In metres. The ball is seen close enough for fine grain to show, and from far enough for a few bricks to. */
function diameterFor({ pattern, mapping }: SceneMaterial): number {
  if (!pattern) return mapping?.size ?? 0.1;
  if (['wood', 'marble', 'bricks'].includes(pattern.kind)) return 1.5 * pattern.size;
  if (pattern.kind === 'tiles' || pattern.kind === 'stone') return 3.5 * pattern.size;
  return Math.min(
    Math.max(0.06, 8 * pattern.size),
    (pattern.kind === 'layers' || pattern.kind === 'weave' || pattern.kind === 'twill' ? 22 : 60) * pattern.size,
  );
}

export function materialBall(material: SceneMaterial): SceneDocument {
  const name = material.name ?? 'Material';
  const ball: ShapeObject = {
    kind: 'shape',
    id: 'ball',
    name,
    visible: true,
    shape: 'sphere',
    transform: NO_TRANSFORM,
    metersPerUnit: diameterFor(material),
    material,
  };
  return {
    ...EMPTY_DOCUMENT,
    name,
    objects: [ball],
    camera: { ...EMPTY_DOCUMENT.camera, eye: vec3(1.2, 1.3, 3.6), target: ZERO, fov: 16.5 },
    environment: { ...EMPTY_DOCUMENT.environment, source: NEW_SCENE_LIGHT },
    floor: { kind: 'solid', color: splat(0.45), roughness: 1 },
    display: { ...EMPTY_DOCUMENT.display, exposure: 0.3 },
    sampling: { ...EMPTY_DOCUMENT.sampling, caustics: false, suppressFireflies: true },
  };
}

/** Of a scene that is one shape alone. */
export function materialOfBall({ objects }: SceneDocument): SceneMaterial | undefined {
  const [only] = objects;
  return objects.length === 1 && only.kind === 'shape' ? { name: only.name, ...only.material } : undefined;
}
