// Skins and morphs as files give them, by a geometry's points, and how they apply to the vertices that were made from
// those.
import { kept } from '../../math/kept.ts';
import { IDENTITY, multiply } from '../../math/matrix.ts';
import type { Deformer, MorphTarget, Mount, Skin } from '../../scene/motion/motion.ts';
import { indexRange, NONE, type TracedMesh } from '../meshing/mesher.ts';

export interface Shape {
  /** At rest. */
  readonly weight: number;
  readonly points: ArrayLike<number>;
  /** Three numbers for each of `points`. */
  readonly offsets: ArrayLike<number>;
}

export interface Deformation {
  readonly shapes: readonly Shape[];
  /**
   * A point that follows no joint follows `fallback`. Joints' offsets start from the file's coordinates, as the
   * fallback's does.
   */
  readonly skin?: { readonly joints: readonly Mount[]; readonly fallback: Mount; readonly influences: Influences };
}

/** Past this many joints, a point keeps the strongest. */
const MOST_INFLUENCES = 16;

const FAINTEST = 1e-3;

/** Takes `size` numbers for each point of a cage to those for each point of its subdivided mesh. */
export type Carry = (values: Float32Array, size: number) => Float32Array;

export class Influences {
  readonly #byPoint = new Map<number, [joint: number, weight: number][]>();

  add(point: number, joint: number, weight: number): void {
    if (!(weight > 0)) return;
    const known = this.#byPoint.get(point);
    if (known) known.push([joint, weight]);
    else this.#byPoint.set(point, [[joint, weight]]);
  }

  /** For the points of a subdivided mesh, of whose cage's `count` points these are. */
  carried(carry: Carry, count: number): Influences {
    const byJoint = new Map<number, Float32Array>();
    for (const [point, all] of this.#byPoint)
      for (const [joint, weight] of all) kept(byJoint, joint, () => new Float32Array(count))[point] += weight;
    const carried = new Influences();
    for (const [joint, weights] of byJoint)
      carry(weights, 1).forEach((weight, point) => weight > FAINTEST && carried.add(point, joint, weight));
    return carried;
  }

  forVertices(points: Int32Array, fallback: number): Omit<Skin, 'joints'> {
    const most = points.reduce((count, point) => Math.max(count, this.#byPoint.get(point)?.length ?? 0), 1);
    const perVertex = Math.min(most, MOST_INFLUENCES);
    const indices = new (fallback < 2 ** 16 ? Uint16Array : Uint32Array)(perVertex * points.length);
    const weights = new Float32Array(indices.length);
    points.forEach((point, vertex) => {
      const all = this.#byPoint.get(point) ?? [[fallback, 1]];
      const strongest = all.length > perVertex ? all.toSorted((a, b) => b[1] - a[1]).slice(0, perVertex) : all;
      strongest.forEach(([joint, weight], i) => {
        indices[perVertex * vertex + i] = joint;
        weights[perVertex * vertex + i] = weight;
      });
    });
    return { perVertex, indices, weights };
  }
}

function targetsOf(shapes: readonly Shape[], points: Int32Array): MorphTarget[] {
  if (shapes.length === 0) return [];
  // The vertices of each point, as a linked list.
  const last = new Int32Array(points.reduce((most, point) => Math.max(most, point + 1), 0)).fill(NONE);
  const previous = points.map((point, vertex) => {
    const before = last[point];
    last[point] = vertex;
    return before;
  });
  return shapes.map(({ weight, points: moved, offsets }) => {
    const [vertices, positions]: number[][] = [[], []];
    for (let i = 0; i < Math.min(moved.length, offsets.length / 3); i++) {
      if (!offsets[3 * i] && !offsets[3 * i + 1] && !offsets[3 * i + 2]) continue;
      for (let vertex = last[moved[i]] ?? NONE; vertex !== NONE; vertex = previous[vertex]) {
        vertices.push(vertex);
        positions.push(offsets[3 * i], offsets[3 * i + 1], offsets[3 * i + 2]);
      }
    }
    return { weight, vertices: Uint32Array.from(vertices), positions: Float32Array.from(positions) };
  });
}

/** `origin` leads from the mesh's coordinates to the file's. */
export function deformerOf({ shapes, skin }: Deformation, { mesh, points }: TracedMesh, origin = IDENTITY): Deformer {
  const remount = ({ node, offset = IDENTITY }: Mount): Mount => ({ node, offset: multiply(offset, origin) });
  return {
    mesh,
    targets: targetsOf(shapes, points),
    bendsNormals: true,
    skin: skin && {
      joints: [...skin.joints, skin.fallback].map(remount),
      ...skin.influences.forVertices(points, skin.joints.length),
    },
  };
}

export function carriedDeformation({ shapes, skin }: Deformation, carry: Carry, count: number): Deformation {
  const carriedShape = ({ weight, points, offsets }: Shape): Shape => {
    const dense = new Float32Array(3 * count);
    for (let at = 0; at < Math.min(3 * points.length, offsets.length); at++)
      dense[3 * points[Math.floor(at / 3)] + (at % 3)] = offsets[at];
    const fine = carry(dense, 3);
    return { weight, offsets: fine, points: indexRange(fine.length / 3) };
  };
  return {
    shapes: shapes.map(carriedShape),
    skin: skin && { ...skin, influences: skin.influences.carried(carry, count) },
  };
}
