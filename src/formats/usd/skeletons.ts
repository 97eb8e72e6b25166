// UsdSkel: a skeleton's joints as nodes, and the skin and blend shapes of a mesh that is bound to it.
import { kept } from '../../math/kept.ts';
import { fromColumnMajor, IDENTITY, invert, multiply, type Affine } from '../../math/matrix.ts';
import { Influences, type Deformation } from '../source/deformation.ts';
import type { Reading } from '../reading/reading.ts';
import type { Frame } from '../source/rig.ts';
import type { Samples } from './layer.ts';
import { nearest, type Lineage } from './lineage.ts';
import type { Prim } from './prim.ts';
import { Timeline } from './timeline.ts';
import { frameOf, nodeOf, numbersAt, unitQuaternion, type Step } from './transforms.ts';

interface Skeleton {
  readonly animation: Prim | undefined;
  /** In the skeleton's own order. */
  readonly joints: readonly { readonly name: string; readonly node: number; readonly inverseBind: Affine }[];
}

/** A SkelRoot where it is placed. Each instance of one has skeletons of its own. */
export interface SkelRoot {
  readonly prim: Prim;
  readonly frame: Frame;
  readonly skeletons: Map<string, Skeleton | undefined>;
}

export interface Deforming extends Deformation {
  /** Samples of all of the animation's weights, and which of them each shape has. */
  readonly weights?: { readonly samples: Samples; readonly indices: readonly number[] };
}

function matrixAt(prim: Prim | undefined, name: string, index: number): Affine | undefined {
  const numbers = numbersAt(prim?.value(name), 16, index);
  return numbers && fromColumnMajor(numbers);
}

function stepsOf(animation: Prim, joint: number): Step[] {
  const step = (property: Step['property'], name: string, numbersOf: Step['numbersOf']): Step => ({
    property,
    numbersOf,
    rest: animation.value(name),
    samples: animation.samples(name),
  });
  return [
    step('translation', 'translations', (value) => numbersAt(value, 3, joint)),
    step('rotation', 'rotations', (value) => unitQuaternion(value, joint)),
    step('scale', 'scales', (value) => numbersAt(value, 3, joint)),
  ];
}

export class Skeletons {
  readonly #world: SkelRoot;
  readonly #timeline: Timeline;
  readonly #reading: Reading;

  constructor(world: SkelRoot, timeline: Timeline, reading: Reading) {
    this.#world = world;
    this.#timeline = timeline;
    this.#reading = reading;
  }

  /** Undefined for a mesh that is not bound. */
  deformation(lineage: Lineage, frame: Frame, root: SkelRoot): Deforming | undefined {
    const path = nearest(lineage, (prim) => prim.targets('skel:skeleton').at(0));
    const skeleton =
      path === undefined
        ? undefined
        : kept(root.skeletons, path, () => this.#skeleton(path, root, this.#animationOf(lineage)));
    if (!skeleton) return undefined;
    const deforming = { ...this.#shapes(lineage.prim, skeleton.animation), skin: this.#skin(lineage, frame, skeleton) };
    return deforming.skin || deforming.shapes.length > 0 ? deforming : undefined;
  }

  #animationOf(lineage: Lineage): Prim | undefined {
    return this.#world.prim.find(nearest(lineage, (prim) => prim.targets('skel:animationSource').at(0)));
  }

  #skeleton(path: string, root: SkelRoot, outerAnimation: Prim | undefined): Skeleton | undefined {
    const start = path.startsWith(`${root.prim.contentPath}/`) ? root : this.#world;
    let [lineage, frame]: [Lineage, Frame] = [{ prim: start.prim, path }, start.frame];
    for (const name of path.slice(start.prim.contentPath.length + 1).split('/')) {
      const prim = lineage.prim.children.get(name);
      if (!prim) return undefined;
      [lineage, frame] = [
        { prim, path, parent: lineage },
        frameOf(prim, frame, () => this.#world.frame, this.#timeline),
      ];
    }

    const { prim } = lineage;
    const animation = this.#animationOf(lineage) ?? outerAnimation;
    const animated = new Map(animation?.texts('joints').map((name, index) => [name, index]));
    const made = new Map<string, { frame: Frame; inverseBind: Affine }>();
    const joints = prim.texts('joints').map((name, index) => {
      const ancestors = name.split('/').map((_, up, names) => names.slice(0, -up - 1).join('/'));
      const parent = ancestors.map((each) => made.get(each)).find(Boolean) ?? { frame, inverseBind: IDENTITY };
      const bind = matrixAt(prim, 'bindTransforms', index) ?? IDENTITY;
      const rest = matrixAt(prim, 'restTransforms', index) ?? multiply(parent.inverseBind, bind);
      const joint = this.#joint(
        parent.frame,
        rest,
        animation && animated.has(name) ? stepsOf(animation, animated.get(name)!) : [],
      );
      made.set(name, { frame: joint, inverseBind: invert(bind) });
      return { name, node: joint.mount.node, inverseBind: invert(bind) };
    });
    return { animation, joints };
  }

