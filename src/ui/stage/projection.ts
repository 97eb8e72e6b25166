// Between points in the world and places on the stage, for what is drawn over the picture.
import type { Camera } from '../../camera/camera.ts';
import { cameraRays, opticsOf, verticalAngle } from '../../camera/viewport.ts';
import { cameraRay } from '../../kernels/camera.ts';
import { panoramicPixel } from '../../kernels/panoramic.ts';
import { radians } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import {
  addScaled,
  combine,
  distance,
  dot,
  mix,
  normalize,
  sub,
  vec2,
  vec3,
  type Vec2,
  type Vec3,
} from '../../math/vector.ts';

export interface Line {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

/** Places are in CSS pixels from the top left. */
export interface Projection {
  /** More than one where straight lines look curved. */
  readonly piecesPerLine: number;
  /** Undefined behind the eye. */
  point(world: Vec3): Vec2 | undefined;
  /** The ends of the part that is in view, if any is. */
  segment(from: Vec3, to: Vec3): readonly [Vec2, Vec2] | undefined;
  /** The world length that one CSS pixel covers at a point's depth. */
  pixelSize(world: Vec3): number;
  lineOfSight(place: Vec2): Line;
}

/** The world height that the picture covers at the camera's target. */
export const viewHeight = (camera: Camera): number =>
  2 * Math.tan(radians(camera.fov) / 2) * (distance(camera.eye, camera.target) || 1);

function panoramaProjection(camera: Camera, { width, height }: Size): Projection {
  const rays = cameraRays(camera, width, height);
  const point = (world: Vec3): Vec2 => {
    const { x, y } = panoramicPixel(rays, sub(world, camera.eye));
    return vec2(x + 0.5, height - 0.5 - y);
  };
  return {
    piecesPerLine: 8,
    point,
    pixelSize: (world) => (distance(world, camera.eye) * Math.PI) / height,
    // One that crosses the seam behind the camera is left out.
    segment: (from, to) => (Math.abs(point(from).x - point(to).x) < width / 2 ? [point(from), point(to)] : undefined),
    lineOfSight: ({ x, y }) => cameraRay(rays, x - 0.5, height - 0.5 - y, vec2(0, 0), vec2(0.5, 0.5)),
  };
}

export function projectionFor(camera: Camera, { width, height }: Size): Projection {
  if (camera.projection === 'panorama') return panoramaProjection(camera, { width, height });
  const { tn, bn, vn, rise, depth: range } = opticsOf(camera);
  const step = (2 * Math.tan(verticalAngle(camera, width / height) / 2)) / height;
  /** Where the camera's axis is on the stage. */
  const axis = vec2(width * (0.5 - (camera.shift?.x ?? 0)), height * (0.5 + (camera.shift?.y ?? 0)) + rise / step);
  const near = range * 1e-4;
  const parallel = camera.projection === 'orthographic';

  function toView(world: Vec3): Vec3 {
    const offset = sub(world, camera.eye);
    return vec3(dot(offset, bn), dot(offset, vn), dot(offset, tn));
  }
  const sizeAt = (view: Vec3): number => step * (parallel ? range : view.z);
  const toStage = (view: Vec3): Vec2 => vec2(axis.x + view.x / sizeAt(view), axis.y - view.y / sizeAt(view));

  /** How far inside the near plane and each side a point is. The sides are twice as far out as the picture's edges. */
  function clearances(view: Vec3): number[] {
    const [across, up] = [width * sizeAt(view), height * sizeAt(view)];
    const [x, y] = [view.x + (axis.x - width / 2) * sizeAt(view), view.y - (axis.y - height / 2) * sizeAt(view)];
    return [view.z - near, across - x, across + x, up - y, up + y];
  }

  return {
    piecesPerLine: 1,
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
      const [right, up] = [(x - axis.x) * step, (axis.y - y) * step];
      if (parallel)
        return { origin: addScaled(addScaled(camera.eye, bn, right * range), vn, up * range), direction: tn };
      return { origin: camera.eye, direction: normalize(combine(bn, vn, tn, vec3(right, up, 1))) };
    },
  };
}

/** SVG path data for the parts of some segments that are in view. */
export function pathOf(projection: Projection, segments: readonly (readonly [Vec3, Vec3])[]): string {
  const count = projection.piecesPerLine;
  return segments
    .flatMap(([from, to]) =>
      Array.from({ length: count }, (_, i) =>
        projection.segment(mix(from, to, i / count), mix(from, to, (i + 1) / count)),
      ),
    )
    .map((ends) => (ends ? `M${ends[0].x} ${ends[0].y}L${ends[1].x} ${ends[1].y}` : ''))
    .join('');
}
