// The filaments that a slicer's brush leaves on a triangle. They are written as hexadecimal digits, read from the last:
// a tree that halves edges.
import { mix, type Vec3 } from '../../math/vector.ts';

export type Corners = readonly [Vec3, Vec3, Vec3];

export interface Patch {
  readonly corners: Corners;
  /** Counts from 1; 0 is not painted. */
  readonly filament: number;
}

/** Edges would be below float32's precision long before this. */
const DEEPEST = 64;

/** In the order that they are written in. One halved edge lies opposite `a`, and two lie beside it. */
function piecesOf([a, b, c]: Corners, halvedEdges: number): Corners[] {
  const [ab, bc, ca] = [mix(a, b, 0.5), mix(b, c, 0.5), mix(c, a, 0.5)];
  if (halvedEdges === 1)
    return [
      [bc, c, a],
      [a, b, bc],
    ];
  return halvedEdges === 2
    ? [
        [b, c, ca],
        [ab, b, ca],
        [a, ab, ca],
      ]
    : [
        [ab, bc, ca],
        [bc, c, ca],
        [ab, b, bc],
        [a, ab, ca],
      ];
}

/** Undefined if the digits are damaged. */
export function patchesOf(triangle: Corners, digits: string): Patch[] | undefined {
  let left = digits.length;
  const next = (): number => parseInt(digits.charAt(--left), 16);
  const patches: Patch[] = [];

  // A digit's low two bits count the halved edges. Its high two give the corner that they are counted from, or else the
  // filament.
  const visit = (corners: Corners, depth: number): boolean => {
    const digit = next();
    const [halvedEdges, high] = [digit & 3, digit >> 2];
    if (Number.isNaN(digit) || depth > DEEPEST) return false;
    if (halvedEdges > 0) {
      const turned = [corners[high % 3], corners[(high + 1) % 3], corners[(high + 2) % 3]] as const;
      return piecesOf(turned, halvedEdges).every((piece) => visit(piece, depth + 1));
    }
    // From the third filament on, further digits are added until one is below 15.
    let filament = high;
    for (let more = high === 3 ? 15 : 0; more === 15; filament += more) more = next();
    patches.push({ corners, filament });
    return !Number.isNaN(filament);
  };
  return visit(triangle, 0) ? patches : undefined;
}
