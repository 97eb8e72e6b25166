// Turns a model file into a scene as it is: upright, all in view, and lit. `opening.ts` builds on this.
import type { Camera } from '../../camera/camera.ts';
import { viewBasis } from '../../camera/viewport.ts';
import { centerOf, cornersOf, isEmpty, radiusOf, transformBounds, type Bounds } from '../../math/bounds.ts';
import { IDENTITY, multiply, translation, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { clamp, degrees } from '../../math/scalar.ts';
import { addScaled, distance, dot, negate, normalize, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { SceneAssets } from '../persistence/assets.ts';
import {
  EMPTY_DOCUMENT,
  NO_TRANSFORM,
  type Environment,
  type ModelObject,
  type ModelSource,
  type SceneDocument,
  type SceneObject,
} from '../document.ts';
import { frameCamera } from '../views/framing.ts';
import { summerAt, sunlitBy } from '../lighting/sun.ts';
import { meshBounds, modelBounds } from '../meshes/model-bounds.ts';
import type { Dome, Model, ModelCamera } from '../model.ts';
import { shownParts } from '../motion/posed-objects.ts';
import { hasOwnLight } from './own-light.ts';
import { placementOf } from '../editing/placement.ts';
import { shapeMesh } from '../meshes/shapes.ts';
import { NEW_SCENE_LIGHT } from '../lighting/lighting-presets.ts';

const UP = vec3(0, 1, 0);
const ABOVE_AND_TO_ONE_SIDE: Camera = { ...EMPTY_DOCUMENT.camera, eye: vec3(0.55, 0.45, 1), target: ZERO };

export interface StagingOptions {
  /** The scene's and the object's name; by default the file's, without folder and extension. */
  readonly name?: string;
  /** The picture's width / height. */
  readonly aspect?: number;
  /** Overrides the format's custom. */
  readonly upAxis?: 'y' | 'z';
  /** Adds no floor and does not denoise. */
  readonly plain?: boolean;
}

export const uprightOf = (upAxis: Model['upAxis']): Affine => (upAxis === 'z' ? Z_UP_TO_Y_UP : IDENTITY);

/** The middle of a box's underside. */
export const footOf = (bounds: Bounds): Vec3 => (isEmpty(bounds) ? ZERO : { ...centerOf(bounds), y: bounds.min.y });

/** In the world, and tight. A light's or a section's box is a point. */
export function objectBounds(object: SceneObject, assets: Pick<SceneAssets, 'model'>): Bounds {
  const placement = placementOf(object);
  if (object.kind === 'light' || object.kind === 'section')
    return { min: placement.translation, max: placement.translation };
  if (object.kind === 'shape') return meshBounds(shapeMesh(object.shape), placement);
  return modelBounds({ parts: shownParts(object, assets.model(object.source)) }, placement);
}

/**
 * How far ahead to put the point to orbit around: level with the scene's centre if the camera faces it, else amid what
 * lies ahead.
 */
function sceneDepth(eye: Vec3, forward: Vec3, bounds: Bounds): number {
  if (isEmpty(bounds)) return 1;
  const depthOf = (point: Vec3): number => dot(sub(point, eye), forward);
  const center = centerOf(bounds);
  if (depthOf(center) > Math.max(distance(center, eye) / 2, radiusOf(bounds) / 1000)) return depthOf(center);
  const farthest = Math.max(...cornersOf(bounds).map(depthOf));
  return farthest > radiusOf(bounds) / 1000 ? farthest / 2 : radiusOf(bounds) || 1;
}

function fileCamera(camera: ModelCamera, modelPlacement: Affine, bounds: Bounds): Camera {
  const { y, z, translation: eye } = multiply(modelPlacement, camera.placement);
  const { tn, bn, vn } = viewBasis({ eye: ZERO, target: normalize(negate(z)), up: y });
  // A camera that is not rolled gives the same picture with the world's up, about which it orbits as people expect.
  const up = Math.abs(bn.y) < 1e-6 && vn.y > 1e-2 ? UP : vn;
  const depth = sceneDepth(eye, tn, bounds);
  const { projection, shift, aspect = 0, near = 0, aperture = 0, focusDistance = 0 } = camera;
  // Exporters write 0, or worse, for what they do not know.
  const view = {
    eye,
    up,
    projection,
    aperture,
    focusDistance,
    ...(shift && { shift }),
    ...(aspect > 0.05 && aspect < 20 && { aspect }),
    ...(near > 0 && near < 1e18 && { near }),
  };
  if (camera.projection === 'perspective')
    return { ...view, target: addScaled(eye, tn, depth), fov: degrees(camera.yfov) };
  // The height is 2 range tan(fov / 2). Holding the range to these multiples of it keeps the angle between 1 and 127
  // degrees.
  const range = clamp(depth, camera.height / 4, 50 * camera.height);
  return { ...view, target: addScaled(eye, tn, range), fov: degrees(2 * Math.atan(camera.height / 2 / range)) };
}

function environmentOf(dome: Dome): Environment {
  if ('color' in dome) return { source: { kind: 'color', color: dome.color }, rotation: 0, strength: 1 };
  const { name, hash, rotation, strength } = dome;
  return { source: { kind: 'image', name, hash }, rotation, strength };
}

const baseName = (path: string): string => path.replace(/^.*[/\\]/, '').replace(/(?<=.)\.[^.]*$/, '');

/** `measured` is the box around the upright model, for a caller that has it already. */
export function documentForModel(
  model: Model,
  source: ModelSource,
  options: StagingOptions = {},
  measured?: Bounds,
): SceneDocument {
  const { name = baseName(source.entry), aspect = 1, upAxis = model.upAxis, plain = false } = options;
  const camera = model.cameras.at(0);
  const upright = measured ?? modelBounds(model, uprightOf(upAxis));
  const pivot = footOf(upright);
  // A file with a camera is a composed scene, and keeps its coordinates. Any other stands on the origin.
  const transform = { ...NO_TRANSFORM, position: camera ? pivot : ZERO };
  const object: ModelObject = {
    kind: 'model',
    id: 'model',
    name,
    visible: true,
    transform,
    source,
    upAxis,
    pivot,
    materials: {},
    hiddenParts: [],
    hiddenLights: [],
  };
  const bounds = transformBounds(translation(sub(transform.position, pivot)), upright);
  const inStudio = !model.dome && !hasOwnLight(model);
  const { environment, background, floor, display } = EMPTY_DOCUMENT;
  const staged: SceneDocument = {
    ...EMPTY_DOCUMENT,
    name,
    objects: [object],
    camera: camera
      ? fileCamera(camera, placementOf(object), bounds)
      : frameCamera(ABOVE_AND_TO_ONE_SIDE, bounds, aspect),
    environment: model.dome
      ? environmentOf(model.dome)
      : { ...environment, source: inStudio ? NEW_SCENE_LIGHT : { kind: 'none' } },
    background: { ...background, kind: inStudio ? 'color' : 'environment' },
    floor: { ...floor, kind: inStudio && !camera && !plain ? 'shadow' : 'none' },
    display: { ...display, denoise: !plain },
  };
  if (!model.location) return staged;
  return sunlitBy(summerAt(model.location))({ ...staged, background: { ...background, kind: 'environment' } });
}
