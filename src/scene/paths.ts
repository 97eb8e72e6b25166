// Lasting names for a model's parts, lights and materials, such as /Car/Wheel~2/Rubber. Edits refer to these, so they
// outlive a revision of the file. One rule serves every format:
// - A path has a step for each named node above the thing. A thing with no name at all is a Part, Light or Material.
// - Of siblings with one name, the second ends in ~2, and so on in the file's order. A / or ~ in a name becomes _.
// - Where a node holds several things, or has more below it, each takes a further step: for a part, its material.
// So no thing's path begins another's, and whatever does begin one stands for a group.
import { kept } from '../math/kept.ts';
import type { Model, NodeTree, Part } from './model.ts';

/** One copy of a part, or a light, whose `copy` is 0. */
export interface Instance {
  readonly index: number;
  readonly copy: number;
}

/** Something that hangs on the tree once or many times. */
interface Hung {
  readonly name: string;
  readonly count: number;
  /** Without them, each copy stands at the top under its own name. */
  readonly nodes: ArrayLike<number> | undefined;
  /** What tells it from the others on its node. */
  readonly detail: string;
}

/** The parent of the nodes at the top of a tree. */
export const TOP = -1;

const plain = (name: string): string => name.trim().replace(/[/~]/g, '_');
const numbered = (name: string, ordinal: number): string => (ordinal > 1 ? `${name}~${ordinal}` : name);

/** Which copy of a part its `placement`th placement shows. A pose that hides some copies renumbers no other. */
export const copyAt = ({ shown }: Pick<Part, 'shown'>, placement: number): number => shown?.[placement] ?? placement;

/** Holds a few numbers for each instance, and spells a path out only when asked. */
export class Paths {
  readonly #things: readonly Hung[];
  readonly #tree: NodeTree;
  /** Instances are counted through all the things. This is where each thing's begin. */
  readonly #starts: number[] = [0];
  /** The steps of all paths, as a tree. Step 0 is its root. */
  readonly #names: string[] = [''];
  readonly #parents: number[] = [0];
  readonly #ordinals: number[] = [1];
  /** For the last step of a path its instance, and for any other -1. */
  readonly #instances: number[] = [-1];
  readonly #lastSteps: Int32Array;
  /** The children of each step, as a linked list that starts with the youngest and ends with 0. */
  readonly #youngest: number[] = [0];
  readonly #elders: number[] = [0];
  readonly #lookups = new Map<number, Map<string, number[]>>();

