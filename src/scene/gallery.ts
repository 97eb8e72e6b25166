// The built-in scenes.
import { splat, vec3, ZERO, type Vec3 } from '../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument, type Shape, type ShapeObject } from './document.ts';
import { DEFAULT_FACTORS, type MaterialFactors } from './material.ts';

export interface GalleryScene {
  readonly id: string;
  readonly description: string;
  readonly document: SceneDocument;
}

function shape(name: string, kind: Shape, position: Vec3, size: Vec3, material: Partial<MaterialFactors>): ShapeObject {
  const transform = { position, rotation: ZERO, scale: size };
  return { kind: 'shape', id: name, name, visible: true, shape: kind, transform, material: { ...DEFAULT_FACTORS, ...material } };
}

const stillLife: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Still life',
  camera: { ...EMPTY_DOCUMENT.camera, eye: vec3(2, 1.6, 4), target: vec3(0, 0.5, 0), fov: 28 },
  objects: [
    shape('Gold knot', 'knot', vec3(0, 0.62, 0), splat(1.4), { baseColor: vec3(1, 0.77, 0.34), metallic: 1, roughness: 0.2 }),
    shape('Glass ball', 'sphere', vec3(1, 0.3, 0.4), splat(0.6), { transmission: 1, solid: true, roughness: 0 }),
    shape('Red ball', 'sphere', vec3(-0.8, 0.25, 0.7), splat(0.5), { baseColor: vec3(0.7, 0.06, 0.04), roughness: 0.2 }),
  ],
  floor: { ...EMPTY_DOCUMENT.floor, kind: 'solid' },
};

/** The first is the scene that the app starts with. */
export const GALLERY: readonly GalleryScene[] = [{ id: 'still-life', description: 'Gold, glass and glaze under softboxes', document: stillLife }];
