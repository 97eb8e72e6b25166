// A colour of light, as a chip and three numbers.
import type { VNode } from 'preact';
import { maxComponent, scale, type Vec3 } from '../../math/vector.ts';
import { formatColor } from '../controls/color-text.ts';
import { formatNumber } from '../controls/number-text.ts';

/** Light brighter than the screen keeps its hue. */
export function Chip({ color }: { readonly color: Vec3 }): VNode {
  return <span class="chip" style={{ background: formatColor(scale(color, 1 / Math.max(maxComponent(color), 1))) }} />;
}

export const formatVector = ({ x, y, z }: Vec3, digits = 3): string =>
  [x, y, z].map((value) => formatNumber(value, digits)).join(', ');

export function Radiance({ color, digits }: { readonly color: Vec3; readonly digits?: number }): VNode {
  return (
    <span data-color={[color.x, color.y, color.z].join()}>
      <Chip color={color} />
      {formatVector(color, digits)}
    </span>
  );
}
