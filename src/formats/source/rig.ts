// Where things are in a source scene, and the nodes that clips move. What never moves needs no node.
import { IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import type { MotionNode, Mount } from '../../scene/motion/motion.ts';
import { localPlacement } from '../../scene/motion/nodes.ts';
import { checkLimit } from '../reading/limits.ts';

export interface Frame {
  /** To the model's coordinates, at rest. */
  readonly placement: Affine;
  /** The nearest node above, if there is one. */
  readonly mount?: Required<Mount>;
  /** At rest. */
  readonly isHidden?: boolean;
}

export const ORIGIN: Frame = { placement: IDENTITY };

export function moved(frame: Frame, by: Affine): Frame {
  if (by === IDENTITY) return frame;
  const { placement, mount, isHidden } = frame;
  return {
    placement: multiply(placement, by),
    mount: mount && { node: mount.node, offset: multiply(mount.offset, by) },
    isHidden,
  };
}

export class Rig {
  readonly nodes: MotionNode[] = [];
  /** Of each node, at rest. */
  readonly placements: Affine[] = [];
  readonly #hidden: boolean[] = [];

  /** Gives the index that tracks and other nodes refer to. */
  add(node: MotionNode): number {
    checkLimit('instances', this.nodes.length);
    const { parent, hidden = false } = node;
    const local = localPlacement(node);
    this.placements.push(parent === undefined ? local : multiply(this.placements[parent], local));
    this.#hidden.push(hidden || (parent !== undefined && this.#hidden[parent]));
    return this.nodes.push(node) - 1;
  }

  frameOf(node: number): Required<Frame> {
    return { placement: this.placements[node], mount: { node, offset: IDENTITY }, isHidden: this.#hidden[node] };
  }

  addWithin(frame: Frame, node: MotionNode): Required<Frame> {
    const parent = frame.mount || frame.placement !== IDENTITY ? this.nodeAt(frame) : undefined;
    return this.frameOf(this.add({ ...node, parent }));
  }

  /** A node whose coordinates are just the frame's. */
  nodeAt({ mount, placement }: Frame): number {
    return mount?.offset === IDENTITY
      ? mount.node
      : this.add({ parent: mount?.node, matrix: mount?.offset ?? placement });
  }
}
