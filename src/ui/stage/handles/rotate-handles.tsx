// The rings that turn the selected object about its middle, one for each of the world's axes.
import type { VNode } from 'preact';
import { frameAround, toWorld } from '../../../math/frame.ts';
import { IDENTITY } from '../../../math/matrix.ts';
import { degrees, radians } from '../../../math/scalar.ts';
import { addScaled, cross, dot, normalize, sub, vec3, type Vec3 } from '../../../math/vector.ts';
import { turnedAbout } from '../../../scene/editing/transforming.ts';
import { pointOnPlane } from '../drag-geometry.ts';
import { pathOf } from '../projection.ts';
import { projection } from '../stage-view.ts';
import { AXES, Handle, REACH, type Grab, type HandlesProps, type Pointer } from './handle.tsx';

const STEP_DEGREES = 15;
const SIDES = 48;
/**
 * A ring whose axis has a smaller cosine than this with the line of sight is seen too nearly edge-on to be followed
 * round.
 */
const EDGE_ON = 0.3;

/** How far round `axis` the pointer is, in radians from anywhere. */
function angleMeter(
  center: Vec3,
  axis: Vec3,
  radius: number,
  toCenter: Vec3,
): (pointer: Pointer) => number | undefined {
  const edgeOn = Math.abs(dot(toCenter, axis)) < EDGE_ON;
  const { tangent, bitangent } = frameAround(axis);
  return ({ sight }) => {
    const point = pointOnPlane(sight, center, edgeOn ? toCenter : axis);
    const offset = point && sub(point, center);
    // Edge-on, it rolls like a wheel whose near side is pushed.
    return (
      offset &&
      (edgeOn
        ? dot(offset, normalize(cross(toCenter, axis))) / radius
        : Math.atan2(dot(offset, bitangent), dot(offset, tangent)))
    );
  };
}

export function RotateHandles({ object, center, onDrag }: HandlesProps): VNode | null {
  const view = projection.value;
  const place = view.point(center);
  if (!place) return null;
  const radius = REACH * view.pixelSize(center);
  const toCenter = view.lineOfSight(place).direction;

  const turn =
    (axis: Vec3): Grab =>
    (start) => {
      const angleOf = angleMeter(center, axis, radius, toCenter);
      let last = angleOf(start);
      let total = 0;
      return (now) => {
        const angle = angleOf(now);
        if (angle === undefined) return undefined;
        const step = angle - (last ?? angle);
        total += Math.atan2(Math.sin(step), Math.cos(step));
        last = angle;
        const turned = now.snap(degrees(total), STEP_DEGREES);
        return {
          change: turnedAbout(object.transform, center, axis, radians(turned)),
          readout: `${Math.round(turned)}°`,
        };
      };
    };

  /** The far side is left out, where it would cross the other rings. */
  function nearSide(axis: Vec3): string {
    const spoke = (side: number): Vec3 =>
      toWorld(
        frameAround(axis),
        vec3(Math.cos((2 * Math.PI * side) / SIDES), Math.sin((2 * Math.PI * side) / SIDES), 0),
      );
    const sides = Array.from({ length: SIDES }, (_, side) => side).filter(
      (side) => dot(spoke(side + 0.5), toCenter) < EDGE_ON,
    );
    return pathOf(
      view,
      sides.map((side) => [addScaled(center, spoke(side), radius), addScaled(center, spoke(side + 1), radius)]),
    );
  }

  return (
    <>
      {AXES.map((axis) => {
        const d = nearSide(IDENTITY[axis]);
        return (
          <Handle
            key={axis}
            class={`ring-handle along-${axis}`}
            title={`Turn about ${axis.toUpperCase()}`}
            grab={turn(IDENTITY[axis])}
            onDrag={onDrag}
          >
            <path class="reach" d={d} />
            <path class="halo" d={d} />
            <path class="stroke" d={d} />
          </Handle>
        );
      })}
    </>
  );
}
