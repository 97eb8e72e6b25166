// Section planes, between the objects that a document holds and their equations.
import { compose } from '../../math/matrix.ts';
import { addScaled, dot, negate, ONE, ZERO, type Vec3 } from '../../math/vector.ts';
import type { SceneDocument, SectionObject } from '../document.ts';
import { aimedAt } from './transforming.ts';

/** It removes every point p with normal · p > offset. `normal` is a unit vector. */
export interface Plane {
  readonly normal: Vec3;
  readonly offset: number;
}

export const heightAbove = ({ normal, offset }: Plane, point: Vec3): number => dot(normal, point) - offset;

export function planeOf({ transform: { position, rotation } }: SectionObject): Plane {
  const normal = compose(ZERO, rotation, ONE).z;
  return { normal, offset: dot(normal, position) };
}

export const planesOf = ({ objects }: SceneDocument): Plane[] =>
  objects.flatMap((object) => (object.kind === 'section' && object.visible ? [planeOf(object)] : []));

/** The rotation of a section that removes the side which `normal` points to. */
export const facing = (normal: Vec3): Vec3 => aimedAt(ZERO, negate(normal));

/** Its handles are as near to `near` as the plane comes. */
export function sectionObject(plane: Plane, near: Vec3): SectionObject {
  const transform = {
    position: addScaled(near, plane.normal, -heightAbove(plane, near)),
    rotation: facing(plane.normal),
    scale: ONE,
  };
  return { kind: 'section', id: '', name: 'Section', visible: true, transform };
}
