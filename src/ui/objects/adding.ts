// Adds shapes, lights and models to the open scene, and selects them.
import { viewBasis } from '../../camera/viewport.ts';
import { centerOf, isEmpty, union } from '../../math/bounds.ts';
import { IDENTITY } from '../../math/matrix.ts';
import { addScaled, combine, distance, dot, mix, negate, ONE, splat, vec3, type Vec3 } from '../../math/vector.ts';
import {
  NO_TRANSFORM,
  type Lamp,
  type ModelObject,
  type SceneObject,
  type Shape,
  type Transform,
} from '../../scene/document.ts';
import { addObject, changeSettings, unusedId } from '../../scene/editing/edits.ts';
import { hasArea } from '../../scene/lighting/lamps.ts';
import { DEFAULT_FACTORS } from '../../scene/material.ts';
import { planesOf, sectionObject } from '../../scene/editing/sections.ts';
import { aimedAt } from '../../scene/editing/transforming.ts';
import { viewHeight } from '../stage/projection.ts';
import { stageAspect } from '../stage/stage-view.ts';
import { liveView } from '../state/renderer.ts';
import { edit, endGesture, objects, scene, settings } from '../state/scene.ts';
import { select } from '../state/selection.ts';
import { KINDS } from './kinds.ts';
import { comfortableSize, freeSpot } from './placing.ts';
import { frameCamera } from '../../scene/views/framing.ts';
import { worldUnit } from '../parts/real-sizes.ts';

/** What a new light casts on the camera's target: enough to make a white surface nearly white. */
const IRRADIANCE = 2.5;

const named = (
  name: string,
  transform: Partial<Transform>,
): Pick<SceneObject, 'id' | 'name' | 'visible' | 'transform'> => ({
  id: '',
  name,
  visible: true,
  transform: { ...NO_TRANSFORM, ...transform },
});

function add(object: SceneObject): string {
  const id = unusedId(scene.value);
  endGesture();
  edit(`Add ${object.name}`, addObject(object));
  select(id);
  return id;
}

/** On the ground, for a thing of the given size. */
async function spotFor(size: number): Promise<Vec3> {
  await liveView().ready();
  const solid = objects.value.filter(
    (object) => object.visible && (object.kind === 'model' || object.kind === 'shape'),
  );
  return freeSpot(
    settings.camera.value,
    await Promise.all(solid.map((object) => liveView().boundsOf(object.id))),
    size,
    stageAspect.value,
  );
}

export async function addShape(shape: Shape): Promise<void> {
  const size = comfortableSize(settings.camera.value);
  const spot = await spotFor(size);
  const { shapeMesh } = await import('../../scene/meshes/shapes.ts');
  const underside = shapeMesh(shape).positions.reduce(
    (lowest, value, index) => (index % 3 === 1 ? Math.min(lowest, value) : lowest),
    0,
  );
  // A plane is lifted a little, or it would lie in the floor.
  const position = { ...spot, y: spot.y + size * Math.max(-underside, 0.01) };
  const material = { ...DEFAULT_FACTORS, baseColor: splat(0.7), roughness: 0.4 };
  add({ ...named(KINDS[shape].label, { position, scale: splat(size) }), kind: 'shape', shape, material });
}

/** Above and before the target, just inside the picture: on the left, or on the right for every second light. */
function lampPosition(): Vec3 {
  const camera = settings.camera.value;
  const { bn, vn } = viewBasis(camera);
  const side = objects.value.filter(({ kind }) => kind === 'light').length % 2 === 0 ? -1 : 1;
  const reach = 0.27 * viewHeight(camera);
  return combine(
    bn,
    vn,
    mix(camera.target, camera.eye, 0.3),
    vec3(side * reach * Math.min(stageAspect.value, 1.5), reach, 1),
  );
}

/** The intensity that lights the camera's target well from `position`. */
export function fittingIntensity(type: Lamp['type'], position: Vec3): number {
  return type === 'directional'
    ? IRRADIANCE
    : Number((IRRADIANCE * (distance(position, settings.camera.value.target) || 1) ** 2).toPrecision(2));
}

export const fittingLampSize = (): Vec3 => splat(2 * comfortableSize(settings.camera.value));

export function addLight(type: Lamp['type'], profile?: Lamp['profile']): void {
  const { target } = settings.camera.value;
  const position = lampPosition();
  const light = {
    type,
    color: ONE,
    intensity: fittingIntensity(type, position),
    innerAngle: 25,
    outerAngle: 40,
    ...(profile && { profile }),
  };
  const placed = named(KINDS[type].label, {
    position,
    rotation: aimedAt(position, target),
    ...(hasArea(type) && { scale: fittingLampSize() }),
  });
  add({ ...placed, kind: 'light', light: hasArea(type) ? { ...light, hiddenFromCamera: true } : light });
}

/**
 * Through the middle of the scene. It takes away the half that is towards the camera, along the nearest axis that is
 * not cut yet.
 */
export async function addSection(): Promise<void> {
  const { bounds } = await liveView().ready();
  const camera = settings.camera.value;
  const center = isEmpty(bounds) ? camera.target : centerOf(bounds);
  const { tn } = viewBasis(camera);
  const isCut = (axis: Vec3): boolean => planesOf(scene.value).some(({ normal }) => Math.abs(dot(normal, axis)) > 0.9);
  const merit = (axis: Vec3): number => Math.abs(dot(axis, tn)) - Number(isCut(axis));
  const [axis] = [IDENTITY.z, IDENTITY.x, IDENTITY.y].sort((a, b) => merit(b) - merit(a));
  const normal = dot(axis, tn) > 0 ? negate(axis) : axis;
  add(sectionObject({ normal, offset: dot(normal, center) }, center));
}

/**
 * Beside a model that states its unit, one that does so too has its true size. Any other keeps its numbers, unless it
 * would then be a speck or fill the view. `size` is its longest side. Returns its id.
 */
export async function addModel(
  object: ModelObject,
  size: number,
  metersPerUnit: number | undefined,
  overtaken: AbortSignal,
): Promise<string> {
  const { bounds } = await liveView().ready();
  const comfortable = 2 * comfortableSize(settings.camera.value);
  const own = size || comfortable;
  const fits = (side: number): boolean => side > comfortable / 8 && side < comfortable * 2;
  const unit = worldUnit('if stated');
  const factor =
    unit && metersPerUnit ? metersPerUnit / unit : fits(own) ? 1 : Number((comfortable / own).toPrecision(2));
  const side = own * factor;
  // One that is too large for the view stands beside the rest, and the camera steps back.
  const isLarge = side >= comfortable * 2 && !isEmpty(bounds);
  const position = isLarge
    ? { ...centerOf(bounds), x: bounds.max.x + 0.6 * side, y: bounds.min.y }
    : await spotFor(side);
  overtaken.throwIfAborted();
  const id = add({ ...object, transform: { ...NO_TRANSFORM, position, scale: splat(factor) } });
  if (isLarge) {
    const corner = (x: number, y: number): Vec3 => addScaled(position, vec3(x, y, x), side);
    const all = union(bounds, { min: corner(-0.5, 0), max: corner(0.5, 1) });
    edit(`Add ${object.name}`, changeSettings('camera', frameCamera(settings.camera.value, all, stageAspect.value)));
  }
  return id;
}
