// The first step of a path: the camera ray, as a diagram, a formula and numbers. Each kind of camera has its own.
import type { VNode } from 'preact';
import { opticsOf } from '../../camera/viewport.ts';
import { addScaled, dot, sub, type Vec2, type Vec3 } from '../../math/vector.ts';
import { formatNumber } from '../controls/number-text.ts';
import type { Inspected } from './inspection.ts';
import { RayDiagram } from './ray-diagram.tsx';
import { MathName } from './symbols.tsx';

type Row = readonly [name: string, meaning: string, value: number | Vec2 | Vec3];

/** How r_ij follows from p_ij. In `lines`, what stands in braces is a name. */
interface Derivation {
  readonly lines: readonly string[];
  readonly rows: readonly Row[];
  readonly remark?: string;
}

const STEPPING = '{p_ij} = {p_1m} + {q_x} ({i} − 1 + {ξ_x}) + {q_y} ({j} − 1 + {ξ_y})';

function panoramic({ viewport: { tn, bn, vn }, path: { p } }: Inspected): Derivation {
  return {
    lines: [
      '{λ} = {p_ij} · {b_n}',
      '{φ} = {p_ij} · {v_n}',
      '{r_ij} = cos {φ} sin {λ} {b_n} + sin {φ} {v_n} + cos {φ} cos {λ} {t_n}',
    ],
    rows: [
      ['b_n', 'To the right', bn],
      ['v_n', 'Up', vn],
      ['t_n', 'Ahead', tn],
      ['λ', 'Longitude, in radians', dot(p, bn)],
      ['φ', 'Latitude, in radians', dot(p, vn)],
    ],
    remark: 'This camera sees all round: the steps are of longitude and latitude, not across a plane.',
  };
}

function derivationOf(inspected: Inspected): Derivation {
  const {
    camera,
    eye,
    viewport: { tn },
    path,
  } = inspected;
  if (camera.projection === 'panorama') return panoramic(inspected);
  const range = opticsOf(camera).depth;
  const isParallel = camera.projection === 'orthographic';
  const aim = isParallel ? 't_n' : 'p_ij';
  const flat: Derivation = isParallel
    ? {
        lines: ['{r_ij} = {t_n}'],
        rows: [['t_n', 'Ahead', tn]],
        remark: 'This camera is orthographic: the same steps move the ray’s start.',
      }
    : { lines: ['{r_ij} = {p_ij} / |{p_ij}|'], rows: [] };
  if (camera.aperture === 0) return flat;
  const middle = isParallel ? addScaled(eye, sub(path.p, tn), range) : eye;
  return {
    lines: [`{r_ij} = ({f} {${aim}} − {l}) / |{f} {${aim}} − {l}|`],
    rows: [
      ...flat.rows,
      ['f', 'The focus distance', camera.focusDistance || range],
      ['l', 'From the middle of the lens to the ray’s start', sub(path.steps[0].origin, middle)],
    ],
    remark: `${flat.remark ?? ''} The lens is open: the ray starts on it, and aims at the point in focus.`,
  };
}

/** A line breaks only before a plus sign. */
const Line = ({ text }: { readonly text: string }): VNode => (
  <>
    {text.split(/ (?=\+ (?!\{ξ))/).map((term) => (
      <>
        <span class="term">
          {term.split(/[{}]/).map((piece, index) => (index % 2 ? <MathName name={piece} /> : piece))}
        </span>{' '}
      </>
    ))}
    <br />
  </>
);

/** From the camera's axis to the middle of the picture, if those differ. */
function shiftOf({ camera, width, height, viewport: { tn, p1m, qx, qy } }: Inspected): Vec3 | undefined {
  if (camera.projection === 'panorama' || !(camera.level || camera.shift?.x || camera.shift?.y)) return undefined;
  return sub(addScaled(addScaled(p1m, qx, (width - 1) / 2), qy, (height - 1) / 2), tn);
}

const componentsOf = (value: Row[2]): number[] =>
  typeof value === 'number' ? [value] : [value.x, value.y, ...('z' in value ? [value.z] : [])];

export function CameraRay({ inspected }: { readonly inspected: Inspected }): VNode {
  const { eye, target, viewport, path, camera } = inspected;
  const { lines, rows, remark } = derivationOf(inspected);
  const shift = shiftOf(inspected);
  const vectors: readonly Row[] = [
    ['E', 'The eye', eye],
    ['T', 'The target', target],
    ...(shift ? [['h', 'The lens’s shift, which is part of p_1m', shift] as const] : []),
    ['p_1m', 'From the eye to the bottom left pixel', viewport.p1m],
    ['q_x', 'One pixel to the right', viewport.qx],
    ['q_y', 'One pixel up', viewport.qy],
    ['ξ', 'This sample’s place within the pixel', path.jitter],
    ['p_ij', 'From the eye to that place', path.p],
    ...rows,
    ['r_ij', 'The ray’s direction', path.r],
  ];
  return (
    <>
      {camera.projection === 'perspective' && <RayDiagram inspected={inspected} />}
      <p class="formula">
        {[STEPPING, ...lines].map((line) => (
          <Line key={line} text={line} />
        ))}
      </p>
      <table class="vectors figures" aria-label="The camera’s vectors">
        <tbody>
          {vectors.map(([name, meaning, value]) => (
            <tr key={name} title={meaning} data-vector={name}>
              <th scope="row">
                <MathName name={name} />
              </th>
              {componentsOf(value).map((component) => (
                <td data-value={component}>{formatNumber(component)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {shift && (
        <p class="hint">
          The lens is shifted: <MathName name="h" /> is added to <MathName name="p_1m" />, and nothing else changes.
        </p>
      )}
      {remark && <p class="hint">{remark}</p>}
    </>
  );
}
