// Which prims a final render shows, and how many those come to once every copy is counted.
import { kept } from '../../math/kept.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Prim } from './prim.ts';
import { shapeOf } from './shapes.ts';

/** Instances of instances can multiply without ever reaching a mesh. So many other prims count as one. */
const PRIMS_PER_INSTANCE = 8;

export const isNeverSeen = (prim: Prim): boolean =>
  ['proxy', 'guide'].includes(prim.text('purpose') ?? '') ||
  (prim.text('visibility') === 'invisible' && !prim.samples('visibility'));

export const isDrawable = ({ isDefined, type }: Prim): boolean =>
  isDefined && type !== 'Material' && type !== 'GeomSubset';

/** Counts before anything is expanded, since a few prims that refer to one another can stand for billions. */
export function checkSize(stage: Prim): void {
  for (const isCounted of [(prim: Prim) => prim.type === 'Mesh' || shapeOf(prim) !== undefined, undefined]) {
    const sizes = new Map<Prim | Prim['children'], number>();
    const below = ({ children }: Prim): number =>
      kept(sizes, children, () =>
        [...children.values()].filter(isDrawable).reduce((sum, child) => sum + sizeOf(child), 0),
      );
    const sizeOf = (prim: Prim): number => {
      if (isNeverSeen(prim)) return 0;
      if (prim.type !== 'PointInstancer') return Number(isCounted?.(prim) ?? true) + below(prim);
      if (!sizes.has(prim)) {
        // It may be a prototype of itself.
        sizes.set(prim, 0);
        const each = prim
          .targets('prototypes')
          .map((path) => stage.find(path))
          .map((found) => (found ? sizeOf(found) : 0));
        sizes.set(
          prim,
          Array.from(prim.numbers('protoIndices') ?? []).reduce((sum, index) => sum + (each[index] ?? 0), 0),
        );
      }
      return sizes.get(prim)!;
    };
    checkLimit('instances', Math.floor(below(stage) / (isCounted ? 1 : PRIMS_PER_INSTANCE)));
  }
}
