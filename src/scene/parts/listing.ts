// Every copy of every part of a model, for choosing among them.
import { isEmpty, transformBounds } from '../../math/bounds.ts';
import { kept } from '../../math/kept.ts';
import { maxComponent, sub } from '../../math/vector.ts';
import { ownBox } from '../meshes/model-bounds.ts';
import type { Mesh, Model } from '../model.ts';
import { pathsOf, type Instance } from '../paths.ts';
import { nextCorner } from '../topology/edges.ts';
import { restPlacement } from './bodies.ts';
import { materialPaths, type ModelNames } from './references.ts';
import { longestSideOf } from './units.ts';

export interface PartEntry extends Instance {
  readonly path: string;
  readonly name: string;
  /** Its longest side, in the file's units. */
  readonly size: number;
  /** Parts of the same shape share this number. */
  readonly shape: number;
}

export interface PartList extends ModelNames {
  readonly parts: readonly PartEntry[];
}

/** Files often repeat a mesh in place of instancing it. Such copies have as many triangles, and edges as long. */
function fingerprintOf({ positions: p, indices }: Mesh): string {
  let lengths = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    const [a, b] = [3 * indices[corner], 3 * indices[nextCorner(corner)]];
    lengths += Math.sqrt((p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2);
  }
  return `${indices.length} ${lengths.toPrecision(4)}`;
}

const lightPaths = (model: Model): string[] => model.lights.map((_, index) => pathsOf(model).lights.pathOf(index));

function list(model: Model): PartList {
  const { parts } = pathsOf(model);
  const [prints, numbers] = [new Map<Mesh, string>(), new Map<string, number>()];
  const shapes = model.parts.map(({ mesh }) =>
    kept(
      numbers,
      kept(prints, mesh, () => fingerprintOf(mesh)),
      () => numbers.size,
    ),
  );
  const entryOf = ({ index, copy }: Instance): PartEntry => {
    const box = transformBounds(restPlacement(model, { index, copy }), ownBox(model.parts[index].mesh));
    const size = isEmpty(box) ? 0 : maxComponent(sub(box.max, box.min));
    return {
      index,
      copy,
      path: parts.pathOf(index, copy),
      name: parts.nameOf(index, copy),
      size,
      shape: shapes[index],
    };
  };
  return { parts: Array.from(parts.all(), entryOf), materials: materialPaths(model), lights: lightPaths(model) };
}

const lists = new WeakMap<Model, PartList>();
export const listParts = (atRest: Model): PartList => kept(lists, atRest, () => list(atRest));

/** The model as one part, for when it has too many to list. */
export function listWhole(model: Model): PartList {
  const whole = { index: 0, copy: 0, path: '/', name: 'All parts', size: longestSideOf(model), shape: 0 };
  return { parts: [whole], materials: materialPaths(model), lights: lightPaths(model) };
}
