// Where to put the camera for a model that has none, and the lamps that a dark room then needs.
import type { Camera } from '../../camera/camera.ts';
import { multiply } from '../../math/matrix.ts';
import { quantile, share } from '../../math/statistics.ts';
import { distance, ONE, ZERO, type Vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM, type LightObject } from '../document.ts';
import { frameShape } from '../views/framing.ts';
import { modelBounds } from '../meshes/model-bounds.ts';
import type { Probe } from '../survey/probe.ts';
import { findRooms, isShutIn, lampsFor, rangesAround, viewInside, type Rooms } from '../survey/rooms.ts';
import { bestSide, directionOf, USUAL_SIDE, type Side } from '../survey/sides.ts';
import type { Survey } from '../survey/survey.ts';

export type Lens = Partial<Pick<Camera, 'fov' | 'projection' | 'up'>>;

export interface FirstView {
  readonly camera: Camera;
  readonly side: Side;
  /** If the camera is in them. */
  readonly rooms?: Rooms;
}

/** A solid shows about a third of its detail from any side. One that shows less than this may have rooms in it. */
const LITTLE_DETAIL = 0.27;

/** The share of open sky below which a room gets lamps. */
export const ENOUGH_SKY = { toSeeBy: 0.15, forAnyLight: 0.005 };

export const lookingFrom = (side: Side, lens: Lens): Camera => ({
  ...EMPTY_DOCUMENT.camera,
  ...lens,
  eye: directionOf(side),
  target: ZERO,
});

export function firstView(survey: Survey, lens: Lens, aspect: number): FirstView {
  const { probe, subject, upright, lamps, shells, isBuilding } = survey;
  const known = shells.length + lamps.length > 0 ? findRooms(probe) : undefined;
  const side = bestSide(probe, aspect, lamps, known !== undefined);
  // One part with one look is a print or a casting, however hollow.
  const mayHaveRooms =
    subject.pieces.length > 1 ||
    subject.pieces.some(({ mesh, appearance }) => mesh.colors ?? appearance.textures.baseColor);
  const showsLittle = !isBuilding && side.detail < (known && shells.length > 0 ? LITTLE_DETAIL / 2 : LITTLE_DETAIL);
  const rooms =
    showsLittle && mayHaveRooms && lens.projection !== 'orthographic' ? (known ?? findRooms(probe)) : undefined;
  if (rooms && isShutIn(probe, rooms))
    return { camera: { ...viewInside(probe, rooms, aspect), ...lens }, side: USUAL_SIDE, rooms };
  return {
    camera: frameShape(
      lookingFrom(side, lens),
      (map) => modelBounds({ parts: subject.pieces }, multiply(map, upright)),
      aspect,
    ),
    side,
  };
}

/** None if the sky fills more than `enoughSky` of all that surrounds the eye. Their ids are the caller's to set. */
export function lampsAround(probe: Probe, eye: Vec3, enoughSky: number, known?: Rooms): LightObject[] {
  const ranges = rangesAround(probe, eye);
  if (share(ranges, (range) => range === Infinity) > enoughSky) return [];
  const rooms = known ?? findRooms(probe);
  const height = rooms?.height ?? quantile(ranges, 0.25);
  // The eye's own spot comes last, as light from there shows no shape.
  const own = { eye, ranges: [0], isRoofed: true };
  const spots = rooms?.spots.filter((spot) => distance(spot.eye, eye) < 8 * height) ?? [];
  return lampsFor(probe, [...spots, own], height).map(({ position, intensity }) => ({
    kind: 'light',
    id: '',
    name: 'Room lamp',
    visible: true,
    yieldsTo: 'lamps',
    transform: { ...NO_TRANSFORM, position },
    light: { type: 'point', color: ONE, intensity, innerAngle: 25, outerAngle: 40 },
  }));
}
