// The first step of a path: the camera ray, as a diagram, a formula and numbers.
import type { VNode } from 'preact';
import type { Vec2, Vec3 } from '../../math/vector.ts';
import { formatNumber } from '../controls/number-text.ts';
import type { Inspected } from './inspection.ts';
import { RayDiagram } from './ray-diagram.tsx';
import { MathName } from './symbols.tsx';

const Step = ({ along, index }: { readonly along: 'x' | 'y'; readonly index: 'i' | 'j' }): VNode => (
  <span class="term">
    + <MathName name={`q_${along}`} /> (<MathName name={index} /> − 1 + <MathName name={`ξ_${along}`} />)
  </span>
);

const Formula = (): VNode => (
  <p class="formula">
    <MathName name="p_ij" /> = <MathName name="p_1m" /> <Step along="x" index="i" /> <Step along="y" index="j" />
    <br />
    <MathName name="r_ij" /> = <MathName name="p_ij" /> / |<MathName name="p_ij" />|
  </p>
);

export function CameraRay({ inspected }: { readonly inspected: Inspected }): VNode {
  const { eye, target, viewport, path, camera } = inspected;
  const vectors: readonly (readonly [name: string, meaning: string, value: Vec2 | Vec3])[] = [
    ['E', 'The eye', eye],
    ['T', 'The target', target],
    ['p_1m', 'From the eye to the bottom left pixel', viewport.p1m],
    ['q_x', 'One pixel to the right', viewport.qx],
    ['q_y', 'One pixel up', viewport.qy],
    ['ξ', 'This sample’s place within the pixel', path.jitter],
    ['p_ij', 'From the eye to that place', path.p],
    ['r_ij', 'The ray’s direction', path.r],
  ];
  return (
    <>
      <RayDiagram inspected={inspected} />
      <Formula />
      <table class="vectors figures" aria-label="The camera’s vectors">
        <tbody>
          {vectors.map(([name, meaning, value]) => (
            <tr key={name} title={meaning} data-vector={name}>
              <th scope="row">
                <MathName name={name} />
              </th>
              {[value.x, value.y, ...('z' in value ? [value.z] : [])].map((component) => (
                <td data-value={component}>{formatNumber(component)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {camera.projection === 'orthographic' && (
        <p class="hint">This camera is orthographic: the same steps move the ray’s start, and all rays are parallel.</p>
      )}
      {camera.aperture > 0 && (
        <p class="hint">The lens is open: the ray starts on it, beside E, and aims at the point in focus.</p>
      )}
    </>
  );
}
