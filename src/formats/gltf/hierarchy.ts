// A glTF's node tree as the nodes of a motion, which come after their parents and have one parent each.
import { fromColumnMajor } from '../../math/matrix.ts';
import { vec3, vec4 } from '../../math/vector.ts';
import { InputError } from '../errors.ts';
import type { Rig } from '../source/rig.ts';
import { itemAt, type GltfNode } from './schema.ts';

export function parentCounts(nodes: readonly GltfNode[]): number[] {
  const counts = nodes.map(() => 0);
  for (const child of nodes.flatMap((node) => node.children)) counts[child] = itemAt(counts, child, 'node') + 1;
  return counts;
}

export class Hierarchy {
  readonly rig: Rig;
  readonly #sources: readonly GltfNode[];
  /**
   * For each of the file's nodes, the motion's, by their parents. glTF allows a node only one parent, but some files
   * give it more.
   */
  readonly #copies: Map<number | undefined, number>[];

  /** Places every node, shown or not, for skins to find their joints by. Refuses a tree that loops. */
  constructor(sources: readonly GltfNode[], rig: Rig) {
    this.rig = rig;
    this.#sources = sources;
    this.#copies = sources.map(() => new Map());
    const waiting = parentCounts(sources);
    const ready = [...sources.keys()]
      .filter((index) => waiting[index] === 0)
      .map((source) => ({ source, index: this.place(source, undefined) }));
    for (const { source, index } of ready) {
      for (const child of sources[source].children)
        if (--waiting[child] === 0) ready.push({ source: child, index: this.place(child, index) });
    }
    if (ready.length < sources.length) {
      throw new InputError(`the nodes form a cycle, at or above node ${waiting.findIndex((count) => count > 0)}`);
    }
  }

  /** The motion's node for the file's `source`, under the motion's node `parent`. */
  place(source: number, parent: number | undefined): number {
    const copies = itemAt(this.#copies, source, 'node');
    if (copies.has(parent)) return copies.get(parent)!;
    const { matrix, translation: t, rotation: q, scale: s, extensions } = this.#sources[source];
    const local = {
      translation: vec3(t[0], t[1], t[2]),
      rotation: vec4(q[0], q[1], q[2], q[3]),
      scale: vec3(s[0], s[1], s[2]),
    };
    const node = {
      parent,
      ...local,
      matrix: matrix && fromColumnMajor(matrix),
      hidden: !extensions.KHR_node_visibility.visible,
    };
    const index = this.rig.add(node);
    copies.set(parent, index);
    return index;
  }

  copiesOf(source: number): number[] {
    return [...itemAt(this.#copies, source, 'node').values()];
  }
}
