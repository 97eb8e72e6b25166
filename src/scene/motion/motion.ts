// How a model moves, whatever its format: plain data, in the file's own axes and units.
// A model's parts, lights and cameras hold its rest pose, and refer to what is here by index. `poseModel` gives any
// other pose.
import type { Affine } from '../../math/matrix.ts';
import type { Vec3, Vec4 } from '../../math/vector.ts';
import type { MaterialFactors, TextureSlot } from '../material.ts';
import type { Mesh } from '../meshes/mesh.ts';

/**
 * A frame within its parent's. It scales, turns by `euler`, turns by `rotation`, and moves; what is absent does
 * nothing. A pivot, or Euler angles in another order, is a chain of nodes.
 */
export interface MotionNode {
  /** The index of an earlier node. A root has none. */
  readonly parent?: number;
  readonly scale?: Vec3;
  /** Degrees about X, then Y, then Z. */
  readonly euler?: Vec3;
  /** A quaternion. */
  readonly rotation?: Vec4;
  readonly translation?: Vec3;
  /** Stands in place of the four above, unless a clip has a track for one of them. */
  readonly matrix?: Affine;
  /** A hidden node hides all below it. */
  readonly hidden?: boolean;
}

/** Fixes a light, a camera or one copy of a part to a node. */
export interface Mount {
  readonly node: number;
  /** From the thing's own coordinates to the node's. Children of the node do not inherit it. */
  readonly offset?: Affine;
}

export interface MorphTarget {
  /** At rest. 1 adds the whole of the offsets. */
  readonly weight: number;
  /** Offsets, three numbers for each vertex of the mesh, or for each of `vertices`. */
  readonly positions?: Float32Array;
  readonly normals?: Float32Array;
  readonly tangents?: Float32Array;
  /** For a target that moves only some vertices. */
  readonly vertices?: Uint32Array;
}

/**
 * Linear blend skinning. It takes a mesh into the model's coordinates, so the nodes of its part's mounts only show or
 * hide it.
 */
export interface Skin {
  /** Each joint's `offset` is its inverse bind matrix: from the undeformed mesh's coordinates to the joint's. */
  readonly joints: readonly Mount[];
  /** Each vertex has this many entries in `indices`, which are into `joints`, and in `weights`. */
  readonly perVertex: number;
  readonly indices: Uint16Array | Uint32Array;
  /** A vertex's weights are scaled to sum to 1. One with none stays where it is. */
  readonly weights: Float32Array;
}

/** Makes a part's mesh: tracks replace the vertices of `mesh`, then the targets are added, then the skin applies. */
export interface Deformer {
  readonly mesh: Mesh;
  readonly targets?: readonly MorphTarget[];
  readonly skin?: Skin;
  /** For tracks and targets that give positions but no normals: the mesh's normals then turn with its triangles. */
  readonly bendsNormals?: boolean;
}

export type AnimatedFactor = {
  [Name in keyof MaterialFactors]-?: NonNullable<MaterialFactors[Name]> extends number | Vec3 ? Name : never;
}[keyof MaterialFactors];

/**
 * What a track sets. `index` is into the motion's nodes or deformers, or into the model's materials, lights or cameras.
 * Values have the units of the field that they replace. A vector or colour is 3 numbers, and a quaternion 4 (xyzw),
 * blended along the arc.
 */
export type TrackTarget = { readonly index: number } &
  /**
   * `matrix` is 16 numbers, column by column, each blended by itself: for a turn between distant keys, use `rotation`.
   * `visible` is 0 or 1.
   */
  (
    | {
        readonly kind: 'node';
        readonly property: 'translation' | 'rotation' | 'euler' | 'scale' | 'matrix' | 'visible';
      }
    /** `weights` has a number for each morph target, and the other two have 3 for each vertex. */
    | { readonly kind: 'deformer'; readonly property: 'weights' | 'positions' | 'normals' }
    | { readonly kind: 'material'; readonly property: AnimatedFactor }
    /** Of a material's texture: 5 numbers, the offset (2), rotation and scale (2) that `textureTransform` takes. */
    | { readonly kind: 'texture'; readonly property: TextureSlot; readonly rest: readonly number[] }
    | { readonly kind: 'light'; readonly property: 'color' | 'intensity' | 'innerAngle' | 'outerAngle' }
    | { readonly kind: 'camera'; readonly property: 'yfov' | 'height' }
  );

/** Before its first key and after its last, a curve holds still. */
export interface Curve {
  /** Seconds from the clip's start, in order. There is at least one. */
  readonly times: Float32Array | Float64Array;
  /**
   * The same count of numbers for each key. A cubic (Hermite) key is its slope in, its value and its slope out; slopes
   * are per second.
   */
  readonly values: Float32Array | Float64Array;
  readonly interpolation: 'step' | 'linear' | 'cubic';
}

export interface Track extends Curve {
  readonly target: TrackTarget;
  /**
   * For a track that sets only some of its target's numbers, such as one axis or one weight: the first that it sets.
   */
  readonly first?: number;
}

/** What a clip has no track for stays at rest. */
export interface Clip {
  readonly name: string;
  /** In seconds. */
  readonly duration: number;
  readonly tracks: readonly Track[];
}

export interface Motion {
  readonly nodes: readonly MotionNode[];
  readonly deformers: readonly Deformer[];
  readonly clips: readonly Clip[];
}
