// A prim where it is shown. Copies share their prims, so only the way that led to one tells its path and ancestors.
import { sharedColor } from '../source/material.ts';
import { numbersAt } from './transforms.ts';
import type { Prim } from './prim.ts';

export interface Lineage {
  readonly prim: Prim;
  readonly path: string;
  readonly parent?: Lineage;
  /** For an instancer: the copy that is being made, and the sizes of the primvars that were asked of it. */
  readonly copy?: { readonly index: number; readonly asked: Map<string, number> };
}

export function nearest<Found>(
  lineage: Lineage | undefined,
  read: (prim: Prim) => Found | undefined,
): Found | undefined {
  return lineage && (read(lineage.prim) ?? nearest(lineage.parent, read));
}

/** One copy's `size` numbers of an instancer's primvar, if it has some for each. */
export function copyPrimvar(instancer: Prim, name: string, size: number, copy: number): number[] | undefined {
  const [values, indices] = [instancer.numbers(`primvars:${name}`), instancer.numbers(`primvars:${name}:indices`)];
  const count = instancer.numbers('protoIndices')?.length ?? 0;
  if (!values || (indices ? indices.length : values.length / size) < count) return undefined;
  const stride = !indices && values.length === (size + 1) * count ? size + 1 : size;
  const exact = numbersAt(values, stride, indices?.[copy] ?? copy)?.slice(0, size);
  return exact && sharedColor(exact, values.length / stride);
}

/** The one value of a primvar that a prim gets from its ancestors. */
export function inheritedPrimvar({ parent }: Lineage, name: string, size: number): number[] | undefined {
  if (!parent) return undefined;
  const { prim, copy } = parent;
  copy?.asked.set(name, size);
  const values = prim.numbers(`primvars:${name}`);
  const own = values?.length === size ? numbersAt(values, size) : copy && copyPrimvar(prim, name, size, copy.index);
  return own ?? inheritedPrimvar(parent, name, size);
}