  constructor(things: readonly Hung[], noun: string, tree: NodeTree = { names: [], parents: [] }) {
    this.#things = things;
    this.#tree = tree;
    for (const { count } of things) this.#starts.push(this.#starts.at(-1)! + count);
    this.#lastSteps = new Int32Array(this.#starts.at(-1)!);

    const { names, parents } = tree;
    const [held, leadsOn] = [new Int32Array(names.length), new Uint8Array(names.length)];
    for (const { nodes = [] } of things) for (let i = 0; i < nodes.length; i++) held[nodes[i]]++;
    for (let node = names.length - 1; node >= 0; node--)
      if (parents[node] !== TOP && (held[node] > 0 || leadsOn[node])) leadsOn[parents[node]] = 1;
    const steps = new Int32Array(names.length);
    for (let node = 0; node < names.length; node++) {
      const above = steps[parents[node]] ?? 0;
      const name = held[node] > 0 ? plain(names[node]) || noun : leadsOn[node] ? plain(names[node]) : '';
      steps[node] = name ? this.#addStep(name, above) : above;
    }

    things.forEach(({ name, count, nodes, detail }, index) => {
      const ownName = plain(nodes ? detail : name) || noun;
      for (let copy = 0; copy < count; copy++) {
        const node = nodes?.[copy] ?? TOP;
        const step = held[node] === 1 && !leadsOn[node] ? steps[node] : this.#addStep(ownName, steps[node] ?? 0);
        this.#lastSteps[this.#starts[index] + copy] = step;
        this.#instances[step] = this.#starts[index] + copy;
      }
    });
    this.#youngest.forEach((youngest, step) => {
      if (this.#elders[youngest] === 0) return;
      for (const namesakes of this.#childrenByName(step).values())
        namesakes.forEach((child, i) => (this.#ordinals[child] = i + 1));
    });
  }

  pathOf(index: number, copy = 0): string {
    let path = '';
    for (let step = this.#lastSteps[this.#starts[index] + copy]; step > 0; step = this.#parents[step])
      path = `/${numbered(this.#names[step], this.#ordinals[step])}${path}`;
    return path;
  }

  /** As the file has it, to show to the user. It need not be unique. */
  nameOf(index: number, copy = 0): string {
    const { name, nodes } = this.#things[index];
    return this.#tree.names[nodes?.[copy] ?? TOP] || name;
  }

  *all(): Generator<Instance> {
    for (const [index, { count }] of this.#things.entries())
      for (let copy = 0; copy < count; copy++) yield { index, copy };
  }

  /** What lies at a path or below it. */
  find(path: string): Instance[] {
    let start = 0;
    for (const text of path.split('/').filter(Boolean)) {
      const [name, ordinal = '1'] = text.split('~');
      if (!this.#lookups.has(start)) this.#lookups.set(start, this.#childrenByName(start));
      const next = this.#lookups.get(start)?.get(name)?.[Number(ordinal) - 1];
      if (next === undefined) return [];
      start = next;
    }
    const found: Instance[] = [];
    for (const pending = [start]; pending.length > 0;) {
      const step = pending.pop()!;
      if (this.#instances[step] >= 0) found.push(this.#instanceAt(this.#instances[step]));
      for (let child = this.#youngest[step]; child > 0; child = this.#elders[child]) pending.push(child);
    }
    return found;
  }

  #addStep(name: string, parent: number): number {
    const step = this.#names.push(name) - 1;
    this.#parents.push(parent);
    this.#ordinals.push(1);
    this.#instances.push(-1);
    this.#youngest.push(0);
    this.#elders.push(this.#youngest[parent]);
    this.#youngest[parent] = step;
    return step;
  }

  #childrenByName(step: number): Map<string, number[]> {
    const children = new Map<string, number[]>();
    for (let child = this.#youngest[step]; child > 0; child = this.#elders[child])
      kept(children, this.#names[child], () => []).push(child);
    for (const namesakes of children.values()) namesakes.reverse();
    return children;
  }

  #instanceAt(number: number): Instance {
    let index = 0;
    for (let end = this.#things.length; end - index > 1;) {
      const middle = (index + end) >> 1;
      if (this.#starts[middle] <= number) index = middle;
      else end = middle;
    }
    return { index, copy: number - this.#starts[index] };
  }
}

export interface ModelPaths {
  readonly parts: Paths;
  readonly lights: Paths;
  /** By index. Materials have no tree, so each path is one step with no slash. */
  readonly materials: readonly string[];
}

const known = new WeakMap<object, ModelPaths>();

/** The same for every pose of a model. Give it the one at rest, and it is worked out only once. */
export function pathsOf(model: Pick<Model, 'parts' | 'materials' | 'lights' | 'tree'>): ModelPaths {
  return kept(known, model, () => {
    const { tree } = model;
    const parts = model.parts.map(({ name, material, mounts, placements, nodes }) => ({
      name,
      nodes,
      count: (mounts ?? placements).length,
      detail: model.materials[material].name,
    }));
    const lights = model.lights.map(({ name, node }) => ({
      name,
      nodes: node === undefined ? undefined : [node],
      count: 1,
      detail: name,
    }));
    const counts = new Map<string, number>();
    const materials = model.materials.map((material) => {
      const name = plain(material.name) || 'Material';
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return numbered(name, counts.get(name)!);
    });
    let partPaths: Paths | undefined;
    return {
      get parts() {
        return (partPaths ??= new Paths(parts, 'Part', tree));
      },
      lights: new Paths(lights, 'Light', lights.length > 0 ? tree : undefined),
      materials,
    };
  });
}
