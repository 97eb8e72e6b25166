// The inspected path, drawn over the picture. It is held in world coordinates, so it stays in place while the camera
// moves.
import type { VNode } from 'preact';
import { add, addScaled, distance, maxComponent, scale, type Vec3 } from '../../math/vector.ts';
import type { ReplayedStep } from '../../render/replay.ts';
import { OutlinedPath } from '../stage/outlined-path.tsx';
import { pathOf, viewHeight } from '../stage/projection.ts';
import { projection } from '../stage/stage-view.ts';
import { settings } from '../state/scene.ts';
import { currentStep, inspected, type Inspected } from './inspection.ts';
import './inspector.css';

/** How far from E the viewport is drawn, as a share of the way to T. */
const VIEWPORT_DEPTH = 0.22;

function Node({
  at,
  label,
  class: kind,
  onClick,
}: {
  readonly at: Vec3;
  readonly label: string;
  readonly class: string;
  readonly onClick?: () => void;
}): VNode | null {
  const place = projection.value.point(at);
  if (!place) return null;
  return (
    <g class={`node ${kind}`} transform={`translate(${place.x} ${place.y})`} onClick={onClick}>
      <circle r="9" />
      <text>{label}</text>
    </g>
  );
}

/** Seen only from elsewhere: through its own lens, the camera is a point. */
function CameraMarks({
  shown: {
    eye,
    target,
    viewport: { p1m, qx, qy },
    width,
    height,
  },
}: {
  readonly shown: Inspected;
}): VNode | null {
  if (distance(settings.camera.value.eye, eye) < 0.02 * distance(eye, target)) return null;
  const corner = (i: number, j: number): Vec3 =>
    add(eye, scale(addScaled(addScaled(p1m, qx, i - 0.5), qy, j - 0.5), VIEWPORT_DEPTH * distance(eye, target)));
  const corners = [corner(0, 0), corner(width, 0), corner(width, height), corner(0, height)];
  const edges = corners.flatMap((each, index): [Vec3, Vec3][] => [
    [eye, each],
    [each, corners[(index + 1) % 4]],
  ]);
  return (
    <>
      <OutlinedPath class="frustum" d={pathOf(projection.value, edges)} />
      <OutlinedPath class="frustum dashed" d={pathOf(projection.value, [[eye, target]])} />
      <Node at={target} label="T" class="camera" />
      <Node at={eye} label="E" class="camera" onClick={() => (currentStep.value = 0)} />
    </>
  );
}

interface RayProps {
  readonly step: ReplayedStep;
  readonly end: Vec3;
  readonly reach: number;
  readonly current: boolean;
}

function RayMarks({ step: { origin, hit, light, caustic }, end, reach, current }: RayProps): VNode {
  const view = projection.value;
  const caught = maxComponent(caustic) > 0 && view.point(end);
  // Lines to every light sample would hide the path, so those that added nothing show only at their own step.
  const toLight =
    hit &&
    light &&
    (current || maxComponent(light.contribution) > 0) &&
    addScaled(hit.position, light.direction, Number.isFinite(light.distance) ? light.distance : reach);
  return (
    <>
      {caught && <circle class="caustic" cx={caught.x} cy={caught.y} r="15" />}
      {toLight && (
        <OutlinedPath
          class={light.shadowed ? 'shadowed dashed' : 'to-light dashed'}
          d={pathOf(view, [[end, toLight]])}
        />
      )}
      <OutlinedPath class={current ? 'ray current' : 'ray'} d={pathOf(view, [[origin, end]])} />
    </>
  );
}

export function PathMarks(): VNode | null {
  const shown = inspected.value;
  if (!shown) return null;
  const { steps } = shown.path;
  const now = currentStep.value;
  // A ray that leaves the scene is drawn just long enough to show its direction.
  const reach = 0.35 * viewHeight(shown.camera);
  const ends = steps.map(
    ({ hit, origin, direction }, index) =>
      hit?.position ?? addScaled(origin, direction, index === 0 ? distance(shown.eye, shown.target) : reach),
  );
  // At the camera's step the whole path shows; after it, the rays still to come are faint.
  const stateOf = (index: number): string => (now > 0 && index >= now ? 'ahead' : index === now - 1 ? 'current' : '');
  const nodes = steps.map((step, index) => (
    <Node
      key={index}
      at={ends[index]}
      label={String(index + 1)}
      class={`${stateOf(index)} ${step.hit ? (step.particle ? 'particle' : '') : 'escape'}`}
      onClick={() => (currentStep.value = index + 1)}
    />
  ));
  // Early and current nodes are drawn last, on top.
  const order = [...steps.keys()].sort((a, b) => Number(a === now - 1) - Number(b === now - 1) || b - a);
  return (
    <g class="path-marks">
      {steps.map((step, index) => (
        <g key={index} class={stateOf(index)}>
          <RayMarks step={step} end={ends[index]} reach={reach} current={index === now - 1} />
        </g>
      ))}
      <CameraMarks shown={shown} />
      {order.map((index) => nodes[index])}
    </g>
  );
}