  /** An animation with no samples is a pose, which then stands in for the rest pose. */
  #joint(parent: Frame, rest: Affine, steps: readonly Step[]): Required<Frame> {
    const pose = steps.reduce(
      (node, { property, numbersOf, rest: value }) => ({ ...node, ...nodeOf(property, numbersOf(value)) }),
      {},
    );
    const moves = steps.some(({ samples }) => samples);
    const frame = this.#timeline.rig.addWithin(
      parent,
      moves || Object.keys(pose).length === 0 ? { ...pose, matrix: rest } : pose,
    );
    for (const { property, numbersOf, samples } of steps)
      if (samples) this.#timeline.track({ kind: 'node', index: frame.mount.node, property }, samples, numbersOf);
    return frame;
  }

  #skin(lineage: Lineage, frame: Frame, skeleton: Skeleton): Deformation['skin'] {
    const holder = nearest(lineage, (prim) => (prim.numbers('primvars:skel:jointIndices') ? prim : undefined));
    const [indices, weights] = ['Indices', 'Weights'].map((name) => holder?.numbers(`primvars:skel:joint${name}`));
    if (!holder || !indices?.length || !weights) return undefined;
    const order = nearest(lineage, (prim) =>
      prim.texts('skel:joints').length > 0 ? prim.texts('skel:joints') : undefined,
    );
    const own = order?.map((name) => skeleton.joints.findIndex((joint) => joint.name === name));
    const perPoint = Number(holder.propertyMetadata('primvars:skel:jointIndices', 'elementSize') ?? 1);
    const isRigid = indices.length === perPoint;

    const influences = new Influences();
    const points = (lineage.prim.numbers('points')?.length ?? 0) / 3;
    for (let point = 0; point < points; point++) {
      for (let at = isRigid ? 0 : perPoint * point, end = Math.min(at + perPoint, indices.length); at < end; at++) {
        const joint = own ? own[indices[at]] : indices[at];
        if (skeleton.joints[joint]) influences.add(point, joint, weights[at]);
      }
    }
    const bind = nearest(lineage, (prim) => matrixAt(prim, 'primvars:skel:geomBindTransform', 0)) ?? IDENTITY;
    const joints = skeleton.joints.map(({ node, inverseBind }) => ({ node, offset: multiply(inverseBind, bind) }));
    return { joints, influences, fallback: { node: this.#timeline.rig.nodeAt(frame) } };
  }

  #shapes(mesh: Prim, animation: Prim | undefined): Pick<Deforming, 'shapes' | 'weights'> {
    const targets = mesh.targets('skel:blendShapeTargets');
    const indices = mesh.texts('skel:blendShapes').map((name) => animation?.texts('blendShapes').indexOf(name) ?? -1);
    const samples = animation?.samples('blendShapeWeights');
    const shapes = indices.map((index, i) => {
      const shape = this.#world.prim.find(targets[i]);
      if (shape?.propertyNames.some((name) => name.startsWith('inbetweens:')))
        this.#reading.warn('Left out the in-between shapes of blend shapes.');
      const [offsets = [], listed] = [shape?.numbers('offsets'), shape?.numbers('pointIndices')];
      const points = listed?.length ? listed : Array.from({ length: offsets.length / 3 }, (_, point) => point);
      return { weight: samples ? 0 : (animation?.numbers('blendShapeWeights')?.[index] ?? 0), points, offsets };
    });
    return { shapes, weights: samples && shapes.length > 0 ? { samples, indices } : undefined };
  }
}
