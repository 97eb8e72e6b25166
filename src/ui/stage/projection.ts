// Between points in the world and places on the stage, for what is drawn over the picture.
import type { Camera } from '../../camera/camera.ts';
import { verticalAngle, viewBasis } from '../../camera/viewport.ts';
import { radians } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import { addScaled, combine, distance, dot, mix, normalize, sub, vec2, vec3, type Vec2, type Vec3 } from '../../math/vector.ts';

export interface Line {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

/** Places are in CSS pixels from the top left. */
export interface Projection {
  /** Undefined behind the eye. */
  point(world: Vec3): Vec2 | undefined;
  /** The ends of the part that is in view, if any is. */
  segment(from: Vec3, to: Vec3): readonly [Vec2, Vec2] | undefined;
  /** The world length that one CSS pixel covers at a point's depth. */
  pixelSize(world: Vec3): number;
  lineOfSight(place: Vec2): Line;
}

/** The world height that the picture covers at the camera's target. */
export const viewHeight = (camera: Camera): number => 2 * Math.tan(radians(camera.fov) / 2) * (distance(camera.eye, camera.target) || 1);

export function projectionFor(camera: Camera, { width, height }: Size): Projection {
  const { tn, bn, vn } = viewBasis(camera);
  const step = (2 * Math.tan(verticalAngle(camera, width / height) / 2)) / height;
  const range = distance(camera.eye, camera.target) || 1;
  const near = range * 1e-4;
  const parallel = camera.projection === 'orthographic';

  function toView(world: Vec3): Vec3 {
    const offset = sub(world, camera.eye);
    return vec3(dot(offset, bn), dot(offset, vn), dot(offset, tn));
  }
  const sizeAt = (view: Vec3): number => step * (parallel ? range : view.z);
  const toStage = (view: Vec3): Vec2 => vec2(width / 2 + view.x / sizeAt(view), height / 2 - view.y / sizeAt(view));

  /** How far inside the near plane and each side a point is. The sides are twice as far out as the picture's edges. */
  function clearances(view: Vec3): number[] {
    const [across, up] = [width * sizeAt(view), height * sizeAt(view)];
    return [view.z - near, across - view.x, across + view.x, up - view.y, up + view.y];
  }

  return {
    point: (world) => (toView(world).z > near ? toStage(toView(world)) : undefined),
    pixelSize: (world) => sizeAt(toView(world)),
    segment(from, to) {
      const [a, b] = [toView(from), toView(to)];
      const atEnd = clearances(b);
      let [enter, leave] = [0, 1];
      for (const [plane, start] of clearances(a).entries()) {
        const end = atEnd[plane];
        if (start < 0 && end < 0) return undefined;
        if (start < 0) enter = Math.max(enter, start / (start - end));
        if (end < 0) leave = Math.min(leave, start / (start - end));
      }
      return enter < leave ? [toStage(mix(a, b, enter)), toStage(mix(a, b, leave))] : undefined;
    },
    lineOfSight({ x, y }) {
      const [right, up] = [(x - width / 2) * step, (height / 2 - y) * step];
      if (parallel) return { origin: addScaled(addScaled(camera.eye, bn, right * range), vn, up * range), direction: tn };
      return { origin: camera.eye, direction: normalize(combine(bn, vn, tn, vec3(right, up, 1))) };
    },
  };
}

/** SVG path data for the parts of some segments that are in view. */
export function pathOf(projection: Projection, segments: readonly (readonly [Vec3, Vec3])[]): string {
  return segments
    .map(([from, to]) => projection.segment(from, to))
    .map((ends) => (ends ? `M${ends[0].x} ${ends[0].y}L${ends[1].x} ${ends[1].y}` : ''))
    .join('');
}
